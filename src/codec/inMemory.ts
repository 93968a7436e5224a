// Compresses and decompresses an input that is all in memory, in Node or in a browser.
// `Settings` are the caller's options after they have been checked. cs246 is the default format.

import { getFastestEngine } from '../engine/fastestEngine';
import { cs246 } from '../formats/courses';
import { isGzip } from '../formats/Format';
import { explainUtf16Error } from '../formats/fileTypes';
import { GzipCompressor, planBlocks } from '../formats/gzip/GzipCompressor';
import { GzipReader, tryReadSingleBlock } from '../formats/gzip/GzipReader';
import { hasGzipMagic, readDeclaredSize } from '../formats/gzip/gzip';
import { InputBuffer } from '../formats/gzip/InputBuffer';
import { portableZlib } from '../formats/gzip/portableZlib';
import type { Zlib } from '../formats/gzip/Zlib';
import { convertToAscii } from '../formats/textEncoding';
import { checkInto } from '../util/arguments';
import { type Allocate, allocateZeros, ByteBuffer, type Emit } from '../util/ByteBuffer';
import { formatCount, formatNumber } from '../util/formatting';
import { catchProblem, InputProblem } from '../util/InputProblem';
import { createOutputLimitError, runCoder } from './Coder';
import { encodeFile } from './compress';
import { Decompressor } from './Decompressor';
import { detectFromBytes } from './Detector';
import { FrequencyCounter, verifyCounts } from './FrequencyCounter';
import { countBytes } from './inspect';
import type { Settings, SideOutputs } from './options';
import { planFile } from './plan';

const DEFAULT_MAX_OUTPUT_BYTES = 2 ** 30;
/** No gzip file expands by more than this factor, so a larger declared size must be wrong. */
const MAX_GZIP_RATIO = 1032;

/** The parts that differ between Node and a browser. */
export interface Host {
  readonly allocate: Allocate;
  /** Returns a view of the same memory, of the class that callers expect: in Node, a Buffer. */
  wrap(bytes: Uint8Array): Uint8Array;
  readonly maxArrayLength: number;
  /** Without this, decompression uses `portableZlib`. */
  createZlib?(result: ResultBuffer): Zlib;
}

/** The default host, which needs nothing from Node. */
export const PORTABLE_HOST: Host = {
  allocate: allocateZeros,
  wrap: (bytes) => bytes,
  maxArrayLength: 2 ** 32,
};

/** Returns the compressed file. If `into` is given, the result is written there. */
export function compressBytes(
  input: Uint8Array,
  settings: Settings,
  into?: Uint8Array,
  host: Host = PORTABLE_HOST,
): Uint8Array & SideOutputs<Uint8Array> {
  const { format, counts } = settings;
  if (into !== undefined) checkInto(into, input);
  if (counts) verifyCounts(countBytes(input), counts);
  const result = new ResultBuffer(host, host.maxArrayLength, into);
  if (isGzip(format)) {
    const { blocks, length } = planBlocks(input);
    result.reserve(length);
    new GzipCompressor(result.emit).writeFinalBlocks(blocks);
    return result.finish();
  }
  // The engine may have a fast path for a short input in the default format.
  const allowNonAscii = format === undefined;
  const mayBeCs246 = (format ?? cs246) === cs246;
  if (mayBeCs246 && getFastestEngine().writeShortCs246?.(input, allowNonAscii, result))
    return result.finish();

  const counter = new FrequencyCounter(format).add(input);
  // The plan has the tree, the codes, the header and the exact length of the file.
  const plan = planFile(counter.format, counter.counts);
  result.reserve(plan.fileBytes);
  encodeFile(plan, input, result.emit);
  const file = result.finish();
  // Some formats keep their counts or codes outside the file, so `file.counts` or `file.side` holds
  // them. These are not enumerable, so that the file still equals a plain array of its bytes.
  for (const kind of plan.format.sideFiles) {
    const value = kind === 'side' && plan.side ? host.wrap(plan.side.slice()) : plan.counts;
    Object.defineProperty(file, kind, { value });
  }
  return file;
}

/** Returns the original bytes. If `into` is given, the result is written there. */
export function decompressBytes(
  file: Uint8Array,
  settings: Settings,
  into?: Uint8Array,
  host: Host = PORTABLE_HOST,
): Uint8Array {
  if (into !== undefined) checkInto(into, file);
  // An editor may have saved a text format's file as UTF-16.
  const bytes = convertToAscii(file, settings.format, 'compressed');
  const { maxOutputBytes = into ? Infinity : DEFAULT_MAX_OUTPUT_BYTES } = settings;
  const limit = Math.min(Math.floor(maxOutputBytes), host.maxArrayLength);
  const result = new ResultBuffer(host, limit, into);
  try {
    decodeFile(bytes, settings, result, host);
  } catch (error) {
    if (result.hasOverflowed) throw result.createSizeError(measureOutput(bytes, settings, host));
    throw explainUtf16Error(error, file);
  }
  return result.finish();
}

