// The steps of compressing, one at a time.

import { type Counts, isAscii, noCounts } from '../coding/frequencies';
import type { Tree } from '../coding/tree';
import { Fault, orFault } from '../common/Fault';
import type { Description } from '../formats/Description';
import { type Format, isGzip } from '../formats/Format';
import { defaultFormat, editionThatWrote, type FormatName } from '../formats/list';
import { fastestEngine } from '../kernel/engines';
import { type Detected, detect } from './Detector';
import { type Bytes, checkCounts, settingsFrom, textToBytes, toBytes } from './options';

/** How often each byte occurs: 256 numbers, the nth for byte n. A string counts as UTF-8. */
export function countBytes(input: Bytes | string): number[] {
  const counts = noCounts();
  fastestEngine().count(textToBytes(input), counts);
  return counts;
}

/** The tree that a course's format builds, or undefined where it builds none for empty input. */
export function buildTree(
  counts: Counts,
  options: { readonly format?: Exclude<FormatName, 'gzip'> | Description } = {},
): Tree | undefined {
  checkCounts(counts);
  const { format = defaultFormat(counts) } = settingsFrom(options);
  if (isGzip(format)) throw new TypeError('gzip has a code for each block, and no one tree');
  if (format.alphabet === 128 && !isAscii(counts)) {
    throw new Fault('NOT_ASCII', `has a byte above 127, which ${format.name} can't hold`).toError();
  }
  // Some formats share leaves between trees, and the caller may change this one.
  const tree = format.buildTree(counts);
  return tree && JSON.parse(JSON.stringify(tree));
}

export const formatOf = (detected: Detected): Format =>
  isGzip(detected) ? detected : editionThatWrote(detected);

/** The format that `decompress` would read this whole file as, or undefined if there is none. */
export function detectFormat(file: Bytes): FormatName | undefined {
  const bytes = toBytes(file);
  const detected = orFault(() => detect(bytes));
  return detected instanceof Fault ? undefined : (formatOf(detected).name as FormatName);
}
