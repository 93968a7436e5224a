// Whole inputs in memory.

import { isGzip } from '../formats/Format';
import { GzipCompressor, planBlocks } from '../formats/gzip/GzipCompressor';
import { GzipReader } from '../formats/gzip/GzipReader';
import { Incoming } from '../formats/gzip/Incoming';
import { statedSize } from '../formats/gzip/member';
import { codeAll } from './Coder';
import { Compressor } from './Compressor';
import { Counter } from './Counter';
import { Decompressor } from './Decompressor';
import { detect } from './Detector';
import type { Host } from './Host';
import { checkInto, readerFor, type Settings } from './options';
import { planFor, plannedLength } from './plan';
import { Result } from './Result';

const DEFAULT_MAX_OUTPUT_BYTES = 2 ** 30;
/** No deflate stream grows by more, so a larger size in a trailer is false. */
const GREATEST_GZIP_RATIO = 1032;

export function compressBytes(
  host: Host,
  bytes: Uint8Array,
  settings: Settings,
  into?: Uint8Array,
): Uint8Array {
  if (into !== undefined) checkInto(into, bytes);
  const result = new Result(into, host.longestArray, host.allocate);
  if (isGzip(settings.format)) {
    const { blocks, length } = planBlocks(bytes);
    result.reserve(length);
    new GzipCompressor(result.emit, host.crc32).endWith(blocks);
    return result.finish();
  }
  const { format, counts } = new Counter(settings.format).add(bytes);
  const plan = planFor(format, counts);
  result.reserve(plannedLength(plan));
  codeAll(new Compressor(plan, result.emit), bytes);
  return result.finish();
}

export function decompressBytes(
  host: Host,
  bytes: Uint8Array,
  settings: Settings,
  into?: Uint8Array,
): Uint8Array {
  if (into !== undefined) checkInto(into, bytes);
  const { maxOutputBytes = into ? Infinity : DEFAULT_MAX_OUTPUT_BYTES } = settings;
  const result = new Result(
    into,
    Math.min(Math.floor(maxOutputBytes), host.longestArray),
    host.allocate,
  );
  const header = detect(bytes, readerFor(settings));
  if (isGzip(header)) {
    const stated = statedSize(bytes);
    const likelySize = Math.min(
      stated > GREATEST_GZIP_RATIO * bytes.length ? 0 : stated,
      result.room,
    );
    result.guess(likelySize);
    const reader = new GzipReader(
      new Incoming(bytes, true),
      result.emit,
      host.zlibFor(likelySize, result),
    );
    for (const _ of reader.read());
    return result.finish();
  }
  // This comes first, as it refuses a size that the payload can't hold.
  const decompressor = new Decompressor(header, result.emit, { length: bytes.length });
  if (header.size === Infinity) result.guess(2 * bytes.length);
  else result.reserve(header.size);
  codeAll(decompressor, bytes);
  return result.finish();
}
