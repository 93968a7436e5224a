import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import * as huffman from '../../src';
import {
  anyFormatAndInput,
  catchErrorCode,
  FORMATS,
  getDecompressOptions,
  repeatStory,
  replaceBytes,
  STORY,
} from '../support/samples';

const { compress, decompress, countBytes, buildTree, detectFormat } = huffman;

test('the library exports exactly the public names', () => {
  expect(Object.keys(huffman).sort()).toEqual([
    'BitReader',
    'BitWriter',
    'HuffmanCode',
    'HuffmanError',
    'buildTree',
    'codeTable',
    'compress',
    'compressFile',
    'countBytes',
    'createCompressStream',
    'createDecompressStream',
    'decompress',
    'decompressFile',
    'detectFormat',
  ]);
});

test('the default format is the variant of cs246 that can hold the input', () => {
  expect(detectFormat(compress(Buffer.from('plain')))).toBe('cs246');
  expect(detectFormat(compress(Buffer.from('café')))).toBe('cs246-256');
  expect(detectFormat(STORY)).toBeUndefined();
});

describe.each(FORMATS)('%s', (format) => {
  const file = compress(STORY, { format });
  const options = getDecompressOptions(format, STORY);

  test('accepts a view of part of an array', () => {
    const view = (bytes) => new Uint8Array([7, ...bytes, 7]).subarray(1, -1);
    expect(compress(view(STORY), { format })).toEqual(file);
    expect(decompress(view(file), options)).toEqual(STORY);
  });

  test('accepts an ArrayBuffer, a DataView and a string', () => {
    const { buffer } = new Uint8Array(file);
    expect(compress(STORY.toString(), { format })).toEqual(file);
    expect(decompress(buffer, options)).toEqual(STORY);
    expect(decompress(new DataView(buffer), options)).toEqual(STORY);
  });

  test('writes to `into`, or throws if it is too small', () => {
    for (const [call, expected] of [
      [(into) => compress(STORY, { format, into }), file],
      [(into) => decompress(file, { ...options, into }), STORY],
    ]) {
      const into = new Uint8Array(expected.length + 2).subarray(2);
      expect(call(into)).toEqual(expected);
      expect(call(into).buffer).toBe(into.buffer);
      expect(catchErrorCode(() => call(into.subarray(1)))).toBe('OUTPUT_TOO_LARGE');
    }
  });

  test('returns results that share their ArrayBuffer with no other data', () => {
    for (const result of [compress(STORY, { format }), decompress(file, options)]) {
      expect(result.buffer.byteLength).toBe(result.length);
    }
  });

  test('enforces maxOutputBytes exactly', () => {
    const read = (maxOutputBytes) =>
      catchErrorCode(() => decompress(file, { ...options, maxOutputBytes }));
    expect([STORY.length, Infinity, STORY.length - 1, 0].map(read)).toEqual([
      'nothing',
      'nothing',
      'OUTPUT_TOO_LARGE',
      'OUTPUT_TOO_LARGE',
    ]);
  });
});

test('by default, a file of 512 bytes may not expand to 2 GB', () => {
  const bomb = replaceBytes(Buffer.alloc(512), 4 * 97, [0xff, 0xff, 0xff, 0x7f]);
  expect(() => decompress(bomb)).toThrow('more than the limit of 1,073,741,824 bytes');
});

test.each([
  () => compress(5),
  () => compress(new Uint16Array(2)),
  () => compress(STORY, { format: 'zip' }),
  () => compress(STORY, 'gzip'),
  () => decompress(STORY, { maxOutputBytes: Number.NaN }),
  () => decompress(STORY, { format: 'raw', counts: [1] }),
  () => buildTree(countBytes(STORY).with(0, -1)),
  () => buildTree(countBytes(STORY), { format: 'gzip' }),
])('a bad argument is a TypeError: %s', (call) => {
  expect(call).toThrow(TypeError);
});

test('changing a tree from buildTree does not affect later calls', () => {
  const before = compress(Buffer.from('a'), { format: 'ece368' });
  buildTree(countBytes(Buffer.from('a')), { format: 'ece368' }).left.ch = 5;
  expect(compress(Buffer.from('a'), { format: 'ece368' })).toEqual(before);
});

test('the size that docs/library.md recommends for `into` is enough', () => {
  fc.assert(
    fc.property(anyFormatAndInput(70_000), ([format, input]) => {
      fc.pre(format !== 'ece368-rank' && !(format === 'ece368' && input.includes(0)));
      const size = input.length;
      const headerBytes = /^(calpoly202|cs106b-text)/.test(format) ? 5000 : 1400;
      const payloadBytes = (format === 'calpoly202-text' ? 8 : 1) * (size + size / 100);
      const capacity = format === 'gzip' ? size + size / 8000 + 32 : payloadBytes + headerBytes;
      expect(compress(input, { format }).length).toBeLessThanOrEqual(capacity);
    }),
    { numRuns: 400 },
  );
});

test('the counts option must match the input', () => {
  expect(compress(STORY, { format: 'raw', counts: countBytes(STORY) })).toEqual(
    compress(STORY, { format: 'raw' }),
  );
  expect(
    catchErrorCode(() => compress(STORY, { format: 'raw', counts: countBytes('other') })),
  ).toBe('BAD_COUNTS');
});

test.for(['gzip', 'duke'])(
  'if `into` is too small for a %s file, the error gives the size needed',
  (format) => {
    expect(() =>
      decompress(compress(repeatStory(5000), { format }), { into: new Uint8Array(9) }),
    ).toThrow('the result needs 5,000');
  },
);
