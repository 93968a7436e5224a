// Reads gzip files. A file is a series of members, usually one, and a member holds blocks. A block
// is stored (uncompressed), fixed (in a standard Huffman code) or dynamic (in its own code).
//
// Stored blocks, and blocks of literals (single bytes) only, are decoded here. The engine runs the
// inner loop, in WebAssembly or in JavaScript. At the first block of any other kind, the zlib
// library takes over for the rest of the member. So zlib decides whether an unusual block is valid.

import { END_OF_BLOCK } from '../../engine/deflate';
import { type Decoder, type Engine, SLICE_BYTES } from '../../engine/Engine';
import { getFastestEngine } from '../../engine/fastestEngine';
import { BitReader } from '../../huffman/BitReader';
import type { Emit } from '../../util/ByteBuffer';
import { concat } from '../../util/bytes';
import { formatNumber } from '../../util/formatting';
import {
  DYNAMIC_BLOCK,
  FIXED_BLOCK,
  readLiteralLengths,
  readShortFixedBlock,
  STORED_BLOCK,
} from './blockHeader';
import {
  GZIP_TRAILER_BYTES,
  isValidStoredLength,
  MEMBER_HEADER,
  readDeclaredSize,
  readUint16,
  readUint32,
} from './gzip';
import { alignInput, History } from './handover';
import type { InputBuffer } from './InputBuffer';
import { skipMemberHeader } from './memberHeader';
import { type Coroutine, corruptGzipError, trailingDataError, type Zlib } from './Zlib';

/** zlib sets up a block faster than we do, so it is the better choice for blocks below this size. */
const SHORT_BLOCK_BYTES = 2048;
/** A file may start with this many short blocks before zlib takes over. */
const MAX_SHORT_BLOCKS = 16;
/** The decoder is never told to expect a longer block than this. */
const MAX_ESTIMATED_BYTES = 4 * SLICE_BYTES;

/** The start of a block that we can decode ourselves. A short fixed block is already decoded. */
type BlockStart =
  | { readonly type: 'stored'; readonly isLast: boolean }
  | { readonly type: 'fixed'; readonly isLast: boolean; readonly bytes: Uint8Array }
  | { readonly type: 'dynamic'; readonly isLast: boolean; readonly codeLengths: Uint8Array };

/** Returns undefined if the block must be left to zlib. */
function readBlockStart(reader: BitReader): BlockStart | undefined {
  const isLast = reader.readBit() === 1;
  const type = reader.readNumber(2);
  if (type === DYNAMIC_BLOCK) {
    const codeLengths = readLiteralLengths(reader);
    return codeLengths ? { type: 'dynamic', isLast, codeLengths } : undefined;
  }
  if (type === FIXED_BLOCK) {
    const bytes = readShortFixedBlock(reader);
    return bytes ? { type: 'fixed', isLast, bytes } : undefined;
  }
  return type === STORED_BLOCK ? { type: 'stored', isLast } : undefined;
}

/** Creates a decoder that stops at END_OF_BLOCK. It sizes its tables by `estimatedBits`. */
function createDecoder(engine: Engine, codeLengths: Uint8Array, estimatedBits: number): Decoder {
  return engine.createDecoder({
    treeOrLengths: codeLengths, // The lengths of a canonical code determine its tree.
    bitOrder: 'low-first',
    outputSize: Infinity,
    alphabetSize: END_OF_BLOCK,
    estimatedBits,
  });
}

/** Reads any gzip file. Its methods are generators, which pause whenever they need more input. */
export class GzipReader {
  private readonly history = new History();
  private isLastBlock = false;
  // The CRC and the size of the current member's output so far.
  private crc = 0;
  private size = 0;
  /**
   * Detects a file of short blocks. Each block subtracts SHORT_BLOCK_BYTES, and each output byte adds
   * 1. If the budget falls below 0, zlib takes over.
   */
  private blockBudget = MAX_SHORT_BLOCKS * SHORT_BLOCK_BYTES;
  private previousBlockBits = Infinity;

  constructor(
    private readonly input: InputBuffer,
    private readonly emit: Emit,
    private readonly zlib: Zlib,
    private readonly engine: Engine = getFastestEngine(),
  ) {}

  /** Reads all the members. Only zeros may follow them, as in a file that was padded for a tape. */
  *read(): Coroutine {
    const { input } = this;
    yield* this.readMember({ isFirst: true });
    while ((yield* input.waitForBytes(1)) && input.bytes[0] !== 0)
      yield* this.readMember({ isFirst: false });
    while (yield* input.waitForBytes(1)) {
      const padding = input.takeBytes(input.bytes.length);
      if (padding.some((byte) => byte !== 0)) throw trailingDataError();
    }
  }

  /** Emits decoded bytes, and adds them to the CRC, the size and the history. */
  private readonly emitDecoded: Emit = (bytes) => {
    if (bytes.length === 0) return;
    this.crc = this.engine.updateCrc(bytes, this.crc);
    this.size += bytes.length;
    this.blockBudget += bytes.length;
    if (!this.isLastBlock) this.history.add(bytes);
    this.emit(bytes);
  };

  private *readMember({ isFirst }: { isFirst: boolean }): Coroutine {
    const { input, zlib, history } = this;
    yield* skipMemberHeader(input, isFirst);
    history.clear();
    this.crc = 0;
    this.size = 0;
    this.isLastBlock = false;
    while (!this.isLastBlock) {
      if (yield* this.tryReadBlock()) continue;

      // zlib takes over from here.
      alignInput(input);
      if (!isFirst && this.size === 0 && zlib.gunzip) {
        // Thousands more members may follow, and one call of zlib for all of them is much faster
        // than one for each. This member has no output yet, so zlib can start at a new header.
        input.bytes = concat(MEMBER_HEADER, input.bytes);
        return yield* zlib.gunzip(input, this.emit);
      }
      this.isLastBlock = true;
      yield* zlib.inflate(input, history.getWindow(), this.emitDecoded);
    }
    yield* this.verifyTrailer();
  }

