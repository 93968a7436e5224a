import type { BitReader } from '../coding/BitReader';
import { asBuffer, type Emit } from '../coding/ByteBuffer';
import type { Payload } from '../coding/Engine';
import type { Counts } from '../coding/frequencies';
import { PlainDecoder } from '../coding/PlainDecoder';
import { isLeaf, type Joined, shallowest, type Tree } from '../coding/tree';
import type { Kernel } from './Kernel';

/** A shorter stretch than this is quicker to walk than to hand over. */
const FEWEST_BYTES = 8;

/** Gives whole bytes to the kernel, and walks the payload's last few as the plain path does. */
export class KernelDecoder extends PlainDecoder {
  private readonly shortestCode: number;
  /** The kernel knows a joined node by its place here. */
  private nodes: Joined[] = [];
  /** How many bytes the payload has in all, once that is known. */
  private size: number;
  private weight = 0;

  constructor(
    private readonly kernel: Kernel,
    payload: Payload,
  ) {
    super(payload);
    this.shortestCode = shallowest(payload.tree);
    this.size = payload.size;
  }

  override decode(slice: BitReader, emit: Emit): void {
    if (!this.finished && this.safeBytes(slice) >= FEWEST_BYTES) {
      this.load(slice.bytes);
      do this.decodeStretch(slice, emit);
      while (this.safeBytes(slice) >= FEWEST_BYTES);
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

  private get highFirst(): boolean {
    return this.payload.order === 'high-first';
  }

  /** A node's 256 steps cost about what they save on 100 bytes. */
  private get byBytes(): boolean {
    return this.payload.likelySize > 100 * this.nodes.length;
  }

  /** The payload can't end within so many bytes, even if the code under way needs just one bit. */
  private safeBytes(slice: BitReader): number {
    const fewestBits = (this.size - this.decoded - 1) * this.shortestCode;
    return Math.floor(Math.min(slice.bitsLeft, fewestBits) / 8);
  }

  private decodeStretch(slice: BitReader, emit: Emit): void {
    const { run, memory, pieces: bounds } = this.kernel;
    const from = slice.bytesRead;
    const to = from + this.safeBytes(slice);
    const node = this.nodes.indexOf(this.node);
    const lastNode = this.byBytes
      ? run.decodeBytes(from, to, node)
      : run.decodeNibbles(from, to, node, this.highFirst);
    const pieces: Uint8Array[] = [];
    for (let index = 0, count = run.pieceCount.value; index < count; index++) {
      pieces.push(memory.subarray(bounds[2 * index], bounds[2 * index + 1]));
    }
    if (this.findEndMarker(pieces)) return;

    slice.position = 8 * to;
    this.node = this.nodes[lastNode];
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
      kernel.run.buildSteps(this.nodes.length, this.byBytes ? 8 : 4, this.highFirst);
      kernel.decoder = this;
    }
    kernel.setInput(bytes);
  }

  private loadTree(): void {
    const { tree: children, leafFlag } = this.kernel;
    this.nodes = [];
    const place = (node: Tree): number => {
      if (isLeaf(node)) return leafFlag + node.ch;
      const number = this.nodes.push(node) - 1;
      children[2 * number] = place(node.left);
      children[2 * number + 1] = place(node.right);
      return number;
    };
    place(this.payload.tree);
  }
}
