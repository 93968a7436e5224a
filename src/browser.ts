// The library under the `browser` condition: the calls, with Uint8Arrays for results.

import { ANY_HOST } from './codec/anyHost';
import { compressBytes, decompressBytes } from './codec/calls';
import {
  type Bytes,
  type CompressOptions,
  type DecompressOptions,
  type Into,
  settingsFrom,
  textToBytes,
  toBytes,
} from './codec/options';

export * from './portable';

/** Compresses bytes, or a string as UTF-8. */
export const compress = (input: Bytes | string, options: CompressOptions & Into = {}): Uint8Array =>
  compressBytes(ANY_HOST, textToBytes(input), settingsFrom(options), options.into);

export const decompress = (file: Bytes, options: DecompressOptions & Into = {}): Uint8Array =>
  decompressBytes(ANY_HOST, toBytes(file), settingsFrom(options), options.into);
