import { readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { bundled } from '../support/bundled';
import { FORMATS, ROOT, STORY } from '../support/samples';
import { expectSuccess, test } from '../support/scratch';

const examples = [...readFileSync(`${ROOT}/docs/library.md`, 'utf8').matchAll(/```js\n(.*?)```/gs)];

test("the library page's examples print what their comments say", ({ scratch }) => {
  scratch.install();
  scratch.write('in.txt', STORY);
  expect(examples.length).toBeGreaterThan(3);
  for (const [, code] of examples) {
    const result = scratch.exec('node', [scratch.write('example.mjs', code)]);
    expectSuccess(result);
    expect(result.stdout).toBe(
      [...code.matchAll(/\/\/ → (.*\n)/g)].map(([, line]) => line).join(''),
    );
  }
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
    import { compress, createCompressStream, type FormatName, HuffmanError } from 'huffman';
    const format: FormatName = 'gzip';
    export const bytes: Buffer = compress(new Uint8Array(1), { format });
    export const isCut = (error: unknown) => error instanceof HuffmanError && error.code === 'TRUNCATED';
    createCompressStream().pipe(process.stdout);
    // @ts-expect-error
    compress(bytes, { format: 'zip' });`;
  const files = [scratch.write('use.mts', code), scratch.write('use.cts', code)];
  const flags = ['--strict', '--noEmit', '--module', 'node16'];
  expect(scratch.exec(`${ROOT}/node_modules/.bin/tsc`, [...flags, ...files])).toMatchObject({
    status: 0,
    stdout: '',
  });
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
])('a bundle for %s, as %s, runs', ([platform, format, name, kind], { scratch }) => {
  const result = scratch.exec('node', [
    scratch.write(name, bundled(scratch, { platform, format })),
  ]);
  expectSuccess(result);
  expect(JSON.parse(result.stdout)).toEqual({
    kinds: [kind],
    restored: FORMATS.length + 1,
    code: 'TRUNCATED',
    hasKernel: true,
  });
});