  /** Decodes the next block. Returns false, with no input consumed, if zlib must decode it. */
  private *tryReadBlock(): Coroutine<boolean> {
    const { input } = this;
    this.blockBudget -= SHORT_BLOCK_BYTES;
    if (this.blockBudget < 0) return false;

    let reader = input.createReader();
    let block = readBlockStart(reader);
    // If the header ran past the input that has arrived, wait for at least one more byte and retry.
    while (reader.bitsLeft < 0) {
      yield* input.requireBytes(input.bytes.length + 1);
      reader = input.createReader();
      block = readBlockStart(reader);
    }
    if (!block) return false;

    input.consumeBits(reader.position);
    this.isLastBlock = block.isLast;
    if (block.type === 'dynamic') yield* this.readLiterals(block.codeLengths);
    else if (block.type === 'stored') yield* this.readStoredBytes();
    else this.emitDecoded(block.bytes);
    return true;
  }

  /** Decodes the body of a dynamic block. */
  private *readLiterals(borrowedLengths: Uint8Array): Coroutine {
    const { input } = this;
    // All readers share the array of lengths, so copy it if this reader may pause inside the block.
    const fitsInOneSlice = input.hasEnded && input.bytes.length < SLICE_BYTES;
    const codeLengths = fitsInOneSlice ? borrowedLengths : borrowedLengths.slice();
    const decoder = createDecoder(this.engine, codeLengths, this.estimateBlockBits());
    this.previousBlockBits = 0;
    while (!decoder.isFinished) {
      if (input.bytes.length === 0) yield* input.requireBytes(1);
      const reader = input.createReader();
      decoder.decode(reader, this.emitDecoded);
      this.previousBlockBits += reader.position - input.bitOffset;
      input.consumeBits(reader.position);
      yield 'output';
    }
  }

  /** A block does not declare its length, so guess that it is nearly as long as the previous one. */
  private estimateBlockBits(): number {
    const { input } = this;
    const guess = this.isLastBlock ? Infinity : 0.95 * this.previousBlockBits;
    const bytesLeft = input.hasEnded ? input.bytes.length : Infinity;
    return Math.min(guess, 8 * bytesLeft, 8 * MAX_ESTIMATED_BYTES);
  }

  /** Copies the body of a stored block: a 16-bit length, that length inverted, and the bytes. */
  private *readStoredBytes(): Coroutine {
    const { input } = this;
    input.skipToByte();
    yield* input.requireBytes(4);
    const header = input.takeBytes(4);
    if (!isValidStoredLength(header, 0))
      throw corruptGzipError('a stored gzip block has an invalid length');
    let bytesLeft = readUint16(header, 0);
    while (bytesLeft > 0) {
      yield* input.requireBytes(1);
      const bytes = input.takeBytes(bytesLeft);
      this.emitDecoded(bytes);
      bytesLeft -= bytes.length;
      yield 'output';
    }
  }

  /** A member ends with the CRC-32 of its original data, and that data's size modulo 2^32. */
  private *verifyTrailer(): Coroutine {
    const { input } = this;
    input.skipToByte();
    if (input.bytes.length < GZIP_TRAILER_BYTES) yield* input.requireBytes(GZIP_TRAILER_BYTES);
    const trailer = input.takeBytes(GZIP_TRAILER_BYTES);
    if (readUint32(trailer, 0) !== this.crc) throw corruptGzipError('its gzip CRC does not match');
    const declaredSize = readDeclaredSize(trailer);
    if (declaredSize !== this.size % 2 ** 32)
      throw corruptGzipError(
        `its gzip size field is ${formatNumber(declaredSize)}, but the decoded size is ${formatNumber(this.size)}`,
      );
  }
}

/**
 * A fast path for the most common call: a short file in memory that is one block of literals. Such
 * a file needs none of GzipReader's pauses. Returns false if the file is of another kind, or is not
 * valid. The caller must then discard whatever was emitted, and use GzipReader.
 */
export function tryReadSingleBlock(file: Uint8Array, emit: Emit): boolean {
  // The first four bytes are the magic number, the method and the flags.
  const hasPlainHeader = readUint32(file, 0) === readUint32(MEMBER_HEADER, 0);
  if (!hasPlainHeader || file.length > SLICE_BYTES) return false;
  // The reader includes the trailer, so that the decoder can use its fast loop up to the last code.
  const reader = new BitReader(file, 'low-first', 8 * MEMBER_HEADER.length);
  const isLast = reader.readBit() === 1;
  if (!isLast || reader.readNumber(2) !== DYNAMIC_BLOCK) return false;
  const codeLengths = readLiteralLengths(reader);
  if (!codeLengths) return false;

  const engine = getFastestEngine();
  const decoder = createDecoder(engine, codeLengths, reader.bitsLeft);
  let crc = 0;
  decoder.decode(reader, (bytes) => {
    crc = engine.updateCrc(bytes, crc);
    emit(bytes);
  });

  const trailerOffset = file.length - GZIP_TRAILER_BYTES;
  return (
    decoder.isFinished &&
    Math.ceil(reader.position / 8) === trailerOffset &&
    readUint32(file, trailerOffset) === crc &&
    readDeclaredSize(file) === decoder.decodedBytes
  );
}
