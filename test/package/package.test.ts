// Installs the package in a scratch folder, and uses it as other projects and their bundlers would.

import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { bundleProgram, SAMPLE_PROGRAM } from '../support/bundled';
import { FORMATS, IS_LONG_RUN, ROOT, STORY } from '../support/samples';
import { expectSuccess, test } from '../support/scratch';

const examples = ['README.md', 'docs/library.md', 'docs/codes.md'].flatMap((page) =>
  [...readFileSync(`${ROOT}/${page}`, 'utf8').matchAll(/```js\n(.*?)```/gs)].map(
    ([, code]) => code,
  ),
);

/** Runs the TypeScript compiler, which must accept the files. */
function expectToCompile(scratch, files, ...flags) {
  const args = [
    '--strict',
    '--noEmit',
    '--module',
    'node16',
    '--target',
    'es2022',
    ...flags,
    ...files,
  ];
  expect(scratch.exec(`${ROOT}/node_modules/.bin/tsc`, args)).toMatchObject({
    status: 0,
    stdout: '',
  });
}

test("the docs' examples print what their comments say", ({ scratch }) => {
  scratch.install();
  scratch.write('in.txt', STORY);
  expect(examples.length).toBeGreaterThan(10);
  for (const code of examples) {
    const result = scratch.exec('node', [scratch.write('example.mjs', code)]);
    expectSuccess(result);
    expect(result.stdout).toBe(
      [...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join(''),
    );
  }
});

test.runIf(IS_LONG_RUN)(
  "the docs' examples are valid TypeScript, with the DOM's types",
  ({ scratch }) => {
    scratch.install();
    const files = examples.map((code, index) => scratch.write(`example${index}.mts`, code));
    expectToCompile(scratch, files, '--lib', 'es2023,dom', '--types', 'node');
  },
);

test.runIf(IS_LONG_RUN).for([
  ['only the DOM', ['--lib', 'es2022,dom', '--types', '']],
  ['only Node', ['--lib', 'es2022', '--types', 'node']],
])('huffman/gzip has valid types with %s', ([, flags], { scratch }) => {
  scratch.install();
  const code = `
    import { GzipStream, gzip } from 'huffman/gzip';
    export const bodies = [new Response(gzip('a')), new Response(new Blob([]).stream().pipeThrough(new GzipStream()))];`;
  expectToCompile(
    scratch,
    [scratch.write('use.mts', code), scratch.write('use.cts', code)],
    ...flags,
  );
});

test("HuffmanCode's types follow its symbols", ({ scratch }) => {
  scratch.install();
  const code = `
    import { BitReader, BitWriter, type CodeSymbol, HuffmanCode } from 'huffman';
    type Equal<A, B> = (<T>() => T extends A ? 1 : 2) extends <T>() => T extends B ? 1 : 2 ? true : false;
    const expectType = <Expected,>() => <Actual,>(_: Actual, ...__: Equal<Actual, Expected> extends true ? [] : [never]) => {};
    const bytes = new Uint8Array(1);
    const numbers = HuffmanCode.fromData(new Uint16Array(1));
    expectType<number[]>()(numbers.decode(bytes, { maxSymbols: 5 }));
    expectType<Int32Array<ArrayBuffer>>()(numbers.decode(bytes, { into: new Int32Array(1) }));
    expectType<number[]>()(HuffmanCode.fromLengths(numbers.lengths).decodeBits(''));
    expectType<number[]>()(HuffmanCode.fromCodes(numbers.codes).decodeBits(''));
    expectType<number[]>()([...numbers.codes.keys()]);
    expectType<number[]>()(HuffmanCode.fromLengths(bytes).decode(bytes));
    expectType<number[]>()(HuffmanCode.fromWeights([1, 2]).decode(bytes));
    expectType<number[]>()(HuffmanCode.fromJSON<number>({}).decode(bytes));
    expectType<string[]>()(HuffmanCode.fromWeights({ 0: 1, 1: 2 }).decode(bytes));
    expectType<string[]>()(HuffmanCode.fromWeights({ length: 1, width: 2 }).decode(bytes));
    expectType<string[]>()(HuffmanCode.fromData(['a', 'b']).decode(bytes));
    expectType<CodeSymbol[]>()(HuffmanCode.fromData(['a', 1]).decode(bytes));
    expectType<number>()(new BitReader(bytes).readSymbol(numbers));
    // @ts-expect-error
    new BitWriter().writeSymbol(numbers, 'a');
    // @ts-expect-error
    numbers.codebook;`;
  expectToCompile(scratch, [scratch.write('use.mts', code)]);
});

test('a program that was written before HuffmanCode had a type parameter compiles', ({
  scratch,
}) => {
  scratch.install();
  const code = `
    import { HuffmanCode } from 'huffman';
    declare function load(): HuffmanCode;
    declare const symbol: string | number;
    declare const table: Map<string, number> | number[] | Record<string, number>;
    const restored = HuffmanCode.fromJSON({});
    let code = HuffmanCode.fromWeights({ a: 1 });
    code = load();
    code = restored;
    code = HuffmanCode.fromWeights(table);
    code = HuffmanCode.fromData([1, 2]);
    const all: HuffmanCode[] = [code, HuffmanCode.fromLengths([1, 1]), ...[['0', '1']].map(HuffmanCode.fromCodes)];
    const codes: ReadonlyMap<string | number, string> = code.codes;
    const decoded: (string | number)[] = code.decode(code.encode([symbol, 1, 'a']), { padding: 'ones' });
    const result: ReturnType<HuffmanCode['decode']> = decoded;
    declare const options: any;
    declare const message: string | Uint8Array | string[] | number[];
    code.decode(new Uint8Array(1), options).concat(['x']);
    HuffmanCode.fromData(message);
    export const used = [all, codes, result, code.codes.get(symbol), code.encodeBits([5])];`;
  expectToCompile(scratch, [scratch.write('use.mts', code)]);
});

test('import and require give the same library', ({ scratch }) => {
  scratch.install();
  const code = `
    import { createRequire } from 'node:module';
    import { HuffmanError } from 'huffman';
    console.log(createRequire(import.meta.url)('huffman').HuffmanError === HuffmanError);`;
  expect(scratch.exec('node', [scratch.write('both.mjs', code)]).stdout).toBe('true\n');
});

test('a strict TypeScript consumer compiles, as either kind of module', ({ scratch }) => {
  scratch.install();
  const code = `
    import { compress, createCompressStream, type FormatName, HuffmanCode, HuffmanError } from 'huffman';
    const format: FormatName = 'gzip';
    export const bytes: Buffer = compress(new Uint8Array(1), { format });
    export const isTruncated = (error: unknown) => error instanceof HuffmanError && error.code === 'TRUNCATED';
    createCompressStream().pipe(process.stdout);
    export const bodies = [new Blob([compress('a')]), new Response(compress('a')), new Blob([HuffmanCode.fromData('a').encode('a')])];
    // @ts-expect-error
    compress(bytes, { format: 'zip' });`;
  expectToCompile(scratch, [scratch.write('use.mts', code), scratch.write('use.cts', code)]);
});

test('the shipped files are enough for the command', ({ scratch }) => {
  const huffman = scratch.install();
  scratch.write('in', STORY);
  expectSuccess(
    scratch.shell(
      `${huffman} 1 in out; ${huffman} 2 out | cmp - in; ${huffman} explain in --svg tree.svg`,
    ),
  );
});

test.for([
  ['node', 'esm', 'use.mjs', 'Buffer'],
  ['node', 'cjs', 'use.cjs', 'Buffer'],
  ['browser', 'esm', 'use.mjs', 'Uint8Array'],
])('an esbuild bundle for %s runs as %s', ([platform, format, name, resultClass], { scratch }) => {
  const result = scratch.exec('node', [
    scratch.write(name, bundleProgram(scratch, { platform, format })),
  ]);
  expectSuccess(result);
  expect(JSON.parse(result.stdout)).toEqual({
    kinds: [resultClass],
    restored: FORMATS.length + 1,
    code: 'TRUNCATED',
    hasKernel: true,
  });
});

test.for([
  [
    'webpack',
    `import webpack from '${ROOT}/node_modules/webpack/lib/index.js';
    webpack({ mode: 'production', entry: './use.js', output: { filename: 'built.js', path: process.cwd() }, performance: false }, (error, stats) => {
      if (error || stats.hasErrors()) throw error ?? stats.toString();
    });`,
  ],
  [
    'Vite',
    `import { build } from '${ROOT}/node_modules/vite/dist/node/index.js';
    await build({ logLevel: 'error', build: { outDir: '.', emptyOutDir: false, rollupOptions: { input: 'use.js', output: { entryFileNames: 'built.js' } } } });`,
  ],
])('every format works after a production build by %s', ([, script], { scratch }) => {
  scratch.install();
  scratch.write('use.js', SAMPLE_PROGRAM.replace("require('huffman').", ''));
  expect(scratch.exec('node', [scratch.write('build.mjs', script)]).status).toBe(0);
  expect(JSON.parse(scratch.exec('node', ['built.js']).stdout)).toMatchObject({
    kinds: ['Uint8Array'],
    restored: FORMATS.length + 1,
    code: 'TRUNCATED',
  });
});

test('under the react-native condition, the library requires no Node module', ({ scratch }) => {
  scratch.install();
  const { stdout } = scratch.exec('node', [
    '-C',
    'react-native',
    '-p',
    "require('fs').readFileSync(require.resolve('huffman'), 'utf8')",
  ]);
  expect([
    stdout.includes('HuffmanCode'),
    /require\(["'](?!\.\/HuffmanError)/.test(stdout),
  ]).toEqual([true, false]);
});
