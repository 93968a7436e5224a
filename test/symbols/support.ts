// Random codes, and slow but obvious versions of the coders, to compare the fast ones with.

import fc from 'fast-check';
import { randomBytes, range } from '../support/samples';

/** Grows a random tree by splitting leaves, and may then drop some codes. Some trees are very deep. */
export const anyCodeList = (maxSize) =>
  fc
    .tuple(
      fc.array(fc.nat(), { minLength: 1, maxLength: maxSize - 1, size: 'max' }),
      fc.constantFrom(0, 0.3, 0.95),
      fc.boolean(),
    )
    .map(([picks, deepShare, isComplete]) => {
      const codes = [''];
      for (const pick of picks) {
        const index = (pick % 100) / 100 < deepShare ? codes.length - 1 : pick % codes.length;
        codes.push(`${codes[index]}1`);
        codes[index] += '0';
      }
      return isComplete ? codes : codes.filter((_, index) => index % 7 !== 1);
    });

/** Returns random indexes of codes. Each code is about as frequent as its length suggests. */
export function createIndexes(codes, length, seed) {
  const choices = codes.flatMap((code, index) =>
    range(Math.ceil(2 ** (12 - code.length))).fill(index),
  );
  const random = randomBytes(2 * length, seed);
  return range(length).map((index) => choices[random.readUInt16LE(2 * index) % choices.length]);
}

/** Packs a string of 0s and 1s into bytes, padded with zeros. */
export const packBits = (bits, order = 'high-first') =>
  Uint8Array.from(bits.match(/.{1,8}/g) ?? [], (digits) => {
    const byte = digits.padEnd(8, '0');
    return Number.parseInt(order === 'high-first' ? byte : [...byte].reverse().join(''), 2);
  });

/** Returns the indexes of the codes in a string of 0s and 1s, or the code of the error. */
export function decodeSlowly(codes, bits) {
  const indexes = new Map(codes.map((code, index) => [code, index]));
  const prefixes = new Set(
    codes.flatMap((code) => range(code.length).map((end) => code.slice(0, end))),
  );
  const message = [];
  let code = '';
  for (const bit of bits) {
    code += bit;
    if (indexes.has(code)) {
      message.push(indexes.get(code));
      code = '';
    } else if (!prefixes.has(code)) return 'CORRUPT';
  }
  return code === '' ? message : 'TRUNCATED';
}
