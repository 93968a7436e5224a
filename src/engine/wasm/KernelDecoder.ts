// Decodes a payload (the codes in a compressed file) with the kernel, our WebAssembly module. The
// kernel has two decoders, both in `assembly/decode.ts`:
// - `decodeRange` is fast, but it must begin at a code's first bit, and may overrun its range.
// - `walkTree` reads one bit at a time, and can start and stop anywhere.
// The input arrives in slices. `decodeRange` takes most of each, and `walkTree` takes the two ends.

import type { BitReader } from '../../huffman/BitReader';
import type { Counts } from '../../huffman/frequencies';
import { type InternalNode, isLeaf, type Leaf, type Tree } from '../../huffman/tree';
import type { Emit } from '../../util/ByteBuffer';
import { sumLengths } from '../../util/bytes';
import { END_OF_BLOCK, MAX_LITERAL_CODE_BITS } from '../deflate';
import type { Decoder, Payload } from '../Engine';
import { FIRST_STOP_SYMBOL, type Kernel, MAX_OVERRUN_BITS } from './Kernel';

/** For fewer bits than this, `walkTree` is quicker than setting up `decodeRange`. */
const MIN_RANGE_BITS = 256;
/** Near the payload's estimated end, ranges are kept this short, as work past the end is wasted. */
const NEAR_END_RANGE_BITS = 32 * 1024;
/** `walkTree` gets at most this many bits, so that little copying is wasted if it stops early. */
const MAX_WALK_BITS = 1024;
/** An input of up to this size is copied whole, which is faster than creating a subarray. */
const SHORT_INPUT_BYTES = 1024;
/** The number of the root in the kernel's tree. */
export const ROOT_NODE = 0;
const DEFLATE_STOP_LEAVES: readonly Leaf[] = [{ ch: END_OF_BLOCK, frequency: 0 }];

