// One CommonJS file for each way in, as Node starts fastest on few files of that kind.
import { type BuildOptions, build } from 'esbuild';

const shared: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  packages: 'external',
  outdir: 'dist',
  // Turns import() into require(), which saves starting Node's loader for ES modules.
  supported: { 'dynamic-import': false },
};

await Promise.all([
  build({ ...shared, entryPoints: { index: 'src/index.ts' } }),
  build({ ...shared, entryPoints: { cli: 'src/cli/main.ts' }, external: ['./inspectActions'] }),
  build({
    ...shared,
    entryPoints: { inspectActions: 'src/cli/inspectActions/index.ts' },
    // d3-hierarchy is an ES module, and needs a true import().
    supported: {},
  }),
]);
