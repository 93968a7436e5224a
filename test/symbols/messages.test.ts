// HuffmanCode's fast paths, for typed arrays and long messages, must agree with the obvious coder.

import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HuffmanCode } from '../../src';
import { buildLookupTable } from '../../src/symbols/lookupTable';
import { Trie } from '../../src/symbols/Trie';
import { formatNumber } from '../../src/util/formatting';
import { catchErrorCode, IS_LONG_RUN, range, repeatStory } from '../support/samples';
import { expectSameBytes } from '../support/scratch';
import { anyCodeList, createIndexes, decodeSlowly, packBits } from './support';

/** Each is a type of array, and a function that gives the symbol for an index below 256. */
const SYMBOL_KINDS = [
  [Uint8Array, (index) => 255 - index],
  [Uint8Array, (index) => index],
  [Int8Array, (index) => index - 128],
  [Uint16Array, (index) => 65_535 - 3 * index],
  [Int16Array, (index) => 250 * index - 32_768],
  [Int32Array, (index) => index - 2 ** 26 - 9],
  [Uint32Array, (index) => 2 ** 32 - 1 - index],
  [Float64Array, (index) => index / 4],
];
/** These lengths reach the tree walk, the table, the kernel, the lanes, and several slices. */
const anyLength = fc.constantFrom(0, 5, 700, 60_000, 400_000);

const expectSameSymbols = (actual, expected) =>
  expectSameBytes(
    ...[actual, expected].map((symbols) => Buffer.from(Float64Array.from(symbols).buffer)),
  );

test('a typed array is counted and coded like the list of its symbols', () => {
  const anyKind = fc.constantFrom(...SYMBOL_KINDS);
  fc.assert(
    fc.property(
      anyCodeList(256),
      anyKind,
      anyLength,
      fc.nat(),
      (codes, [Type, toSymbol], length, seed) => {
        const code = HuffmanCode.fromCodes(
          new Map(codes.map((bits, index) => [toSymbol(index), bits])),
        );
        const indexes = createIndexes(codes, length, seed);
        const message = new Type(indexes.map(toSymbol));
        expect(HuffmanCode.fromData(message).toJSON()).toEqual(
          HuffmanCode.fromData([...message]).toJSON(),
        );
        const packed = code.encode(message);
        expectSameBytes(packed, packBits(`${indexes.map((index) => codes[index]).join('')}1`));
        expectSameSymbols(code.decode(packed), message);
        expectSameSymbols(
          code.decode(packed, { into: new Type(length + 3), maxSymbols: length }),
          message,
        );
      },
    ),
    { numRuns: IS_LONG_RUN ? 200 : 12 },
  );
});

test('a damaged long message gives the same symbols or error from every decoder', () => {
  fc.assert(
    fc.property(anyCodeList(256), fc.nat(), fc.nat(20), (codes, seed, bitsCut) => {
      const valid = createIndexes(codes, 250_000, seed)
        .map((index) => codes[index])
        .join('');
      const offset = seed % valid.length;
      const bits = `${valid.slice(0, offset)}1011${valid.slice(offset, valid.length - bitsCut)}`;
      const expected = decodeSlowly(codes, bits);
      const code = HuffmanCode.fromCodes(codes);
      const packed = packBits(`${bits}1`);
      for (const into of [undefined, new Uint8Array(251_000), new Int16Array(251_000)]) {
        const decode = () => code.decode(packed, { into });
        if (typeof expected === 'string') expect(catchErrorCode(decode)).toBe(expected);
        else expectSameSymbols(decode(), expected);
      }
    }),
    { numRuns: IS_LONG_RUN ? 100 : 5 },
  );
});

test.for([3, 11, 12, 16])('many symbols whose codes all have %i bits are decoded', (length) => {
  const code = HuffmanCode.fromLengths(new Uint8Array(2 ** length).fill(length));
  const message = Uint16Array.from(range(90_000), (index) => (index * 7919) % 2 ** length);
  expectSameSymbols(code.decode(code.encode(message), { into: new Uint16Array(90_000) }), message);
});

