// The public HuffmanCode class: published examples, round trips, saved codes and errors.

import fc from 'fast-check';
import hpack from 'hpack.js';
import { expect, test } from 'vitest';
import { HuffmanCode } from '../../src';
import { sumValues } from '../../src/huffman/frequencies';
import { formatBits } from '../../src/tools/shared/byteViews';
import { toHex } from '../../src/util/bytes';
import { formatNumber } from '../../src/util/formatting';
import { anyInput, catchErrorCode, fromHex, range } from '../support/samples';
import { expectSameBytes } from '../support/scratch';

const TEXTBOOK_WEIGHTS = { a: 45, b: 13, c: 12, d: 16, e: 9, f: 5 };
const toCodeTable = (code) => Object.fromEntries(code.codes);
const computeCost = (code, weights) =>
  sumValues([...code.codes].map(([symbol, { length }]) => weights[symbol] * length));

test('builds, encodes and decodes the textbook example', () => {
  const code = HuffmanCode.fromWeights(TEXTBOOK_WEIGHTS);
  expect(toCodeTable(code)).toEqual({ a: '0', b: '101', c: '100', d: '111', e: '1101', f: '1100' });
  expect([code.encodeBits('face'), [...code.encode('face')]]).toEqual([
    '110001001101',
    [0b11000100, 0b11011000],
  ]);
  expect([code.decode(code.encode('face')), code.decodeBits('1010111')]).toEqual([
    [...'face'],
    [...'bad'],
  ]);
  expect(toCodeTable(HuffmanCode.fromWeights(TEXTBOOK_WEIGHTS, { canonical: true }))).toEqual({
    a: '0',
    b: '100',
    c: '101',
    d: '110',
    e: '1110',
    f: '1111',
  });
});

test('ties minimise the variance of the lengths, and a single symbol gets the code 0', () => {
  expect(
    [...HuffmanCode.fromWeights([4, 2, 2, 1, 1]).codes.values()].map(({ length }) => length),
  ).toEqual([2, 2, 2, 3, 3]);
  expect([...HuffmanCode.fromData('😀😀').codes]).toEqual([['😀', '0']]);
  expect([...HuffmanCode.fromWeights([0, 0, 7], { maxLength: 1, canonical: true }).codes]).toEqual([
    [2, '0'],
  ]);
});

test('builds the canonical code of the example in RFC 1951', () => {
  const code = HuffmanCode.fromLengths({ A: 3, B: 3, C: 3, D: 3, E: 3, F: 2, G: 4, H: 4, I: 0 });
  expect([...code.codes.values()]).toEqual([
    '010',
    '011',
    '100',
    '101',
    '110',
    '00',
    '1110',
    '1111',
  ]);
});

test.for([
  ['www.example.com', 'f1e3c2e5f23a6ba0ab90f4ff'],
  ['no-cache', 'a8eb10649cbf'],
  ['custom-key', '25a849e95ba97d7f'],
  ['custom-value', '25a849e95bb8e8b4bf'],
  ['302', '6402'],
  ['private', 'aec3771a4b'],
  ['Mon, 21 Oct 2013 20:13:21 GMT', 'd07abe941054d444a8200595040b8166e082a62d1bff'],
  ['https://www.example.com', '9d29ad171863c78f0b97c8e9ae82ae43d3'],
  ['gzip', '9bd9ab'],
])('encodes and decodes the HPACK example %s from RFC 7541', ([text, hex]) => {
  const code = HuffmanCode.fromLengths(
    hpack.huffman.encode.slice(0, 256).map(([length]) => length),
  );
  const options = { padding: 'ones' };
  expect(toHex(code.encode(Buffer.from(text), options))).toBe(hex);
  expect(Buffer.from(code.decodeBytes(fromHex(hex), options)).toString()).toBe(text);
  expect(catchErrorCode(() => code.decode(fromHex(`${hex}ff`), options))).toBe('TRUNCATED');
});

test('any message survives a round trip through every method', () => {
  fc.assert(
    fc.property(
      anyInput(70_000),
      fc.constantFrom(undefined, 8, 11),
      fc.boolean(),
      (input, maxLength, canonical) => {
        const code = HuffmanCode.fromJSON(
          JSON.parse(JSON.stringify(HuffmanCode.fromData(input, { maxLength, canonical }))),
        );
        const packed = code.encode(input);
        const bits = `${code.encodeBits(input)}1`;
        expect(formatBits(packed, 'high-first', 0, Infinity)).toBe(
          bits.padEnd(8 * Math.ceil(bits.length / 8), '0'),
        );
        expectSameBytes(code.encode([...input]), packed);
        expectSameBytes(code.decodeBytes(packed), input);
        expectSameBytes(Buffer.from(code.decode(packed)), input);
      },
    ),
    { numRuns: 60 },
  );
});

