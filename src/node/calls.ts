// In Node, results are Buffers, and Node's own zlib does what is not Huffman coding.

import { constants } from 'node:buffer';
import { compressBytes, decompressBytes } from '../codec/calls';
import type { Host } from '../codec/Host';
import {
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  type Into,
  settingsFrom,
  toBytes,
} from '../codec/options';
import { blockingZlib, crc32 } from './zlib';

export const NODE: Host = {
  // Outside the pool that short Buffers share, so a result's memory holds nothing else.
  allocate: (length) => Buffer.allocUnsafeSlow(length),
  longestArray: constants.MAX_LENGTH,
  crc32,
  zlibFor: (likelySize, result) => blockingZlib(likelySize, result.room, () => result.tooLarge()),
};

const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** Compresses bytes, or a string as UTF-8. */
export function compress(input: Bytes | string, options: CompressOptions & Into = {}): Buffer {
  const bytes = typeof input === 'string' ? Buffer.from(input) : toBytes(input);
  return asBuffer(compressBytes(NODE, bytes, settingsFrom(options), options.into));
}

export function decompress(file: Bytes, options: DecompressOptions & Into = {}): Buffer {
  return asBuffer(decompressBytes(NODE, toBytes(file), settingsFrom(options), options.into));
}
