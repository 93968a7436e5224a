// Mistakes in turning codes into bytes.

import type { CourseFormat } from '../../formats/Format';
import { type Mistake, type Packed, type Recipe, waysOf } from './Recipe';

const reversed = (value: number, bits: number): number =>
  bits === 0 ? 0 : ((value & 1) << (bits - 1)) | reversed(value >> 1, bits - 1);

const paddingOf = ({ lastBits }: Packed): number => 8 - lastBits;

/** Moves the last byte's bits to the end where the padding belongs. */
const unshifted = (byte: number, payload: Packed): number =>
  payload.order === 'high-first' ? byte >> paddingOf(payload) : byte << paddingOf(payload);

const lastByte = (change: (byte: number, payload: Packed) => number): Recipe => ({
  ending: (payload) =>
    payload.bytes.length === 0
      ? payload.bytes
      : payload.bytes.with(-1, change(payload.bytes[payload.bytes.length - 1], payload)),
});

export function bitMistakes({ bitOrder }: CourseFormat): Mistake[] {
  const highFirst = bitOrder === 'high-first';
  const [right, wrong] = highFirst ? ['high', 'low'] : ['low', 'high'];
  return [
    ...waysOf(
      {
        id: 'last-byte-dropped',
        mistake: 'The last byte was dropped.',
        fix: 'After the last code, write out the byte that is still being filled, padded with zeros.',
      },
      { ending: ({ bytes }) => bytes.subarray(0, -1) },
    ),
    ...waysOf(
      {
        id: 'last-byte-not-shifted',
        mistake: `The last byte was not shifted into place: its bits sit at its ${wrong} end.`,
        fix: `When it holds n bits, shift it ${highFirst ? 'left' : 'right'} by 8 - n before writing it.`,
      },
      lastByte(unshifted),
    ),
    ...waysOf(
      {
        id: 'last-byte-reversed',
        mistake: "The last byte's bits are reversed.",
        fix: `Fill the last byte just like the others, ${right} bit first, and pad it with zeros.`,
      },
      lastByte((byte) => reversed(byte, 8)),
      lastByte((byte, payload) => reversed(unshifted(byte, payload), 8)),
    ),
    ...waysOf(
      {
        id: 'bit-order',
        mistake: `The bits are packed from the wrong end: ${wrong} bit first, not ${right} bit first.`,
        fix: `Bit n of each byte, counting from 0, goes in with 1 << ${highFirst ? '(7 - n)' : 'n'}.`,
      },
      { packing: 'other end' },
    ),
    ...waysOf(
      {
        id: 'bits-as-text',
        mistake: 'The bits are written as the characters 0 and 1, a whole byte for each.',
        fix: `Pack eight bits into each byte, ${right} bit first, and write that byte.`,
      },
      { packing: 'text' },
    ),
  ];
}

function withJunk(payload: Packed, actual: Uint8Array): Uint8Array {
  const { bytes, lastBits, order } = payload;
  const last = bytes.length - 1;
  const used = order === 'high-first' ? 0xff << (8 - lastBits) : 0xff >> (8 - lastBits);
  const junked = last < 0 ? bytes : bytes.with(last, bytes[last] | (actual[last] & ~used));
  return Buffer.concat([junked, actual.subarray(bytes.length, bytes.length + 1)]);
}

/** No fault in itself, but it would hide a mistake that comes with it. */
export const HARMLESS: Mistake[] = waysOf(
  {
    id: 'junk-at-end',
    mistake: 'The padding holds junk, or a spare byte follows it.',
    fix: 'Readers accept that, so it can stay.',
  },
  { ending: withJunk },
);
