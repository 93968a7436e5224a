// One CommonJS file for each way in, as Node starts fastest on few files of that kind.
import { readFileSync } from 'node:fs';
import { type BuildOptions, build } from 'esbuild';

const shared: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  outdir: 'dist',
  // Turns import() into require(), which saves starting Node's loader for ES modules.
  supported: { 'dynamic-import': false },
};

const commanderLicence = readFileSync('node_modules/commander/LICENSE', 'utf8');

await Promise.all([
  build({ ...shared, entryPoints: { index: 'src/index.ts' } }),
  build({
    ...shared,
    entryPoints: { cli: 'src/cli/main.ts' },
    footer: { js: `/* This file includes commander.\n\n${commanderLicence}*/` },
  }),
]);
