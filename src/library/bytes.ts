// Whole inputs in memory.

import { constants } from 'node:buffer';
import { ByteBuffer } from '../coding/ByteBuffer';
import { Census } from '../formats/Census';
import { codeAll } from '../formats/Coder';
import { Compressor } from '../formats/Compressor';
import { Decompressor } from '../formats/Decompressor';
import { detect } from '../formats/Detector';
import { GzipCompressor, longestGzip } from '../formats/gzip/GzipCompressor';
import { gunzipBytes } from '../formats/gzip/gunzip';
import { readerFor } from '../formats/list';
import { planFor, plannedLength } from '../formats/plan';
import type { CompressOptions, DecompressOptions } from '../node/options';
import { checkStatedSize, limited, overLimit } from './limit';
import { validateBytes, validateOptions } from './validate';

const DEFAULT_MAX_OUTPUT_BYTES = 2 ** 30;

/** Compresses `bytes` into a new Buffer. */
export function compress(bytes: Uint8Array, options: CompressOptions = {}): Buffer {
  validateBytes(bytes);
  validateOptions(options);
  if (options.format === 'gzip') {
    const output = new ByteBuffer(Math.min(longestGzip(bytes.length), constants.MAX_LENGTH));
    codeAll(new GzipCompressor((piece) => output.append(piece)), bytes);
    return output.finish();
  }
  const { format, counts } = new Census(options.format).add(bytes);
  const plan = planFor(format, counts);
  const output = new ByteBuffer(plannedLength(plan));
  codeAll(new Compressor(plan, (piece) => output.append(piece)), bytes);
  return output.finish();
}

/** Decompresses `bytes` into a new Buffer. */
export function decompress(bytes: Uint8Array, options: DecompressOptions = {}): Buffer {
  validateBytes(bytes);
  validateOptions(options);
  const { format, counts, maxOutputBytes = DEFAULT_MAX_OUTPUT_BYTES } = options;
  const limit = Math.min(Math.floor(maxOutputBytes), constants.MAX_LENGTH);
  const verdict = format === 'gzip' ? format : detect(bytes, readerFor(format, counts));
  if (verdict === 'gzip') {
    const output = gunzipBytes(bytes, limit);
    if (!output) throw overLimit(limit);
    return output;
  }

  const { length } = bytes;
  const emit = limited((piece) => output.append(piece), limit);
  // This comes first, as it refuses a size that the payload can't hold.
  const decompressor = new Decompressor(verdict, emit, { length });
  checkStatedSize(verdict, limit);
  const { size } = verdict.header;
  const output = new ByteBuffer(size === Infinity ? Math.min(2 * length, limit) : size);
  codeAll(decompressor, bytes);
  return output.finish();
}
