import type { BitReader } from './BitReader';
import { ByteBuffer, type Emit } from './ByteBuffer';
import type { Decoder, Payload } from './Engine';
import { type Counts, noCounts } from './frequencies';
import { isLeaf, type Joined, type Leaf } from './tree';

/** Decoding by the book: start at the root, follow the bits, and emit the leaf. */
export class PlainDecoder implements Decoder {
  decoded = 0;
  stoppedAt: Leaf | undefined;
  protected readonly counts = noCounts();
  /** Not the root when a slice ended in the middle of a code. */
  protected node: Joined;
  private readonly output = new ByteBuffer();

  constructor(protected readonly payload: Payload) {
    this.node = payload.tree;
  }

  get finished(): boolean {
    return this.decoded === this.payload.size || this.stoppedAt !== undefined;
  }

  decode(slice: BitReader, emit: Emit): void {
    const { tree, size, endMarker } = this.payload;
    const wanted = size - this.decoded;
    while (this.output.length < wanted && slice.bitsLeft > 0 && !this.stoppedAt) {
      const next = slice.readBit() === 0 ? this.node.left : this.node.right;
      if (!isLeaf(next)) {
        this.node = next;
      } else if (next.ch === endMarker) {
        this.stoppedAt = next;
      } else {
        this.output.push(next.ch);
        this.counts[next.ch]++;
        this.node = tree;
      }
    }
    this.decoded += this.output.length;
    emit(this.output.take());
  }

  addsUpTo(counts: Counts): boolean {
    return counts.every((count, byte) => count === this.counts[byte]);
  }
}
