import type { BitReader } from '../coding/BitReader';
import { asBuffer, type Emit } from '../coding/ByteBuffer';
import type { Payload } from '../coding/Engine';
import type { Counts } from '../coding/frequencies';
import { PlainDecoder } from '../coding/PlainDecoder';
import { deepest, isLeaf, shallowest, type Tree } from '../coding/tree';
import type { Kernel } from './Kernel';

/** A shorter stretch than this is quicker to walk than to hand over. */
const FEWEST_BITS = 64;

/** Gives the middle of each slice to the kernel, and walks its two ends as the plain path does. */
export class KernelDecoder extends PlainDecoder {
  private readonly shortestCode: number;
  private readonly longestCode: number;
  private readonly tableBits: number;
  /** How many bytes the payload has in all, once that is known. */
  private size: number;
  private weight = 0;

  constructor(
    private readonly kernel: Kernel,
    payload: Payload,
  ) {
    super(payload);
    this.shortestCode = shallowest(payload.tree);
    this.longestCode = deepest(payload.tree);
    this.tableBits = Math.max(8, Math.min(13, Math.floor(Math.log2(payload.likelySize)) - 4));
    this.size = payload.size;
  }

  override decode(slice: BitReader, emit: Emit): void {
    if (this.node !== this.payload.tree) this.walk(slice, 1, emit);
    if (!this.finished && this.safeBits(slice) >= FEWEST_BITS) {
      this.load(slice.bytes);
      do this.decodeStretch(slice, emit);
      while (this.safeBits(slice) >= FEWEST_BITS);
    }
    this.walk(slice, Infinity, emit);
  }

  /** The bytes that were walked are counted; the kernel's must weigh as much as the rest. */
  override addsUpTo(counts: Counts): boolean {
    let weight = 0;
    for (let byte = 0; byte < 256; byte++) {
      const rest = counts[byte] - this.counts[byte];
      if (rest !== 0) weight = (weight + Math.imul(rest, this.kernel.run.weightOf(byte))) | 0;
    }
    return weight === this.weight;
  }

  /** Every code that begins in so many bits ends inside the slice, and inside the payload. */
  private safeBits(slice: BitReader): number {
    const bytesLeft = this.size - this.decoded;
    return Math.min(slice.bitsLeft - this.longestCode, bytesLeft * this.shortestCode);
  }

  private decodeStretch(slice: BitReader, emit: Emit): void {
    const { run, memory, pieces: bounds } = this.kernel;
    const end = run.decode(slice.position, slice.position + this.safeBits(slice), this.tableBits);
    const pieces: Uint8Array[] = [];
    for (let index = 0, count = run.pieceCount.value; index < count; index++) {
      pieces.push(memory.subarray(bounds[2 * index], bounds[2 * index + 1]));
    }
    if (this.findEndMarker(pieces)) return;

    slice.position = end;
    this.weight = (this.weight + run.weight.value) | 0;
    for (const piece of pieces) {
      this.decoded += piece.length;
      emit(piece);
    }
  }

  /** The kernel runs straight past a marker. That tells us the size, and we go again with it. */
  private findEndMarker(pieces: readonly Uint8Array[]): boolean {
    const { endMarker } = this.payload;
    if (endMarker === undefined) return false;
    let before = this.decoded;
    for (const piece of pieces) {
      const index = asBuffer(piece).indexOf(endMarker);
      if (index >= 0) {
        this.size = before + index;
        return true;
      }
      before += piece.length;
    }
    return false;
  }

  private load(bytes: Uint8Array): void {
    const { kernel } = this;
    if (kernel.decoder !== this) {
      this.loadTree();
      kernel.run.buildDecodingTable(this.tableBits);
      kernel.decoder = this;
    }
    kernel.setInput(bytes);
    if (this.payload.order === 'high-first') kernel.run.reverseBits(kernel.input, bytes.length);
  }

  private loadTree(): void {
    const { tree: children, leafFlag } = this.kernel;
    let joinedNodes = 0;
    const place = (node: Tree): number => {
      if (isLeaf(node)) return leafFlag + node.ch;
      const number = joinedNodes++;
      children[2 * number] = place(node.left);
      children[2 * number + 1] = place(node.right);
      return number;
    };
    place(this.payload.tree);
  }
}