export class KernelDecoder implements Decoder {
  decodedBytes = 0;
  stopLeaf: Leaf | undefined;
  private node = ROOT_NODE;
  // These three defaults are for a block of deflate (gzip), which calls a plain byte a "literal".
  // `copyTree` replaces them for any other code.
  private stopLeaves = DEFLATE_STOP_LEAVES;
  private minCodeLength = 1;
  private maxCodeLength = MAX_LITERAL_CODE_BITS;
  private hasLookupTables = false;
  /**
   * A payload usually ends where its file ends, so at first the ranges ignore `outputSize`. If a
   * range gives too many bytes, its output is discarded. Later ranges then have at most
   * `minCodeLength` bits for each byte that is still expected, so they can't give too many.
   */
  private hasExceededSize = false;
  private bitsDecoded = 0;
  /** The sum of the hashes of all the decoded bytes, modulo 2^32. */
  private hashSum = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly payload: Payload,
  ) {}

  get isFinished(): boolean {
    return this.decodedBytes === this.payload.outputSize || this.stopLeaf !== undefined;
  }

  get isInsideCode(): boolean {
    return this.node !== ROOT_NODE;
  }

  decode(reader: BitReader, emit: Emit): void {
    let isAtStop = false;
    while (reader.bitsLeft > 0 && !this.isFinished) {
      if (this.kernel.activeDecoder !== this) this.loadTree();
      const rangeBits = this.chooseRangeBits(reader);
      if (isAtStop || this.isInsideCode || rangeBits < MIN_RANGE_BITS) this.walkTree(reader, emit);
      else isAtStop = this.decodeRange(reader, rangeBits, emit);
    }
  }

  /** Compares checksums: the sum of hash(byte) over the output, and of count * hash(byte). */
  matchesCounts(counts: Counts): boolean {
    let expected = 0;
    for (let byte = 0; byte < 256; byte++) {
      if (counts[byte] === 0) continue;
      expected = (expected + Math.imul(counts[byte], this.kernel.wasm.hashByte(byte))) | 0;
    }
    return expected === this.hashSum;
  }

  /** Returns how many bits to give to `decodeRange`, so that its overrun stays inside the input. */
  private chooseRangeBits(reader: BitReader): number {
    const { outputSize, estimatedBits } = this.payload;
    const bytesLeft = outputSize - this.decodedBytes;
    const sizeLimit = this.hasExceededSize ? bytesLeft * this.minCodeLength : Infinity;
    const safeBits = Math.min(reader.bitsLeft, sizeLimit) - MAX_OVERRUN_BITS - this.maxCodeLength;
    // Ranges shrink towards the estimated end. If the payload goes on, the estimate was wrong, so
    // they grow again: each is as long as the distance back to that estimate.
    const distanceToEnd = Math.abs(estimatedBits - this.bitsDecoded);
    return Math.min(safeBits, Math.max(distanceToEnd, NEAR_END_RANGE_BITS));
  }

  /** Copies the reader's next bits into the kernel, and returns the position of the first one there. */
  private copyInput(reader: BitReader, bitCount: number): number {
    const { kernel } = this;
    const isShort = reader.bytes.length <= SHORT_INPUT_BYTES;
    const firstByte = isShort ? 0 : reader.position >> 3;
    const firstBit = reader.position - 8 * firstByte;
    const endByte = firstByte + ((firstBit + bitCount + 7) >> 3);
    const bytes = isShort ? reader.bytes : reader.bytes.subarray(firstByte, endByte);
    kernel.setInput(bytes);
    if (this.payload.bitOrder === 'high-first') {
      kernel.wasm.reverseBits(kernel.inputAddress, bytes.length);
    }
    return firstBit;
  }

  /** Records the result of the kernel's last call, which read `bitCount` bits and wrote `byteCount`. */
  private recordProgress(reader: BitReader, bitCount: number, byteCount: number): void {
    reader.position += bitCount;
    this.bitsDecoded += bitCount;
    this.decodedBytes += byteCount;
    this.hashSum = (this.hashSum + this.kernel.wasm.hashSum.value) | 0;
  }

  /** Decodes about `rangeBits` bits. Returns true if the next code leads to a stop leaf. */
  private decodeRange(reader: BitReader, rangeBits: number, emit: Emit): boolean {
    const { kernel } = this;
    if (!this.hasLookupTables) kernel.prepareDecoder(this.payload.estimatedBits);
    this.hasLookupTables = true;
    const start = this.copyInput(reader, rangeBits + MAX_OVERRUN_BITS + this.maxCodeLength);
    const end = kernel.wasm.decodeRange(start, start + rangeBits);
    const segments = kernel.getDecodedSegments();
    const byteCount = sumLengths(segments);
    if (this.decodedBytes + byteCount > this.payload.outputSize) {
      this.hasExceededSize = true;
      return false;
    }
    this.recordProgress(reader, end - start, byteCount);
    // Read this first, because `emit` may use the kernel.
    const isAtStop = kernel.wasm.isAtStop.value !== 0;
    for (const segment of segments) emit(segment);
    return isAtStop;
  }

  /** Decodes one bit at a time. If it starts inside a code, it only finishes that code. */
  private walkTree(reader: BitReader, emit: Emit): void {
    const { wasm, leafOffset } = this.kernel;
    const bitCount = Math.min(reader.bitsLeft, MAX_WALK_BITS);
    const maxBytes = this.isInsideCode
      ? 1
      : Math.min(this.payload.outputSize - this.decodedBytes, bitCount);
    const start = this.copyInput(reader, bitCount);
    const end = wasm.walkTree(this.node, start, start + bitCount, maxBytes);
    const byteCount = wasm.walkedBytes.value;
    this.recordProgress(reader, end - start, byteCount);
    const endNode = wasm.walkEndNode.value;
    // The kernel numbers its internal nodes from 0, and a leaf as `leafOffset` plus its symbol.
    if (endNode < leafOffset) this.node = endNode;
    else this.stopLeaf = this.stopLeaves[endNode - leafOffset - FIRST_STOP_SYMBOL];
    if (byteCount > 0) emit(this.kernel.getOutput(byteCount));
  }

  /** Gives the kernel this payload's code: a tree, or the code lengths of a deflate (gzip) block. */
  private loadTree(): void {
    const { kernel } = this;
    const code = this.payload.treeOrLengths;
    kernel.activeDecoder = this;
    this.hasLookupTables = false;
    if (code instanceof Uint8Array) {
      // Deflate's codes are canonical: they are assigned in a fixed order, so their lengths determine
      // the tree. The kernel builds that tree in its own memory, and returns the shortest length.
      kernel.literalLengths.set(code);
      this.minCodeLength = kernel.wasm.buildCanonicalTree();
    } else {
      this.copyTree(code);
    }
  }

  /** Copies a tree into the kernel's array, which holds the two children of each internal node. */
  private copyTree(root: InternalNode): void {
    const { tree, leafOffset } = this.kernel;
    const { alphabetSize } = this.payload;
    const stopLeaves: Leaf[] = [];
    let nodeCount = 0;
    let minDepth = Infinity;
    let maxDepth = 0;

    /** Copies a subtree, and returns the number by which its parent refers to it. */
    const copyNode = (node: Tree, depth: number): number => {
      if (!isLeaf(node)) {
        const index = nodeCount++;
        tree[2 * index] = copyNode(node.left, depth + 1);
        tree[2 * index + 1] = copyNode(node.right, depth + 1);
        return index;
      }
      minDepth = Math.min(minDepth, depth);
      maxDepth = Math.max(maxDepth, depth);
      if (node.ch < alphabetSize) return leafOffset + node.ch;
      stopLeaves.push(node);
      return leafOffset + FIRST_STOP_SYMBOL + stopLeaves.length - 1;
    };

    copyNode(root, 0);
    this.stopLeaves = stopLeaves;
    this.minCodeLength = minDepth;
    this.maxCodeLength = maxDepth;
  }
}
