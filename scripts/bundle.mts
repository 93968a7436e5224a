// One CommonJS file for each way in, as Node starts fastest on few files of that kind.
import { readFileSync } from 'node:fs';
import { type BuildOptions, build, type Plugin } from 'esbuild';

const shared: BuildOptions = {
  bundle: true,
  platform: 'node',
  target: 'node20',
  format: 'cjs',
  outdir: 'dist',
  // Turns import() into require(), which saves starting Node's loader for ES modules.
  supported: { 'dynamic-import': false },
};

/**
 * Commander loads `node:child_process` for a feature that we don't use. That takes longer than
 * the rest of a small job, so this puts it off until something in it is called.
 */
const lazyChildProcess: Plugin = {
  name: 'lazy-child-process',
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ path }) => ({
      path,
      namespace: 'lazy',
    }));
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents:
        "module.exports = new Proxy({}, { get: (_, name) => require('child_process')[name] });",
    }));
  },
};

const commanderLicence = readFileSync('node_modules/commander/LICENSE', 'utf8');

await Promise.all([
  build({ ...shared, entryPoints: { index: 'src/index.ts', load: 'src/cli/load.ts' } }),
  build({
    ...shared,
    entryPoints: { cli: 'src/cli/main.ts' },
    external: ['./inspectActions'],
    plugins: [lazyChildProcess],
    minifyWhitespace: true,
    minifySyntax: true,
    // src/cli/load.ts runs this bundle, as a function.
    banner: { js: '(function (module, require) {' },
    footer: { js: `})\n/* This file includes commander.\n\n${commanderLicence}*/` },
  }),
  build({
    ...shared,
    entryPoints: { inspectActions: 'src/cli/inspectActions/index.ts' },
    packages: 'external',
    // d3-hierarchy is an ES module, and needs a true import().
    supported: {},
  }),
]);
