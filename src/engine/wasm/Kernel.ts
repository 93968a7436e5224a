// This folder is the fast engine. Its loops are in the kernel, a WebAssembly module whose source is
// in `assembly/`. The build compiles that source and embeds the result in `binary.ts`.
//
// A WebAssembly function takes only numbers, and sees only its own memory. So every use of the kernel
// has three steps: copy the input into that memory, call a function, and read the result from that
// memory. The TypeScript files here do those steps, and this one loads the module.

import type { BitWriter } from '../../huffman/BitWriter';
import type { Emit } from '../../util/ByteBuffer';
import { fromHex } from '../../util/bytes';
import { SLICE_BYTES } from '../Engine';

/** A variable or a constant that the kernel exports. */
type Global = { readonly value: number };

/**
 * What `assembly/index.ts` exports. Each is documented in its own file. Booleans are 0 or 1. The
 * smaller module that `coreEngine.ts` loads has only the exports of `assembly/core.ts`.
 */
interface KernelExports {
  // count.ts, checksum.ts, crc32.ts and reverseBits.ts
  countBytes(length: number): void;
  countPairs(length: number): void;
  sumPairCounts(): void;
  updateChecksum(length: number, previous: number): number;
  updateCrc(start: number, length: number, previous: number): number;
  reverseBits(start: number, length: number): void;

  // buildCode.ts
  computeCodeLengths(symbolCount: number, maxLength: number): number;
  buildCs246Tree(alphabetSize: number): number;
  assignTreeCodes(): number;
  readonly totalCount: Global;
  readonly expectedHashSum: Global;

  // deflateBlock.ts
  loadBlockWeights(): void;
  saveLiteralLengths(): number;
  listLengthSymbols(): void;
  saveLengthCode(): number;
  writeBlockHeader(firstBit: number): number;
  assignCanonicalCodes(): number;
  getEndOfBlockCode(): number;
  /** Returns the length of the shortest code. */
  buildCanonicalTree(): number;

  // encode.ts
  buildPairTable(codeCount: number): void;
  encodeBytes(start: number, end: number, firstBit: number): number;
  encodePairs(length: number, firstBit: number): number;

  // decode.ts, decodeTable.ts and lane.ts
  prepareDecoder(tableBits: number): void;
  decodeRange(start: number, end: number): number;
  walkTree(startNode: number, start: number, end: number, maxBytes: number): number;
  hashByte(byte: number): number;
  readonly segmentCount: Global;
  readonly isAtStop: Global;
  readonly hashSum: Global;
  readonly walkEndNode: Global;
  readonly walkedBytes: Global;
  readonly LANE_COUNT: Global;
  readonly MAX_TABLE_BITS: Global;

  // memory.ts
  readonly memory: { buffer: ArrayBuffer };
  readonly CODE_LENGTHS: Global;
  readonly CODE_WORDS: Global;
  readonly CODED_BYTES: Global;
  readonly COUNTS: Global;
  readonly INPUT: Global;
  readonly LEAF: Global;
  readonly LITERAL_LENGTHS: Global;
  readonly OUTPUT: Global;
  readonly SEGMENTS: Global;
  readonly TREE: Global;
  readonly WEIGHTS: Global;
}

// Node's types do not include WebAssembly, so this declares the part that is used here.
declare const WebAssembly: {
  Module: new (binary: Uint8Array) => object;
  Instance: new (module: object) => { exports: KernelExports };
};

/** For fewer bytes than this, counting pairs saves less time than summing their tables takes. */
const MIN_BYTES_TO_COUNT_PAIRS = 512 * 1024;
/** The kernel's counters have 32 bits, so a larger input is counted in parts. */
const MAX_BYTES_PER_COUNT = 2 ** 30;
const MIN_TABLE_BITS = 7;
/** `decodeRange` may overrun its range by four lookups of 13 bits, and then by one more code. */
export const MAX_OVERRUN_BITS = 52;
/** A stop leaf is not a byte, and ends the decoding: an end marker, for example. */
export const FIRST_STOP_SYMBOL = 256;

