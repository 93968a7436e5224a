// examples/inflate.ts must agree with zlib.

import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { inflate } from '../../examples/inflate';
import { anyInput, fromHex, repeatStory, STORY } from '../support/samples';
import { expectSameBytes } from '../support/scratch';

const { Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE } = constants;
const anyOptions = fc.record({
  level: fc.constantFrom(0, 1, 6, 9),
  memLevel: fc.constantFrom(1, 8),
  strategy: fc.constantFrom(Z_DEFAULT_STRATEGY, Z_FIXED, Z_HUFFMAN_ONLY, Z_RLE),
});

test('inflates every kind of block that zlib writes', () => {
  const anyText = fc.nat(100_000).map(repeatStory);
  // A repeat of this part is as far back as a match can reach.
  const anyRepeat = anyInput(32_000).map((part) => Buffer.concat([part, part]));
  fc.assert(
    fc.property(fc.oneof(anyInput(100_000), anyText, anyRepeat), anyOptions, (input, options) => {
      expectSameBytes(inflate(deflateRawSync(input, options)), input);
    }),
    { numRuns: 80 },
  );
});

test('a stream that is cut anywhere is truncated', () => {
  const stream = deflateRawSync(STORY.subarray(0, 500));
  for (let length = 0; length < stream.length; length++)
    expect(() => inflate(stream.subarray(0, length))).toThrow(
      expect.objectContaining({ code: 'TRUNCATED' }),
    );
});

test.for([
  ['07', 'unknown type 3'],
  ['01 0100 0000 61', 'two lengths disagree'],
  ['03 02 00', 'before the first byte'],
  ['edc13101000000c2a0f54f6d0d0fb00000807703', 'incomplete or over-subscribed'],
  ['1b 03 00', 'reserved symbol'],
])('the invalid stream %s is refused', ([hex, reason]) => {
  expect(() => inflateRawSync(fromHex(hex))).toThrow('invalid');
  expect(() => inflate(fromHex(hex))).toThrow(reason);
});

test('a damaged stream gives the same bytes as in zlib, or is refused as it is there', () => {
  const stream = deflateRawSync(STORY.subarray(0, 800));
  for (let bit = 0; bit < 8 * stream.length; bit += 3) {
    const damaged = stream.with(bit >> 3, stream[bit >> 3] ^ (1 << (bit & 7)));
    const [ours, theirs] = [inflate, inflateRawSync].map((decode) => {
      try {
        return decode(damaged);
      } catch (error) {
        return error;
      }
    });
    if (theirs instanceof Error) expect(['CORRUPT', 'TRUNCATED']).toContain(ours.code);
    else expectSameBytes(ours, theirs);
  }
});
