// Writes a gzip file in one pass: a header, the blocks, and a trailer with the CRC and the size.
// Each block of input gets its own Huffman code, or is stored if coding would not make it smaller.
// The engine is the object that runs the inner loops, in WebAssembly or in plain JavaScript.

import type { BlockEncoder, Engine } from '../../engine/Engine';
import { getFastestEngine } from '../../engine/fastestEngine';
import { BitWriter } from '../../huffman/BitWriter';
import { addFrequencies, createCounts } from '../../huffman/frequencies';
import { ByteBuffer, type Emit } from '../../util/ByteBuffer';
import { NO_BYTES } from '../../util/bytes';
import { BlockCode } from './BlockCode';
import { BLOCK_START_BITS, DYNAMIC_BLOCK, STORED_BLOCK, writeBlockStart } from './blockHeader';
import { GZIP_TRAILER_BYTES, MEMBER_HEADER } from './gzip';

/** Blocks end at fixed offsets, so the output does not depend on how the input was chunked. */
export const GZIP_BLOCK_BYTES = 512 * 1024;
const MAX_STORED_BYTES = 0xffff;
/** A stored block's first 3 bits and their padding take one byte, and its length takes four. */
const STORED_HEADER_BYTES = 5;
const NOT_LAST = false;

/**
 * Writes bytes uncompressed, in as many stored blocks as they need. After its first 3 bits, each
 * block has padding to a whole byte, a 16-bit length, the same length inverted, and then the bytes.
 */
function writeStored(bytes: Uint8Array, isLast: boolean, writer: BitWriter, emit: Emit): void {
  const part = bytes.subarray(0, MAX_STORED_BYTES);
  const rest = bytes.subarray(MAX_STORED_BYTES);
  writeBlockStart(writer, STORED_BLOCK, isLast && rest.length === 0);
  writer.padToByte();
  writer.writeNumber(part.length, 16);
  writer.writeNumber(~part.length, 16);
  emit(writer.takeBytes());
  emit(part);
  if (rest.length > 0) writeStored(rest, isLast, writer, emit);
}

/** Uses the engine's fast path if it has one. The result is the same either way. */
function buildBlockCode(bytes: Uint8Array, previousCrc: number, engine: Engine): BlockEncoder {
  if (engine.createBlockEncoder) return engine.createBlockEncoder(bytes, previousCrc);
  const counts = createCounts();
  addFrequencies(bytes, counts);
  return new BlockCode(counts);
}

/** A range of the input, with the choice of whether to code it or to store it. */
export class Block {
  /** The CRC-32 of the input up to the end of this block. */
  readonly crc: number;
  /** Undefined if the bytes are to be stored. */
  private readonly code: BlockEncoder | undefined;
  private readonly codedBits: number;
  private readonly storedBits: number;

  constructor(
    readonly bytes: Uint8Array,
    previousCrc: number,
    engine: Engine = getFastestEngine(),
  ) {
    const code = buildBlockCode(bytes, previousCrc, engine);
    this.crc = code.crc ?? engine.updateCrc(bytes, previousCrc);
    const storedBlocks = Math.max(1, Math.ceil(bytes.length / MAX_STORED_BYTES));
    this.codedBits = BLOCK_START_BITS + code.headerBits + code.payloadBits;
    this.storedBits = 8 * (bytes.length + STORED_HEADER_BYTES * storedBlocks);
    this.code = this.codedBits < this.storedBits ? code : undefined;
  }

  /** The number of bits that the codes or the stored bytes take, without any header. */
  get payloadBits(): number {
    return this.code?.payloadBits ?? 8 * this.bytes.length;
  }

  /** Returns the bit position just after the block, if the block starts at `startBit`. */
  findEndBit(startBit: number): number {
    if (this.code) return startBit + this.codedBits;
    // `storedBits` counts one byte for the first 3 bits and their padding. Use their real size.
    const paddedStart = 8 * Math.ceil((startBit + BLOCK_START_BITS) / 8);
    return paddedStart + this.storedBits - 8;
  }

