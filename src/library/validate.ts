// Callers in plain JavaScript get no help from the types.

import { types } from 'node:util';
import { type Counts, total } from '../coding/frequencies';
import { FORMAT_NAMES } from '../formats/names';
import type { DecompressOptions } from '../node/options';

export function validateBytes(bytes: Uint8Array): void {
  if (!types.isUint8Array(bytes)) throw new TypeError('the input must be a Uint8Array or Buffer');
}

export function validateCounts(counts: Counts): void {
  const valid =
    Array.isArray(counts) &&
    counts.length === 256 &&
    [...counts, total(counts)].every((count) => Number.isSafeInteger(count) && count >= 0);
  if (!valid) throw new TypeError('counts must be an array of 256 whole numbers, none negative');
}

export function validateOptions(options: DecompressOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new TypeError("options must be an object, such as { format: 'gzip' }");
  }
  const { format, maxOutputBytes, counts } = options;
  if (format !== undefined && !FORMAT_NAMES.includes(format)) {
    throw new TypeError(`format must be one of ${FORMAT_NAMES.join(', ')}, not ${String(format)}`);
  }
  if (
    maxOutputBytes !== undefined &&
    !(typeof maxOutputBytes === 'number' && maxOutputBytes >= 0)
  ) {
    throw new TypeError('maxOutputBytes must be a number, 0 or more');
  }
  if (counts !== undefined) validateCounts(counts);
}
