// The textbook encoder and decoder. They run where WebAssembly is not available, and the tests
// compare the WebAssembly engine with them.

import { buildCanonicalTree } from '../../codes/canonical';
import type { BitReader } from '../../huffman/BitReader';
import { addFrequencies, type Counts, createCounts } from '../../huffman/frequencies';
import { type InternalNode, isLeaf, type Leaf } from '../../huffman/tree';
import type { Emit } from '../../util/ByteBuffer';
import type { Decoder, Engine, Payload } from '../Engine';
import { updateCrc } from './crc32';

/** 2^32 divided by the golden ratio. Multiplying by this number mixes the bits of a hash well. */
const HASH_MULTIPLIER = 0x9e3779b1;

export const plainEngine: Engine = {
  addCounts: addFrequencies,

  createEncoder: (codes, _inputBytes, writer) => ({
    encode(slice, emit): void {
      for (let index = 0; index < slice.length; index++)
        writer.writeCode(codes[slice[index]] ?? '');
      emit(writer.takeBytes());
    },
  }),

  createDecoder: (payload) => new PlainDecoder(payload),

  /** This checksum shows whether a file changed between two reads. It is never stored. */
  updateChecksum(bytes, previous): number {
    let sum = previous;
    for (let index = 0; index < bytes.length; index++) {
      sum = Math.imul(sum ^ (sum >>> 15) ^ bytes[index], HASH_MULTIPLIER) + 1;
    }
    return sum;
  },

  updateCrc,
};

/** Emitted bytes are valid only during the call to `emit`, so all decoders can share one buffer. */
const outputBuffer = new Uint8Array(4096);

/** Starts at the root, goes left for a 0 and right for a 1, and emits each leaf that it reaches. */
export class PlainDecoder implements Decoder {
  decodedBytes = 0;
  /** The leaf that stopped the decoding because it is not a byte, such as an end marker. */
  stopLeaf: Leaf | undefined;
  private readonly counts = createCounts();
  private readonly root: InternalNode;
  private node: InternalNode;

  constructor(private readonly payload: Payload) {
    // The payload (the bits to decode) comes with a tree, or in gzip with a list of code lengths.
    const code = payload.treeOrLengths;
    this.root = code instanceof Uint8Array ? (buildCanonicalTree(code) as InternalNode) : code;
    this.node = this.root;
  }

  get isFinished(): boolean {
    return this.decodedBytes === this.payload.outputSize || this.stopLeaf !== undefined;
  }

  get isInsideCode(): boolean {
    return this.node !== this.root;
  }

  decode(reader: BitReader, emit: Emit): void {
    while (reader.bitsLeft > 0 && !this.isFinished) {
      const length = this.fillBuffer(reader);
      if (length > 0) emit(outputBuffer.subarray(0, length));
    }
  }

  matchesCounts(counts: Counts): boolean {
    return counts.every((count, byte) => count === this.counts[byte]);
  }

  /** Decodes until the buffer is full or the input ends, and returns the number of bytes. */
  private fillBuffer(reader: BitReader): number {
    let length = 0;
    while (length < outputBuffer.length && reader.bitsLeft > 0 && !this.isFinished) {
      // A leaf's `ch` is its symbol.
      const child = reader.readBit() === 0 ? this.node.left : this.node.right;
      if (!isLeaf(child)) {
        this.node = child;
      } else if (child.ch >= this.payload.alphabetSize) {
        this.stopLeaf = child;
      } else {
        outputBuffer[length++] = child.ch;
        this.counts[child.ch]++;
        this.decodedBytes++;
        this.node = this.root;
      }
    }
    return length;
  }
}