test('a long message of strings is decoded', () => {
  const text = repeatStory(200_000).toString();
  const code = HuffmanCode.fromData(text);
  expect(code.decode(code.encode(text)).join('') === text).toBe(true);
});

test.for(range(8))('a long message with padding of ones ends correctly, case %i', (extra) => {
  // The last code ends with 1s, which look like padding.
  const code = HuffmanCode.fromCodes(['0', '10', '11011']);
  const message = new Uint8Array(600_000 + extra).fill(2, -1);
  const options = { padding: 'ones' };
  const packed = code.encode(message, options);
  expectSameBytes(packed, code.encode(Uint16Array.from(message), options));
  expectSameBytes(code.decodeBytes(packed, options), message);
  expectSameSymbols(code.decode(packed, options), message);
});

test.for([
  [Uint8Array, 100],
  [Uint8Array, 300_000],
  [Uint16Array, 100],
  [Uint16Array, 300_000],
])('%o of %i: `into` and `maxSymbols` are checked, and `into` may overlap', ([Type, length]) => {
  const message = new Type(repeatStory(length));
  const code = HuffmanCode.fromData(message);
  const packed = code.encode(message);
  const tooLarge = (text) =>
    expect.objectContaining({ code: 'OUTPUT_TOO_LARGE', message: expect.stringContaining(text) });
  expect(() => code.encode(message, { into: new Uint8Array(packed.length - 1) })).toThrow(
    tooLarge(`needs ${formatNumber(packed.length)}`),
  );
  for (const capacity of [0, length - 1])
    expect(() => code.decode(packed, { into: new Type(capacity) })).toThrow(
      tooLarge(`needs ${formatNumber(length)}`),
    );
  for (const into of [undefined, new Type(length)])
    expect(() => code.decode(packed, { into, maxSymbols: length - 1 })).toThrow(
      tooLarge('maxSymbols'),
    );
  expect(catchErrorCode(() => code.encode(message.with(-1, 255)))).toBe('UNKNOWN_SYMBOL');

  const memory = message.slice();
  const inPlace = code.encode(memory, { into: new Uint8Array(memory.buffer, length / 4) });
  expectSameBytes(inPlace, packed);
  expectSameSymbols(code.decode(inPlace, { into: memory }), message);
});

test('`into` must be a typed array that can hold every symbol', () => {
  const code = HuffmanCode.fromData([1, -200, 3]);
  const packed = code.encode([1, 3]);
  expect(code.decode(packed, { into: new Int16Array(9) })).toEqual(Int16Array.of(1, 3));
  for (const into of [new Uint16Array(9), new Int8Array(9), Buffer.alloc(9)])
    expect(() => code.decode(packed, { into })).toThrow('the symbol -200 does not fit');
  for (const into of [[], new BigInt64Array(9), null])
    expect(() => code.decode(packed, { into })).toThrow(TypeError);
  expect(() => code.decode(packed, { maxSymbols: -1 })).toThrow(TypeError);
});

test('an input that overlaps `into` is whole after an error, and may be in shared memory', () => {
  const code = HuffmanCode.fromLengths([1, 1]);
  const message = Uint8Array.from(repeatStory(2_400_000), (byte) => byte & 1);
  const packed = code.encode(message);
  const memory = new Uint8Array(new SharedArrayBuffer(message.length));
  memory.set(packed);
  const input = memory.subarray(0, packed.length);
  expect(() => code.decodeBytes(input, { into: memory.subarray(1) })).toThrow('into is too small');
  expectSameBytes(input, packed);
  const sameMemory = new Uint8Array(structuredClone(memory.buffer));
  expectSameBytes(code.decodeBytes(input, { into: sameMemory }), message);
});

test("the decoder's table is in proportion to the number of symbols, however long their codes are", () => {
  const codes = range(1024).map((index) => index.toString(2).padStart(10, '0').padEnd(25, '0'));
  const table = buildLookupTable(new Trie(range(1024), codes), 'high-first', (index) => index);
  expect(table.length).toBeLessThan(70 * codes.length);
  const code = HuffmanCode.fromCodes(codes);
  const message = range(50_000).map((index) => index % 1024);
  expectSameSymbols(code.decode(code.encode(message)), message);
});
