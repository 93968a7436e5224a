// Bryn Mawr CS 246: a signed 32-bit count for each byte, then the codes. The reader builds the
// same tree from the counts, so every tie must be broken the same way.

import { Fault } from '../coding/Fault';
import { byFrequencyThenCh, leavesFor, mergeForest } from '../coding/forest';
import { type Counts, noCounts } from '../coding/frequencies';
import { isLeaf, type Tree } from '../coding/tree';
import { grouped } from '../coding/words';
import { type CourseFormat, cutInside, type Header } from './Format';
import type { CourseFormatName } from './names';

const SIZE_LIMIT = 2 ** 31;

const buildTree = (counts: Counts): Tree | undefined =>
  mergeForest(leavesFor(counts), byFrequencyThenCh);

function tieRule(first: Tree, second: Tree): string {
  if (isLeaf(first)) return 'the lower byte goes first';
  return isLeaf(second) ? 'a joined node goes before a leaf' : 'the newer joined node goes first';
}

function writeCounts(counts: Counts, alphabet: number): Uint8Array {
  const header = Buffer.allocUnsafe(4 * alphabet);
  for (let byte = 0; byte < alphabet; byte++) header.writeInt32LE(counts[byte], 4 * byte);
  return header;
}

function readCounts(bytes: Uint8Array, alphabet: number): Header | Fault {
  const fields = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const counts = noCounts();
  let size = 0;
  for (let byte = 0; byte < alphabet; byte++) {
    if (bytes.length < 4 * byte + 4) return cutInside(`header of ${alphabet} counts`, bytes);
    const count = fields.getInt32(4 * byte, true);
    if (count < 0) {
      return new Fault('BAD_HEADER', `has a negative count, ${grouped(count)}, for byte ${byte}`);
    }
    counts[byte] = count;
    size += count;
    if (size >= SIZE_LIMIT)
      return new Fault('BAD_HEADER', 'has counts that add up to 2^31 or more');
  }
  return { length: 4 * alphabet, tree: buildTree(counts), size, counts };
}

/** Few bytes occur 16 million times, so in real counts the top byte is mostly zero. */
function looksLikeCounts(bytes: Uint8Array): boolean {
  const topBytes = bytes.filter((_, index) => index % 4 === 3);
  return topBytes.filter((byte) => byte === 0).length > 0.75 * topBytes.length;
}

const edition = (name: CourseFormatName, alphabet: 128 | 256): CourseFormat => ({
  name,
  bitOrder: 'high-first',
  alphabet,
  sizeLimit: SIZE_LIMIT,
  spareBytes: 1,
  buildTree,
  tieRule,
  writeHeader: ({ counts }) => writeCounts(counts, alphabet),
  readHeader: (bytes) => readCounts(bytes, alphabet),
  resembles: (bytes) =>
    looksLikeCounts(bytes.subarray(0, 512)) &&
    looksLikeCounts(bytes.subarray(4 * alphabet - 512, 4 * alphabet)),
});

export const cs246 = edition('cs246', 128);
export const cs246With256 = edition('cs246-256', 256);
