import type { BitReader } from '../coding/BitReader';
import type { Payload } from '../coding/Engine';
import type { Counts } from '../coding/frequencies';
import { PlainDecoder } from '../coding/PlainDecoder';
import { isLeaf, type Tree } from '../coding/tree';
import type { Emit } from '../common/ByteBuffer';
import type { Kernel } from './Kernel';

/** The kernel may pass its goal by so many bits, and then by one more code. */
const STRIDE_BITS = 52;
/** A shorter stretch than this is quicker to walk than to hand over. */
const FEWEST_BITS = 32;
/** Near where a payload is likely to stop, lanes that run past its end would be wasted work. */
const CAUTIOUS_BITS = 32 * 1024;

/** Gives stretches to the kernel, and walks the bits at their ends as the plain path does. */
export class KernelDecoder extends PlainDecoder {
  private shortestCode = Infinity;
  private longestCode = 0;
  private bitsDecoded = 0;
  private weight = 0;

  constructor(
    private readonly kernel: Kernel,
    payload: Payload,
  ) {
    super(payload);
  }

  override decode(slice: BitReader, emit: Emit): void {
    if (this.isInsideCode) this.walk(slice, 1, emit);
    if (slice.bitsLeft > STRIDE_BITS + FEWEST_BITS && !this.finished) {
      if (this.kernel.decoder !== this) this.loadTree();
      while (this.decodeStretch(slice, emit));
    }
    super.decode(slice, emit);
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

  /** How far the kernel can be sent without its leaving the slice or passing the size. */
  private stretchBits(slice: BitReader): number {
    const { size, likelyBits } = this.payload;
    const safeBits = Math.min(slice.bitsLeft, (size - this.decoded) * this.shortestCode);
    const likelyLeft = Math.abs(likelyBits - this.bitsDecoded);
    return Math.min(safeBits - STRIDE_BITS - this.longestCode, Math.max(likelyLeft, CAUTIOUS_BITS));
  }

  /** Returns whether there may be more for the kernel to do. */
  private decodeStretch(slice: BitReader, emit: Emit): boolean {
    const bits = this.stretchBits(slice);
    if (bits < FEWEST_BITS) return false;
    const { kernel } = this;
    const { run, memory, pieces } = kernel;
    const [firstByte, from] = [slice.position >> 3, slice.position & 7];
    const bytes = slice.bytes.subarray(
      firstByte,
      firstByte + ((from + bits + STRIDE_BITS + this.longestCode + 7) >> 3),
    );
    kernel.setInput(bytes);
    if (this.payload.order === 'high-first') run.reverseBits(kernel.input, bytes.length);

    const bitsRead = run.decode(from, from + bits) - from;
    slice.position += bitsRead;
    this.bitsDecoded += bitsRead;
    this.weight = (this.weight + run.weight.value) | 0;
    const hasStopped = run.stopped.value !== 0;
    for (let index = 0, count = run.pieceCount.value; index < count; index++) {
      const piece = memory.subarray(pieces[2 * index], pieces[2 * index + 1]);
      this.decoded += piece.length;
      emit(piece);
    }
    return !hasStopped;
  }

  private loadTree(): void {
    const { kernel, payload } = this;
    let nodes = 0;
    const place = (node: Tree, depth: number): number => {
      if (isLeaf(node)) {
        this.shortestCode = Math.min(this.shortestCode, depth);
        this.longestCode = Math.max(this.longestCode, depth);
        return kernel.leafFlag + (node.ch < payload.alphabet ? node.ch : 256);
      }
      const number = nodes++;
      kernel.tree[2 * number] = place(node.left, depth + 1);
      kernel.tree[2 * number + 1] = place(node.right, depth + 1);
      return number;
    };
    place(payload.tree, 0);
    // An entry costs about as much to build as 48 bits cost to decode.
    const affordable = Math.round(Math.log2(payload.likelyBits / 48));
    kernel.run.beginPayload(Math.max(8, Math.min(affordable, kernel.widest)));
    kernel.decoder = this;
  }
}
