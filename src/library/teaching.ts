// The steps of compressing, one at a time.

import { Fault } from '../coding/Fault';
import { type Counts, isAscii, noCounts } from '../coding/frequencies';
import { HuffmanError } from '../coding/HuffmanError';
import type { Tree } from '../coding/tree';
import { detect } from '../formats/Detector';
import { chooseFormat } from '../formats/list';
import type { CourseFormatName, FormatName } from '../formats/names';
import { fastestEngine } from '../kernel/engines';
import { validateBytes, validateCounts, validateOptions } from './validate';

/** How often each byte occurs: 256 numbers, the nth for byte n. */
export function countBytes(bytes: Uint8Array): number[] {
  validateBytes(bytes);
  const counts = noCounts();
  fastestEngine().count(bytes, counts);
  return counts;
}

/** The tree that a course's format builds, or undefined where it builds none for empty input. */
export function buildTree(
  counts: Counts,
  options: { readonly format?: CourseFormatName } = {},
): Tree | undefined {
  validateCounts(counts);
  validateOptions(options);
  const format = chooseFormat(options.format, counts);
  if (!format) throw new TypeError('gzip has a code for each block, and no one tree');
  if (format.alphabet === 128 && !isAscii(counts)) {
    throw new Fault('NOT_ASCII', `has a byte above 127, which ${format.name} can't hold`).toError();
  }
  // Some formats share leaves between trees, and the caller may change this one.
  const tree = format.buildTree(counts);
  return tree && JSON.parse(JSON.stringify(tree));
}

/** The format that `decompress` would read this whole file as, or undefined if there is none. */
export function detectFormat(bytes: Uint8Array): FormatName | undefined {
  validateBytes(bytes);
  try {
    const verdict = detect(bytes);
    return verdict === 'gzip' ? verdict : verdict.name;
  } catch (error) {
    if (error instanceof HuffmanError) return undefined;
    throw error;
  }
}
