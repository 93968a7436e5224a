// The decoder of a HuffmanCode for bytes, where the kernel is not used. It looks up the next 12 bits
// in a table that gives up to three bytes at once. It leaves longer codes, and the last bits of the
// input, to the Trie.

import type { BorrowedBytes } from '../util/arguments';
import { toDataView } from '../util/bytes';
import type { Codebook } from './Codebook';
import type { MessageEnd } from './messages';
import type { Trie } from './Trie';

const LOOKUP_BITS = 12;

/** All unpackers write short messages here. That is safe, as the caller copies the result at once. */
const sharedBuffer = new Uint8Array(64 * 1024);
const sharedView = toDataView(sharedBuffer);
/**
 * A short input is copied to this offset, which is faster than creating a DataView for it. The output
 * goes before it, and needs up to 8 bytes for each input byte.
 */
const SHARED_INPUT_OFFSET = 56 * 1024;

/** Decodes codes that were packed high bit first. Every symbol of the code must be a byte. */
export class Unpacker {
  private readonly trie: Trie;
  /** No code is shorter than this. It is set while the lookup table is built. */
  private minCodeLength = LOOKUP_BITS;
  private readonly lookupTable: Int32Array;

  constructor(private readonly codebook: Codebook) {
    this.trie = codebook.getTrie();
    this.lookupTable = this.buildLookupTable();
  }

  unpack(input: Uint8Array, { earliest, latest }: MessageEnd): BorrowedBytes {
    const { lookupTable: table, trie } = this;
    // Each input bit gives at most one byte, and the loop below stores 4 bytes at a time.
    const isShort = latest + 4 <= SHARED_INPUT_OFFSET;
    if (isShort) sharedBuffer.set(input, SHARED_INPUT_OFFSET);
    const inputView = isShort ? sharedView : toDataView(input);
    const inputOffset = isShort ? SHARED_INPUT_OFFSET : 0;
    const output = isShort ? sharedBuffer : this.allocateOutput(latest);
    const outputView = isShort ? sharedView : toDataView(output);

    // The fast path loads 32 bits at a time, and its positions must fit in a 32-bit integer.
    const fastPathEnd = Math.min(latest - 32, 2 ** 31 - 32);
    let length = 0;
    let position = 0;
    while (position < earliest) {
      while (position < fastPathEnd) {
        // One load gives at least 25 new bits, which is enough for two lookups.
        const bits = inputView.getInt32(inputOffset + (position >> 3)) << (position & 7);
        const first = table[bits >>> (32 - LOOKUP_BITS)];
        const second = table[(bits << (first & 15)) >>> (32 - LOOKUP_BITS)];
        outputView.setInt32(length, first >>> 8, true);
        length += (first >> 4) & 3;
        outputView.setInt32(length, second >>> 8, true);
        length += (second >> 4) & 3;
        position += (first & 15) + (second & 15);
        // An empty entry consumes no bits, so if `first` is empty then `second` is too.
        if (second === 0) break;
      }
      output[length++] = trie.readSymbol(input, position, latest, 'high-first') as number;
      position = trie.nextPosition;
    }
    return { buffer: output, length };
  }

  private allocateOutput(inputBits: number): Uint8Array {
    return new Uint8Array(Math.ceil(inputBits / this.minCodeLength) + 4);
  }

  /**
   * Decodes every possible 12 bits in advance. An entry is 0 if they start with no complete code.
   * Otherwise it has this layout:
   *
   *     bits 0 to 3     how many input bits the codes take
   *     bits 4 to 7     how many bytes they decode to, from 1 to 3
   *     bits 8 to 31    those bytes, with the first one lowest
   */
  private buildLookupTable(): Int32Array {
    const { slots } = this.trie;
    return new Int32Array(1 << LOOKUP_BITS).map((_, bits) => {
      let bitCount = 0;
      let byteCount = 0;
      let bytes = 0;
      let node = 0;
      for (let depth = 1; depth <= LOOKUP_BITS && byteCount < 3; depth++) {
        node = slots[2 * node + ((bits >> (LOOKUP_BITS - depth)) & 1)];
        if (node === 0) break;
        if (node > 0) continue;
        // A code ends at this leaf. Record its byte, and start again from the root.
        this.minCodeLength = Math.min(this.minCodeLength, depth);
        bytes |= (this.codebook.symbols[~node] as number) << (8 * byteCount);
        byteCount++;
        bitCount = depth;
        node = 0;
      }
      return (bytes << 8) | (byteCount << 4) | bitCount;
    });
  }
}