function decodeBinary(hex: string): Uint8Array {
  // Node's own decoder is faster, which saves milliseconds each time that the command starts.
  const { Buffer } = globalThis as { Buffer?: { from(text: string, as: 'hex'): Uint8Array } };
  return Buffer ? Buffer.from(hex, 'hex') : fromHex(hex);
}

/** Throws if WebAssembly or its SIMD instructions are missing, or memory is short. */
export const loadKernel = (hex: string): Kernel =>
  new Kernel(new WebAssembly.Instance(new WebAssembly.Module(decodeBinary(hex))).exports);

/**
 * The WebAssembly instance, with a view of each table that `assembly/memory.ts` describes. All
 * the jobs in a process share it. No use of it is asynchronous, so they can safely take turns.
 */
export class Kernel {
  private readonly buffer = this.wasm.memory.buffer;
  readonly memory = new Uint8Array(this.buffer);
  readonly inputAddress = this.wasm.INPUT.value;
  readonly outputAddress = this.wasm.OUTPUT.value;
  /** In `tree`, a leaf is stored as this number plus its symbol. */
  readonly leafOffset = this.wasm.LEAF.value;
  private readonly maxTableBits = this.wasm.MAX_TABLE_BITS.value;
  readonly counts = new Uint32Array(this.buffer, this.wasm.COUNTS.value, 256);
  readonly codeLengths = new Uint32Array(this.buffer, this.wasm.CODE_LENGTHS.value, 256);
  /** Each byte has eight words, for a code of up to 256 bits. */
  readonly codeWords = new Uint32Array(this.buffer, this.wasm.CODE_WORDS.value, 256 * 8);
  readonly codedBytes = new Uint8Array(this.buffer, this.wasm.CODED_BYTES.value, 256);
  /** The two children of each internal node. */
  readonly tree = new Uint16Array(this.buffer, this.wasm.TREE.value, 256 * 2);
  // These two are for a gzip block, which has 256 bytes and an end-of-block symbol.
  readonly weights = new Uint32Array(this.buffer, this.wasm.WEIGHTS.value, 257);
  readonly literalLengths = new Uint8Array(this.buffer, this.wasm.LITERAL_LENGTHS.value, 257);
  /** The start and end address of the output of each lane (one of the decoders that run together). */
  private readonly segments = new Uint32Array(
    this.buffer,
    this.wasm.SEGMENTS.value,
    2 * this.wasm.LANE_COUNT.value,
  );

  // Whose tables are in memory now. An encoder or decoder that is not named here reloads its own.
  activeEncoder: object | undefined;
  activeDecoder: object | undefined;
  activeBlock: object | undefined;

  constructor(readonly wasm: KernelExports) {}

  setInput(slice: Uint8Array): void {
    this.memory.set(slice, this.inputAddress);
  }

  /** Sets the input to the slice of `bytes` that begins at `start`, and returns that slice's length. */
  private setSlice(bytes: Uint8Array, start: number): number {
    const slice = bytes.length > SLICE_BYTES ? bytes.subarray(start, start + SLICE_BYTES) : bytes;
    this.setInput(slice);
    return slice.length;
  }

  /** Returns the first `length` bytes of the output. They are valid until the kernel runs again. */
  getOutput(length: number): Uint8Array {
    return this.memory.subarray(this.outputAddress, this.outputAddress + length);
  }

