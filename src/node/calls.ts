// In Node, results are Buffers, and Node's own zlib does what is not Huffman coding.

import { constants } from 'node:buffer';
import { compressBytes, decompressBytes, type Host } from '../codec/calls';
import {
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  type Into,
  settingsFrom,
  toBytes,
} from '../codec/options';
import { blockingZlib, crc32 } from './zlib';

const NODE: Host = {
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
  return asBuffer(compressBytes(bytes, settingsFrom(options), options.into, NODE));
}

export function decompress(file: Bytes, options: DecompressOptions & Into = {}): Buffer {
  return asBuffer(decompressBytes(toBytes(file), settingsFrom(options), options.into, NODE));
}