test('very long codes work, and results share no memory', () => {
  const code = HuffmanCode.fromWeights(range(200).map((index) => 2 ** index));
  const message = Uint8Array.from(range(200));
  const [first, second] = [code.encode(message), code.encode(message.toReversed())];
  expect([code.codes.get(0).length, code.decodeBytes(first), code.decodeBytes(second)]).toEqual([
    199,
    message,
    message.toReversed(),
  ]);
  const into = new Uint8Array(200);
  expect(code.decodeBytes(first, { into }).buffer).toBe(into.buffer);
  expect(() => code.encode(message, { into })).toThrow(
    `the result needs ${formatNumber(first.length)}`,
  );
});

test("'by-symbol' gives the same code for any order of the table", () => {
  const anySymbol = fc.oneof(fc.integer({ min: -20, max: 20 }), fc.string({ maxLength: 2 }));
  const anyEntries = fc.uniqueArray(fc.tuple(anySymbol, fc.integer({ min: 1, max: 4 })), {
    selector: ([symbol]) => symbol,
  });
  fc.assert(
    fc.property(anyEntries, fc.constantFrom(undefined, 4), (entries, maxLength) => {
      const [first, second] = [entries, entries.toReversed()].map((table) =>
        HuffmanCode.fromWeights(new Map(table), { canonical: 'by-symbol', maxLength }).toJSON(),
      );
      expect(first).toEqual(second);
    }),
  );
});

test("'by-symbol' puts numbers in ascending order, and then strings by code point", () => {
  const ordered = [-1, 2, 10, '', '10', '2', '\uffff', '😀'];
  const code = HuffmanCode.fromData(ordered.toReversed(), { canonical: 'by-symbol' });
  expect(code.decodeBits('000001010011100101110111')).toEqual(ordered);
  expect(() => HuffmanCode.fromData('a', { canonical: 'bySymbol' })).toThrow(TypeError);
});

test("an array of lengths rebuilds a 'by-symbol' code, and `lengths` rebuilds any canonical code", () => {
  fc.assert(
    fc.property(anyInput(2000), (input) => {
      const bySymbol = HuffmanCode.fromData(input, { canonical: 'by-symbol' });
      const lengthArray = range(256).map((byte) => bySymbol.lengths.get(byte) ?? 0);
      expect(HuffmanCode.fromLengths(lengthArray).codes).toEqual(bySymbol.codes);
      const byOccurrence = HuffmanCode.fromData(input, { canonical: true });
      expect(HuffmanCode.fromLengths(byOccurrence.lengths).codes).toEqual(byOccurrence.codes);
    }),
  );
  // This code is canonical, although its table is in another order.
  const { lengths } = HuffmanCode.fromCodes({ c: '110', b: '01', a: '00', d: '10' });
  expect([...lengths].join(' ')).toBe('a,2 b,2 d,2 c,3');
});

test('in the JPEG recipe, an extra symbol of the lowest weight takes the code of all 1s', () => {
  const anyWeights = fc.array(
    fc.nat(30).map((power) => 2 ** power),
    { minLength: 1, maxLength: 256, size: 'max' },
  );
  fc.assert(
    fc.property(anyWeights, (weights) => {
      const table = new Map([...weights.entries(), [256, 0.5]]);
      const { codes } = HuffmanCode.fromWeights(table, { maxLength: 16, canonical: 'by-symbol' });
      expect(codes.get(256)).toMatch(/^1+$/);
    }),
  );
});

test('a number that was an object key gets a hint', () => {
  const code = HuffmanCode.fromWeights({ 0: 5, 1: 3 });
  const packed = code.encode(['0']);
  const actions = [
    () => code.encode([0]),
    () => code.encode(Uint8Array.of(0)),
    () => code.encode(Int16Array.of(0)),
    () => code.encodeBits([0]),
    () => code.decodeBytes(packed),
    () => code.decode(packed, { into: new Uint16Array(1) }),
  ];
  for (const action of actions) expect(action).toThrow("An object's keys are strings");
  expect(() => code.encode([2])).toThrow(/has no code$/);
});