  /**
   * Sets `this.counts` to the number of times that each byte occurs. `reuseSlice` is called after
   * each slice, which is then still in the kernel's input.
   */
  countBytes(bytes: Uint8Array, reuseSlice?: (length: number) => void): void {
    const usesPairs = bytes.length >= MIN_BYTES_TO_COUNT_PAIRS;
    this.counts.fill(0);
    for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
      const length = this.setSlice(bytes, start);
      if (usesPairs && length === SLICE_BYTES) this.wasm.countPairs(length);
      else this.wasm.countBytes(length);
      reuseSlice?.(length);
    }
    if (usesPairs) this.wasm.sumPairCounts();
  }

  /** Counts an input of any size, and adds the result to `totals`. */
  addCounts(bytes: Uint8Array, totals: number[]): void {
    for (let start = 0; start < bytes.length; start += MAX_BYTES_PER_COUNT) {
      this.countBytes(bytes.subarray(start, start + MAX_BYTES_PER_COUNT));
      for (let byte = 0; byte < 256; byte++) totals[byte] += this.counts[byte];
    }
  }

  updateChecksum(bytes: Uint8Array, previous: number): number {
    let checksum = previous;
    for (let start = 0; start < bytes.length; start += SLICE_BYTES)
      checksum = this.wasm.updateChecksum(this.setSlice(bytes, start), checksum);
    return checksum;
  }

  updateCrc(bytes: Uint8Array, previous: number): number {
    // The decoder's output is already in the kernel's memory, so it needs no copy.
    if (bytes.length <= SLICE_BYTES && bytes.buffer === this.buffer)
      return this.wasm.updateCrc(bytes.byteOffset, bytes.length, previous) >>> 0;
    let crc = previous;
    for (let start = 0; start < bytes.length; start += SLICE_BYTES)
      crc = this.wasm.updateCrc(this.inputAddress, this.setSlice(bytes, start), crc);
    return crc >>> 0;
  }

  /**
   * Lets the kernel continue a BitWriter's stream. `write` must write after the writer's partial
   * byte, which is placed at the start of the output, and return the bit position at which it ends.
   * The whole bytes are then emitted, and the new partial byte goes back into the writer.
   */
  appendBits(writer: BitWriter, emit: Emit, write: () => number): void {
    const { wasm, memory, outputAddress } = this;
    // The kernel writes the low bit first, so the other order is reversed on the way in and out.
    const isHighFirst = writer.order === 'high-first';
    if (writer.bitLength >= 8) emit(writer.takeBytes());
    memory[outputAddress] = writer.partialByte;
    if (isHighFirst) wasm.reverseBits(outputAddress, 1);
    const endBit = write();
    const wholeBytes = endBit >>> 3;
    if (isHighFirst) wasm.reverseBits(outputAddress, wholeBytes + 1);
    writer.partialByte = memory[outputAddress + wholeBytes];
    writer.partialBits = endBit & 7;
    emit(this.getOutput(wholeBytes));
  }

  /**
   * Builds the table that encodes two bytes per lookup, if the input is long enough to be worth the
   * time that this takes. Returns true if the table was built.
   */
  tryBuildPairTable(codeCount: number, inputBytes: number): boolean {
    // The right side estimates that time, as a number of input bytes.
    const isWorthBuilding = inputBytes > 32 * codeCount + (codeCount * codeCount) / 2;
    if (isWorthBuilding) this.wasm.buildPairTable(codeCount);
    return isWorthBuilding;
  }

  /**
   * Builds the decoder's lookup tables for `tree`. A wider table decodes faster, but takes longer to
   * build. In trials, an input eight times as long was worth two more bits of width.
   */
  prepareDecoder(estimatedBits: number): void {
    const tableBits = Math.round((2 / 3) * Math.log2(2 * estimatedBits));
    this.wasm.prepareDecoder(Math.max(MIN_TABLE_BITS, Math.min(tableBits, this.maxTableBits)));
  }

  /** Returns the output of `decodeRange`, in order. It is valid until the kernel runs again. */
  getDecodedSegments(): Uint8Array[] {
    const { memory, segments } = this;
    const segmentCount = this.wasm.segmentCount.value;
    const views: Uint8Array[] = [];
    for (let index = 0; index < segmentCount; index++) {
      views.push(memory.subarray(segments[2 * index], segments[2 * index + 1]));
    }
    return views;
  }
}
