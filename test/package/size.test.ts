// A web page downloads only the parts of the library that it imports.

import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect } from 'vitest';
import { ROOT } from '../support/samples';
import { test } from '../support/scratch';

/** Returns the size that docs/library.md gives in the table row that starts with `row`. */
function readDocumentedKilobytes(row) {
  const lines = readFileSync(`${ROOT}/docs/library.md`, 'utf8').split('\n');
  return Number(lines.findLast((line) => line.startsWith(`| ${row}`)).match(/([\d.]+) KB/)[1]);
}

test.for([
  ['`HuffmanError`', "{ HuffmanError } from 'huffman'", 1],
  ['`gzip`', "* from 'huffman/gzip'", 16],
  ['`HuffmanCode`', "{ BitReader, BitWriter, HuffmanCode } from 'huffman'", 16],
  ['`compress`', "{ compress } from 'huffman'", 45],
  ['Everything', "* from 'huffman'", 70],
])('the size of %s is as documented, and under its limit', ([row, names, limit], { scratch }) => {
  scratch.install();
  const [bundle] = buildSync({
    stdin: { contents: `export ${names};`, resolveDir: scratch.folder },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  }).outputFiles;
  const kilobytes = gzipSync(bundle.contents).length / 1000;
  expect(kilobytes).toBeLessThan(limit);
  expect(Math.abs(kilobytes - readDocumentedKilobytes(row))).toBeLessThan(0.1 + kilobytes / 30);
});
