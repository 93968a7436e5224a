// Why it is fast: each code is two numbers, and every symbol stores a whole word whether or not it
// has filled a byte, so the loop has no branch that is hard to foresee.

import { viewOf } from '../../common/bytes';

/** A word holds 32 bits, and up to 7 of them belong to earlier codes. */
const LONGEST_PIECE = 24;

/** Results are copied out of it before anything else can run, so all codes can share it. */
const shared = new Uint8Array(64 * 1024);
const sharedWords = viewOf(shared);

/** Packs codes high bit first. */
export class Packer {
  /** The length is 0 where there is no code, or one that must be written in pieces. */
  private readonly lengths: Uint8Array;
  private readonly values: Int32Array;
  private longest = 0;

  /** `missing` throws, for a number that has no code. */
  constructor(
    private readonly codes: readonly (string | undefined)[],
    private readonly missing: (number: number) => never,
  ) {
    this.lengths = new Uint8Array(codes.length);
    this.values = new Int32Array(codes.length);
    for (const [number, code = ''] of codes.entries()) {
      this.longest = Math.max(this.longest, code.length);
      if (code.length > LONGEST_PIECE) continue;
      this.lengths[number] = code.length;
      this.values[number] = Number.parseInt(code, 2);
    }
  }

  /** The bytes are only lent. */
  pack(numbers: ArrayLike<number>, padsWithOnes: boolean): { bytes: Uint8Array; length: number } {
    const { lengths, values } = this;
    const isShort = numbers.length * this.longest <= 8 * (shared.length - 8);
    const bytes = isShort ? shared : new Uint8Array(Math.ceil(this.bitsOf(numbers) / 8) + 8);
    const words = isShort ? sharedWords : viewOf(bytes);
    let [at, pending, used] = [0, 0, 0];
    for (let index = 0; index < numbers.length; index++) {
      const number = numbers[index];
      let length = lengths[number];
      if (length > 0) {
        pending = (pending << length) | values[number];
        // Two codes mostly fit in one word.
        const next = index + 1 < numbers.length ? lengths[numbers[index + 1]] : 0;
        if (next > 0 && length + next <= LONGEST_PIECE) {
          pending = (pending << next) | values[numbers[++index]];
          length += next;
        }
        used += length;
        words.setInt32(at, pending << (32 - used));
        at += used >> 3;
        used &= 7;
        continue;
      }
      for (const bit of this.codes[number] ?? this.missing(number)) {
        pending = (pending << 1) | Number(bit);
        used = (used + 1) & 7;
        if (used === 0) bytes[at++] = pending;
      }
    }
    if (used > 0 || !padsWithOnes)
      bytes[at++] = (pending << (8 - used)) | ((padsWithOnes ? 0xff : 0x80) >> used);
    return { bytes, length: at };
  }

  private bitsOf(numbers: ArrayLike<number>): number {
    let bits = 0;
    for (let index = 0; index < numbers.length; index++)
      bits += this.lengths[numbers[index]] || (this.codes[numbers[index]]?.length ?? 0);
    return bits;
  }
}
