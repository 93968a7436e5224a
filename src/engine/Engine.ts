// This folder holds the loops that touch every byte: counting, encoding and decoding. They work for
// any prefix code and either bit order, so all formats share them.
//
// This file defines the Engine interface, which has two implementations:
// - `plain/` is the textbook algorithm in TypeScript. It defines the correct result.
// - `wasm/` gives the same result much faster, with a WebAssembly module called the kernel.
// `fastestEngine.ts` chooses between them.
//
// Output goes to an `emit` callback. The bytes are borrowed: they are valid only during that call.

import type { BitReader } from '../huffman/BitReader';
import type { BitOrder, BitWriter } from '../huffman/BitWriter';
import type { CodeTable } from '../huffman/codeTable';
import type { Counts } from '../huffman/frequencies';
import type { InternalNode, Leaf } from '../huffman/tree';
import type { Emit } from '../util/ByteBuffer';

/** Encoders and decoders take their input in slices of at most this size, which bounds memory use. */
export const SLICE_BYTES = 128 * 1024;

export interface Engine {
  /** Adds one to `counts[byte]` for each of the bytes. */
  addCounts(bytes: Uint8Array, counts: number[]): void;
  /** `inputBytes` is the size of the whole input. A larger input is worth larger lookup tables. */
  createEncoder(codes: CodeTable, inputBytes: number, writer: BitWriter): Encoder;
  createDecoder(payload: Payload): Decoder;
  /**
   * Returns the checksum `previous`, extended with `bytes`. It detects a file that changes between
   * two passes. Checksums are comparable only if they come from the same engine and chunk sizes.
   */
  updateChecksum(bytes: Uint8Array, previous: number): number;
  /** Returns the CRC-32 `previous`, extended with `bytes`. The CRC of no bytes is 0. */
  updateCrc(bytes: Uint8Array, previous: number): number;

  // The rest are optional fast paths. Each gives the same bytes as the general code that it skips.

  /**
   * Builds the code for these bytes as one block of deflate, the encoding inside a gzip file. It
   * also extends the file's CRC-32, because that saves reading the bytes again.
   */
  createBlockEncoder?(bytes: Uint8Array, previousCrc: number): BlockEncoder;
  /**
   * Compresses a short input in the default format, cs246, or in cs246-256 if it is not ASCII and
   * `allowNonAscii` is set. Returns false, with nothing emitted, if it needs the general path.
   */
  writeShortCs246?(input: Uint8Array, allowNonAscii: boolean, sink: Sink): boolean;
  /**
   * Decompresses a short, valid cs246 file. Returns false for any other file, and the caller must
   * then discard whatever was emitted.
   */
  readShortCs246?(file: Uint8Array, sink: Sink): boolean;
}

export interface Encoder {
  /** Encodes a slice, and emits all whole bytes. The partial last byte stays in the BitWriter. */
  encode(slice: Uint8Array, emit: Emit): void;
}

/** What a decoder needs to know about a payload, the encoded bits that follow a file's header. */
export interface Payload {
  /** The tree, or the 257 code lengths of a deflate block, which must form a complete code. */
  readonly treeOrLengths: InternalNode | Uint8Array;
  readonly bitOrder: BitOrder;
  /** Decoding stops after this many bytes of output. It may be Infinity. */
  readonly outputSize: number;
  /** A "stop leaf", such as an end marker, has this symbol or a higher one, and ends the decoding. */
  readonly alphabetSize: number;
  /** An estimate of the payload's length. It affects only the speed. */
  readonly estimatedBits: number;
}

export interface Decoder {
  /** Decodes until the reader's bits or the payload end. A code may continue in the next call. */
  decode(reader: BitReader, emit: Emit): void;
  /** The number of bytes emitted so far. */
  readonly decodedBytes: number;
  /** True once the decoder has reached the payload's size or a stop leaf. */
  readonly isFinished: boolean;
  /** True if the decoder has read only part of a code. */
  readonly isInsideCode: boolean;
  /** The stop leaf that ended the decoding, if one did. */
  readonly stopLeaf: Leaf | undefined;
  /** Returns true if the bytes emitted so far have these counts. */
  matchesCounts(counts: Counts): boolean;
}

/** The code of one deflate block that holds only literals (plain bytes), and no LZ77 matches. */
export interface BlockEncoder {
  readonly headerBits: number;
  readonly payloadBits: number;
  /** The CRC-32 up to the end of this block, if `createBlockEncoder` has computed it. */
  readonly crc?: number;
  /** Writes the header that describes the code, the codes of `bytes`, and the end-of-block code. */
  write(bytes: Uint8Array, writer: BitWriter, emit: Emit): void;
}

/** Receives the whole output of `writeShortCs246` or `readShortCs246`. */
export interface Sink {
  /** The largest number of bytes that the sink accepts. */
  readonly capacity: number;
  /** Announces the output's exact size. Throws if that is too large. */
  reserve(size: number): void;
  readonly emit: Emit;
}

export function* splitIntoSlices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    yield bytes.subarray(start, start + SLICE_BYTES);
  }
}