function decodeFile(file: Uint8Array, settings: Settings, result: ResultBuffer, host: Host): void {
  // The fast path can skip detection, because a cs246 file of the exact length always wins there.
  const mayBeCs246 = (settings.format ?? cs246) === cs246 && !hasGzipMagic(file);
  if (mayBeCs246 && getFastestEngine().readShortCs246?.(file, result)) return;
  result.clear();

  const header = detectFromBytes(file, settings.format, settings);
  if (isGzip(header)) {
    decodeGzip(file, result, host);
    return;
  }
  // The constructor rejects a size that the payload can't hold, so it must run before `reserve`.
  const decompressor = new Decompressor(header, result.emit, { length: file.length });
  // With no declared size, guess that compression halved the input. The buffer grows if it must.
  if (header.size === Infinity) result.estimate(2 * file.length);
  else result.reserve(header.size);
  runCoder(decompressor, file);
}

function decodeGzip(file: Uint8Array, result: ResultBuffer, host: Host): void {
  const declaredSize = readDeclaredSize(file);
  result.estimate(declaredSize <= MAX_GZIP_RATIO * file.length ? declaredSize : 0);
  // A file of one block has a fast path.
  if (tryReadSingleBlock(file, result.emit)) return;
  result.clear();

  // Any other file may need zlib, for blocks that use more than Huffman codes.
  const zlib = host.createZlib?.(result) ?? portableZlib;
  // The reader is a generator that pauses for I/O. In memory there is nothing to wait for.
  const isWholeFile = true;
  for (const _pause of new GzipReader(
    new InputBuffer(file, isWholeFile),
    result.emit,
    zlib,
  ).read());
}

/** Finds the output's size by decoding without storing anything. Returns undefined above 1 GiB. */
function measureOutput(file: Uint8Array, settings: Settings, host: Host): number | undefined {
  const counter = new ResultBuffer(host, DEFAULT_MAX_OUTPUT_BYTES);
  counter.storesBytes = false;
  // Node's synchronous zlib would hold the whole output in memory. The portable one does not.
  const portableHost = { ...host, createZlib: undefined };
  const problem = catchProblem(() => decodeFile(file, settings, counter, portableHost));
  if (problem && problem.code !== 'OUTPUT_TOO_LARGE') throw problem.toError();
  return problem ? undefined : counter.length;
}

/** Collects the output, either in the caller's array `into` or in a new array of the exact size. */
export class ResultBuffer {
  /** The maximum number of bytes that can be emitted. */
  readonly capacity: number;
  length = 0;
  /** True if `into` was too small and the size that it needs is not known. */
  hasOverflowed = false;
  /** If false, the bytes are only counted. */
  storesBytes = true;
  /** How much is allocated at first. */
  expectedSize = 0;
  private buffer: ByteBuffer | undefined;

  constructor(
    private readonly host: Host,
    private readonly limit: number,
    private readonly into?: Uint8Array,
  ) {
    this.capacity = Math.min(limit, into?.length ?? Infinity);
  }

  /** Announces the output's exact size. Throws if that is too large, before any work is done. */
  reserve(size: number): void {
    if (size > this.capacity) throw this.createSizeError(size);
    this.expectedSize = size;
  }

  /** Announces the output's likely size, which only decides how much is allocated at first. */
  estimate(size: number): void {
    this.expectedSize = Math.min(size, this.capacity);
  }

  clear(): void {
    this.length = 0;
    this.buffer?.take();
  }

  readonly emit: Emit = (bytes) => {
    if (this.length + bytes.length > this.capacity) throw this.createSizeError();
    if (this.into) this.into.set(bytes, this.length);
    else if (this.storesBytes) this.getBuffer().append(bytes);
    this.length += bytes.length;
  };

  finish(): Uint8Array {
    return this.host.wrap(this.into?.subarray(0, this.length) ?? this.getBuffer().finish());
  }

  /** Creates the error for output that does not fit. Pass `neededSize` if it is known. */
  createSizeError(neededSize?: number): Error {
    if (this.capacity === this.limit) return createOutputLimitError(this.limit);
    this.hasOverflowed = neededSize === undefined;
    const needed = neededSize === undefined ? 'over 1 GiB' : formatNumber(neededSize);
    const problem = `needs a larger output array: into has ${formatCount(this.capacity, 'byte')}, but the result needs ${needed}`;
    return new InputProblem('OUTPUT_TOO_LARGE', problem).toError();
  }

  private getBuffer(): ByteBuffer {
    this.buffer ??= new ByteBuffer(this.expectedSize, this.host.allocate);
    return this.buffer;
  }
}
