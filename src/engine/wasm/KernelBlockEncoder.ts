import { runPackageMerge } from '../../codes/lengthLimited';
import type { BitWriter } from '../../huffman/BitWriter';
import type { Emit } from '../../util/ByteBuffer';
import {
  CODE_LENGTH_ORDER,
  END_OF_BLOCK,
  MAX_LENGTH_CODE_BITS,
  MAX_LITERAL_CODE_BITS,
} from '../deflate';
import { type BlockEncoder, SLICE_BYTES } from '../Engine';
import type { Kernel } from './Kernel';
import { KernelEncoder } from './KernelEncoder';

const POOL_BYTES = 8192;
let pool = new Uint8Array(0);
let poolOffset = 0;

/** Copies a short array into part of a larger one. That is much faster than allocating an array. */
function copyToPool(bytes: Uint8Array): Uint8Array {
  if (poolOffset + bytes.length > pool.length) {
    pool = new Uint8Array(POOL_BYTES);
    poolOffset = 0;
  }
  pool.set(bytes, poolOffset);
  poolOffset += bytes.length;
  return pool.subarray(poolOffset - bytes.length, poolOffset);
}

/**
 * Writes one block of deflate, the encoding inside a gzip file, with the kernel (our WebAssembly
 * module). The block's header lists the code lengths of its literals, which are its bytes, and that
 * list has a Huffman code of its own. The result is the same as that of formats/gzip/BlockCode.ts.
 */
export class KernelBlockEncoder implements BlockEncoder {
  readonly headerBits: number;
  readonly payloadBits: number;
  readonly crc: number;
  /** The code length of each byte and of END_OF_BLOCK. A canonical code needs nothing more. */
  private readonly lengths: Uint8Array;

  constructor(
    private readonly kernel: Kernel,
    bytes: Uint8Array,
    previousCrc: number,
  ) {
    let crc = previousCrc;
    kernel.countBytes(bytes, (length) => {
      crc = kernel.wasm.updateCrc(kernel.inputAddress, length, crc);
    });
    this.crc = crc >>> 0;
    kernel.wasm.loadBlockWeights();
    this.computeCodeLengths(END_OF_BLOCK + 1, MAX_LITERAL_CODE_BITS);
    this.payloadBits = kernel.wasm.saveLiteralLengths();
    this.lengths = copyToPool(kernel.literalLengths);
    this.headerBits = this.prepareHeader();
  }

  write(bytes: Uint8Array, writer: BitWriter, emit: Emit): void {
    const { kernel, lengths } = this;
    // Another block may have overwritten this one's tables in the kernel.
    if (kernel.activeBlock !== this) {
      kernel.literalLengths.set(lengths);
      this.prepareHeader();
    }
    kernel.appendBits(writer, emit, () => kernel.wasm.writeBlockHeader(writer.partialBits));
    const encoder = new KernelEncoder(kernel, lengths, bytes.length, writer);
    for (let start = 0; start < bytes.length; start += SLICE_BYTES)
      encoder.encode(bytes.subarray(start, start + SLICE_BYTES), emit);
    writer.writeNumber(kernel.wasm.getEndOfBlockCode(), lengths[END_OF_BLOCK]);
  }

  /** Works out the header for the kernel's `literalLengths`, and returns its size in bits. */
  private prepareHeader(): number {
    this.kernel.activeBlock = this;
    this.kernel.wasm.listLengthSymbols();
    this.computeCodeLengths(CODE_LENGTH_ORDER.length, MAX_LENGTH_CODE_BITS);
    return this.kernel.wasm.saveLengthCode();
  }

  /**
   * Replaces the kernel's weights with code lengths. In the rare case that Huffman's algorithm
   * exceeds `maxLength`, the slower package-merge algorithm finds the best code within that limit.
   */
  private computeCodeLengths(symbolCount: number, maxLength: number): void {
    const { wasm, weights } = this.kernel;
    if (wasm.computeCodeLengths(symbolCount, maxLength)) return;
    weights.set(runPackageMerge(weights.subarray(0, symbolCount), maxLength));
  }
}
