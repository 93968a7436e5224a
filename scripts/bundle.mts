// Bundles the source into dist, with esbuild:
//
//   cli.js, cli-*.js          the command, as CommonJS, which Node loads fastest
//   index.js, index.mjs       the library for Node, as CommonJS and as an ES module
//   gzip.js, gzip.mjs         the same for `huffman/gzip`
//   browser.js, browser.mjs   the library without Node's modules, for React Native and a script tag
//   modules/                  that library and `huffman/gzip` for bundlers, one module per source file
//   huffman.html              the web page

import { createHash } from 'node:crypto';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { type BuildOptions, type BuildResult, build, type Plugin } from 'esbuild';
import { collectLicences } from './licences.mjs';

/** Leaves the imports that match `filter` out of a bundle. They load `file` from dist instead. */
function redirectImports(filter: RegExp, file: string): Plugin {
  return {
    name: file,
    setup(bundler): void {
      bundler.onResolve({ filter }, () => ({ path: `./${file}`, external: true }));
    },
  };
}

/** `import` and `require` must share one HuffmanError class, or `instanceof` would fail. */
const sharedErrorClass = redirectImports(/\/HuffmanError$/, 'HuffmanError.js');
const separatePako = redirectImports(/^pako$/, 'pako.js');

/** Loads the schema library on first use. Loading it takes longer than a small job does. */
const lazySchema: Plugin = {
  name: 'lazy schema',
  setup(bundler): void {
    bundler.onLoad({ filter: /description[\\/]schema\.ts$/ }, () => ({
      contents: "export const checkShape = (given) => require('./schema.js').checkShape(given);",
    }));
  },
};

/** Loads Node's zlib on first use. It is slow to load, and only other programs' gzip files need it. */
const lazyZlib: Plugin = {
  name: 'lazy zlib',
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:zlib$/, namespace: 'file' }, () => ({
      path: 'zlib',
      namespace: 'lazy',
    }));
    bundler.onLoad({ filter: /./, namespace: 'lazy' }, () => ({
      contents: "export default new Proxy({}, { get: (_, name) => require('node:zlib')[name] });",
    }));
  },
};

/** Commander imports child_process, which is slow to load, for a feature that we do not use. */
const emptyChildProcess: Plugin = {
  name: 'empty child_process',
  setup(bundler): void {
    bundler.onResolve({ filter: /^node:child_process$/ }, ({ importer }) =>
      importer.includes('commander') ? { path: 'unused', namespace: 'empty' } : undefined,
    );
    bundler.onLoad({ filter: /./, namespace: 'empty' }, () => ({ contents: '' }));
  },
};

const common: BuildOptions = { bundle: true, outdir: 'dist', metafile: true, target: 'node20' };
const esModule: BuildOptions = { ...common, format: 'esm', outExtension: { '.js': '.mjs' } };
const commonJs: BuildOptions = {
  ...common,
  platform: 'node',
  format: 'cjs',
  // This turns import() into require(), so that Node need not start its loader for ES modules.
  supported: { 'dynamic-import': false },
};

/**
 * Splits the command into chunks, so that a run loads only the code that it uses. esbuild can split
 * only ES modules, so a second pass converts the chunks to CommonJS.
 */
async function buildCommand(): Promise<BuildResult> {
  const result = await build({
    ...common,
    platform: 'node',
    format: 'esm',
    splitting: true,
    chunkNames: 'cli-[hash]',
    entryPoints: { cli: 'src/cli/main.ts' },
    external: ['./schema.js'],
    plugins: [emptyChildProcess, lazySchema, lazyZlib, separatePako],
  });
  await build({
    ...commonJs,
    // With the platform 'node', esbuild would end each file with a second list of its exports.
    platform: 'neutral',
    bundle: false,
    minify: true,
    allowOverwrite: true,
    entryPoints: Object.keys(result.metafile?.outputs ?? {}),
  });
  return result;
}

/**
 * Writes each source file of the browser library as its own module. The package declares that its
 * modules have no side effects, so a user's bundler can drop every one that the user does not need.
 */
async function buildModules(): Promise<BuildResult> {
  const options = { ...esModule, target: 'es2022', outdir: 'dist/modules', outbase: 'src' };
  const whole = await build({
    ...options,
    entryPoints: ['src/browser.ts', 'src/gzip.ts'],
    write: false,
  });
  const sources = Object.keys(whole.metafile?.inputs ?? {}).filter((path) =>
    path.startsWith('src/'),
  );
  const separateSources: Plugin = {
    name: 'separate sources',
    setup(bundler): void {
      bundler.onResolve({ filter: /^\./ }, ({ path, importer, kind }) =>
        kind === 'import-statement' && importer.endsWith('.ts')
          ? { path: `${path}.mjs`, external: true }
          : undefined,
      );
    },
  };
  return build({ ...options, entryPoints: sources, plugins: [separateSources] });
}

/** Builds the web page as one HTML file, with its script and its style sheet inside. */
async function buildPage(): Promise<BuildResult> {
  const result = await build({
    ...common,
    entryPoints: ['src/page/main.tsx', 'src/page/page.css'],
    minify: true,
    target: 'es2022',
    write: false,
  });
  const [script, style] = result.outputFiles.map(({ text }) => text);
  const hash = createHash('sha256').update(script).digest('base64');
  // Each of these replaces a placeholder in the template, such as /*STYLE*/.
  const parts: Record<string, string> = {
    // This Content Security Policy stops the page from loading or sending anything.
    POLICY: `default-src 'none'; script-src 'sha256-${hash}' 'wasm-unsafe-eval'; style-src 'unsafe-inline'; img-src data:`,
    STYLE: style,
    SCRIPT: script,
    // The licences go in an HTML comment, which must not contain "--".
    LICENCES: collectLicences([result]).replaceAll('--', '- -'),
  };
  const template = readFileSync('src/page/page.html', 'utf8');
  const page = template.replace(/\/\*(\w+)\*\//g, (_, name) => parts[name]);
  writeFileSync('dist/huffman.html', page);
  return result;
}

mkdirSync('dist', { recursive: true });
const results = await Promise.all([
  // The files that the plugins above keep out of the other bundles.
  build({
    ...commonJs,
    entryPoints: {
      HuffmanError: 'src/util/HuffmanError.ts',
      schema: 'src/formats/description/schema.ts',
      pako: 'pako',
    },
  }),
  build({
    ...commonJs,
    entryPoints: ['src/index.ts'],
    // Less text is quicker to load. The names stay, for stack traces.
    minifyWhitespace: true,
    lineLimit: 200,
    external: ['./schema.js'],
    plugins: [sharedErrorClass, lazySchema, lazyZlib, separatePako],
  }),
  build({
    ...esModule,
    platform: 'node',
    entryPoints: ['src/index.ts', 'src/gzip.ts'],
    plugins: [sharedErrorClass],
  }),
  // React Native loads these two, so they avoid the newest syntax.
  build({
    ...common,
    format: 'cjs',
    target: 'es2020',
    entryPoints: ['src/browser.ts', 'src/gzip.ts'],
    plugins: [sharedErrorClass],
  }),
  build({ ...esModule, target: 'es2022', entryPoints: ['src/browser.ts'] }),
  buildModules(),
  buildCommand(),
  buildPage(),
]);
writeFileSync('dist/LICENCES.txt', collectLicences(results));

// TypeScript reads the types of an .mjs file only from a .d.mts file.
for (const name of ['index', 'browser', 'gzip']) {
  writeFileSync(`dist/${name}.d.mts`, `export * from './types/${name}.js';\n`);
}
