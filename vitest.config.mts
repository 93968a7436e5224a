import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    maxConcurrency: 2,
    // By default one core is left idle, which on two cores doubles the time.
    maxWorkers: '100%',
  },
});