test('a code with a length limit is optimal', () => {
  /** Tries every length for every weight. A code of length n uses 2^-n of the code space. */
  function findLowestCost(weights, maxLength, freeSpace = 1) {
    if (weights.length === 0) return 0;
    const [weight, ...rest] = weights;
    const costs = range(maxLength)
      .map((index) => index + 1)
      .filter((length) => 2 ** -length <= freeSpace)
      .map((length) => weight * length + findLowestCost(rest, maxLength, freeSpace - 2 ** -length));
    return Math.min(...costs);
  }
  fc.assert(
    fc.property(
      fc.array(
        fc.nat(9).map((power) => 1.7 ** power),
        { minLength: 2, maxLength: 7 },
      ),
      (weights) => {
        expect(
          computeCost(HuffmanCode.fromWeights(weights, { maxLength: 3 }), weights),
        ).toBeCloseTo(findLowestCost(weights, 3));
      },
    ),
  );
});

test('__proto__ is a symbol, and 1 is not "1"', () => {
  const code = HuffmanCode.fromJSON(
    JSON.parse(JSON.stringify(HuffmanCode.fromData(['__proto__', 1, '1', 'length']))),
  );
  expect(code.decode(code.encode(['1', '__proto__', 1]))).toEqual(['1', '__proto__', 1]);
  expect([
    ...HuffmanCode.fromWeights(
      JSON.parse('{"__proto__": 1, "length": 2, "forEach": 3}'),
    ).codes.keys(),
  ]).toEqual(['__proto__', 'length', 'forEach']);
});

test('reads and writes the saved format', () => {
  expect(
    toCodeTable(
      HuffmanCode.fromJSON({
        version: 1,
        codes: [
          ['a', '0'],
          [7, '10'],
        ],
      }),
    ),
  ).toEqual({ a: '0', 7: '10' });
  expect(JSON.stringify(HuffmanCode.fromCodes({ a: '0', b: '10' }))).toBe(
    '{"version":1,"codes":[["a","0"],["b","10"]]}',
  );
});

/** No code starts with 11 or 101. */
const incompleteCode = HuffmanCode.fromCodes({ a: '0', b: '100' });

test.for([
  [() => incompleteCode.encode('abc'), 'UNKNOWN_SYMBOL', '"c" has no code'],
  [() => incompleteCode.encode(Uint8Array.of(7)), 'UNKNOWN_SYMBOL', '7 has no code'],
  [() => incompleteCode.decodeBits('010'), 'TRUNCATED', '"10" is left over at bit 1'],
  [() => incompleteCode.decodeBits('011'), 'CORRUPT', 'at bit 1: no code starts with "11"'],
  [() => incompleteCode.decodeBits('0 1'), 'CORRUPT', 'neither 0 nor 1'],
  [() => incompleteCode.decode(Uint8Array.of(0)), 'TRUNCATED', 'a 1 and then zeros'],
  [() => incompleteCode.decodeBytes(Uint8Array.of(128)), 'BAD_TABLE', '"a" does not fit'],
  [
    () => HuffmanCode.fromCodes({ a: '01', b: '0' }),
    'BAD_TABLE',
    '"b" (0) is a prefix of "a" (01)',
  ],
  [
    () => HuffmanCode.fromLengths([1, 1, 2]),
    'BAD_TABLE',
    'no code of length 2 is left for the symbol 2',
  ],
  [() => HuffmanCode.fromLengths([...incompleteCode.lengths]), 'BAD_TABLE', 'new Map'],
  [
    () => HuffmanCode.fromData(Buffer.from('ab')).encode('a'),
    'UNKNOWN_SYMBOL',
    'convert text to bytes',
  ],
  [() => HuffmanCode.fromWeights({ a: -1 }), 'BAD_TABLE', '"a" has -1'],
  [() => HuffmanCode.fromWeights(TEXTBOOK_WEIGHTS, { maxLength: 2 }), 'BAD_TABLE', 'up to 3 bits'],
  [
    () => HuffmanCode.fromWeights(TEXTBOOK_WEIGHTS).encode('a', { padding: 'ones' }),
    'BAD_TABLE',
    'ambiguous',
  ],
  [
    () => HuffmanCode.fromWeights(new Uint8Array(1_000_001).fill(1)),
    'INPUT_TOO_LARGE',
    '1,000,000',
  ],
  [
    () =>
      HuffmanCode.fromJSON({
        version: 1,
        codes: [
          ['a', '0'],
          ['a', '1'],
        ],
      }),
    'BAD_TABLE',
    'two codes',
  ],
])('invalid use %# throws a HuffmanError', ([action, code, expectedText]) => {
  expect(action).toThrow(
    expect.objectContaining({
      name: 'HuffmanError',
      code,
      message: expect.stringContaining(expectedText),
    }),
  );
});
