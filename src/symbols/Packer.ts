// The encoder of a HuffmanCode for bytes, where the kernel is not used. It is faster than BitWriter.
// Each code is a number, so one shift appends all of its bits. And the loop stores 32 bits after
// every three codes, whether or not they filled a byte, so it has no branch that is hard to predict.

import type { CodeTable } from '../huffman/codeTable';
import type { BorrowedBytes } from '../util/arguments';
import { toDataView } from '../util/bytes';
import { type Codebook, createEntry, MAX_APPENDED_BITS, SLOW_ENTRY } from './Codebook';

/** Spare bytes at the end of the output, for the padding and for storing a whole word. */
const SPARE_BYTES = 8;

/** All packers write short messages here. That is safe, as the caller copies the result at once. */
const sharedBuffer = new Uint8Array(64 * 1024);
const sharedView = toDataView(sharedBuffer);

/** Packs codes into bytes, high bit first. */
export class Packer {
  /** Each byte's entry holds its code's length in the low 5 bits, and the code itself above them. */
  private readonly entries: Int32Array;
  private readonly maxCodeLength: number;

  constructor(
    private readonly codebook: Codebook,
    private readonly codes: CodeTable,
  ) {
    this.entries = new Int32Array(codes.map((code) => createEntry(code, 'high-first')));
    this.maxCodeLength = Math.max(...codes.map((code) => code?.length ?? 0));
  }

  pack(message: Uint8Array, padsWithOnes: boolean): BorrowedBytes {
    const { entries } = this;
    const buffer = this.chooseBuffer(message);
    const view = buffer === sharedBuffer ? sharedView : toDataView(buffer);
    // `length` bytes are complete. The low `pendingBits` bits of `pending` come after them.
    let length = 0;
    let pending = 0;
    let pendingBits = 0;
    let index = 0;
    while (index < message.length) {
      // The fast path appends three codes at once. JavaScript uses only the low 5 bits of a shift
      // count, so `pending << a` shifts by the length of a's code.
      for (const end = message.length - 2; index < end; index += 3) {
        const a = entries[message[index]];
        const b = entries[message[index + 1]];
        const c = entries[message[index + 2]];
        const bitCount = (a & 31) + (b & 31) + (c & 31);
        if (bitCount > MAX_APPENDED_BITS) break;
        pending = (pending << a) | (a >> 5);
        pending = (pending << b) | (b >> 5);
        pending = (pending << c) | (c >> 5);
        pendingBits += bitCount;
        view.setInt32(length, pending << (32 - pendingBits));
        length += pendingBits >> 3;
        pendingBits &= 7;
      }
      if (index === message.length) break;

      // The next three codes are too long together, or fewer than three are left. Append just one.
      const symbol = message[index++];
      const entry = entries[symbol];
      if (entry !== SLOW_ENTRY) {
        pending = (pending << entry) | (entry >> 5);
        pendingBits += entry & 31;
        view.setInt32(length, pending << (32 - pendingBits));
        length += pendingBits >> 3;
        pendingBits &= 7;
        continue;
      }

      // A very long code is appended one bit at a time. A missing code throws.
      for (const bit of this.codebook.getCode(symbol)) {
        pending = (pending << 1) | Number(bit);
        pendingBits = (pendingBits + 1) & 7;
        if (pendingBits === 0) buffer[length++] = pending;
      }
    }

    // `messages.ts` describes the padding.
    if (pendingBits > 0 || !padsWithOnes) {
      const padding = padsWithOnes ? 0xff : 0x80;
      buffer[length++] = (pending << (8 - pendingBits)) | (padding >> pendingBits);
    }
    return { buffer, length };
  }

  /** Returns the shared buffer if the message is sure to fit, and otherwise a new buffer. */
  private chooseBuffer(message: Uint8Array): Uint8Array {
    const maxBits = message.length * this.maxCodeLength;
    if (maxBits <= 8 * (sharedBuffer.length - SPARE_BYTES)) return sharedBuffer;
    return new Uint8Array(Math.ceil(this.countBits(message) / 8) + SPARE_BYTES);
  }

  private countBits(message: Uint8Array): number {
    let bits = 0;
    for (let index = 0; index < message.length; index++)
      bits += this.codes[message[index]]?.length ?? 0;
    return bits;
  }
}