  write(isLast: boolean, writer: BitWriter, emit: Emit): void {
    if (this.code) {
      writeBlockStart(writer, DYNAMIC_BLOCK, isLast);
      this.code.write(this.bytes, writer, emit);
    } else {
      writeStored(this.bytes, isLast, writer, emit);
    }
  }
}

/** Splits a whole input into blocks, and computes the file's length before anything is written. */
export function planBlocks(bytes: Uint8Array): { blocks: Block[]; length: number } {
  const blocks: Block[] = [];
  let endBit = 8 * MEMBER_HEADER.length;
  // Even an empty input needs one block.
  for (let start = 0; start < Math.max(bytes.length, 1); start += GZIP_BLOCK_BYTES) {
    const block = new Block(
      bytes.subarray(start, start + GZIP_BLOCK_BYTES),
      blocks.at(-1)?.crc ?? 0,
    );
    endBit = block.findEndBit(endBit);
    blocks.push(block);
  }
  return { blocks, length: Math.ceil(endBit / 8) + GZIP_TRAILER_BYTES };
}

export class GzipCompressor {
  /** The total of `payloadBits` over the blocks that have been written. */
  payloadBits = 0;
  private readonly writer = new BitWriter('low-first');
  /** The input for the next block. */
  private pending: ByteBuffer | undefined;
  private hasFlushed = false;
  private crc = 0;
  private inputSize = 0;

  constructor(private readonly emit: Emit) {
    emit(MEMBER_HEADER);
  }

  /** Adds a slice of the input, which must be no longer than a block. */
  write(slice: Uint8Array): void {
    this.pending ??= new ByteBuffer();
    const freeBytes = GZIP_BLOCK_BYTES - this.pending.length;
    this.pending.append(slice.subarray(0, freeBytes));
    // A full block waits for one more byte, which shows that it is not the last block.
    if (slice.length <= freeBytes) return;
    this.writeBlock(this.takePendingBlock(), NOT_LAST);
    this.pending.append(slice.subarray(freeBytes));
  }

  /** Emits everything that a reader needs to decode the input so far. */
  flush(): void {
    if (this.pending?.length) this.writeBlock(this.takePendingBlock(), NOT_LAST);
    // As in zlib, an empty stored block pads the output to a whole byte. The first flush writes
    // three, to help format detection. A cs246 file starts with counts, which can look like gzip's
    // magic number. The 0xFF bytes of these blocks let our reader rule that out without waiting for
    // more.
    const emptyBlocks = this.hasFlushed ? 1 : 3;
    for (let count = 0; count < emptyBlocks; count++)
      writeStored(NO_BYTES, NOT_LAST, this.writer, this.emit);
    this.hasFlushed = true;
  }

  /** Writes the last block and the trailer. Returns true, which means that no output is left. */
  end(): boolean {
    this.writeFinalBlocks([this.takePendingBlock()]);
    return true;
  }

  /**
   * Writes these blocks and the trailer. No input may be pending. For an input that is all in
   * memory, this avoids the copy that `write` makes.
   */
  writeFinalBlocks(blocks: readonly Block[]): void {
    for (const block of blocks) this.writeBlock(block, block === blocks.at(-1));
    this.writer.padToByte();
    this.writeUint32(this.crc);
    this.writeUint32(this.inputSize % 2 ** 32);
    this.emit(this.writer.takeBytes());
  }

  private takePendingBlock(): Block {
    return new Block(this.pending?.take() ?? NO_BYTES, this.crc);
  }

  private writeBlock(block: Block, isLast: boolean): void {
    this.crc = block.crc;
    this.inputSize += block.bytes.length;
    this.payloadBits += block.payloadBits;
    block.write(isLast, this.writer, this.emit);
  }

  private writeUint32(value: number): void {
    for (let shift = 0; shift < 32; shift += 8) this.writer.writeByte((value >>> shift) & 0xff);
  }
}
