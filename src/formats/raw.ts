// A header-less course design: the codes and nothing else. Decoding needs the counts from outside.

import { NO_BYTES } from '../coding/ByteBuffer';
import { Fault } from '../coding/Fault';
import { byFrequency, byFrequencyThenCh, leavesFor } from '../coding/forest';
import { type Counts, total } from '../coding/frequencies';
import { MinHeap } from '../coding/MinHeap';
import { join, type Tree } from '../coding/tree';
import { HEAP_TIE_RULE } from './cse13s';
import type { CourseFormat } from './Format';

/** A new parent is not pushed: it takes the place of the top, which is the next left child. */
function buildTree(counts: Counts): Tree | undefined {
  const forest = new MinHeap<Tree>(byFrequency, leavesFor(counts).sort(byFrequencyThenCh));
  if (forest.size === 0) return undefined;
  let left = forest.pop();
  for (let ch = -1; forest.size > 0; ch--) {
    const parent = join(left, forest.pop(), ch);
    left = forest.size > 0 ? forest.replaceTop(parent) : parent;
  }
  return left;
}

export const raw: CourseFormat = {
  name: 'raw',
  bitOrder: 'high-first',
  alphabet: 256,
  sizeLimit: Infinity,
  spareBytes: 1,
  buildTree,
  tieRule: () => HEAP_TIE_RULE,
  writeHeader: () => NO_BYTES,
  readHeader: () => new Fault('BAD_COUNTS', "is raw, and can't be decoded without its counts"),
  resembles: () => false,
};

/** The counts stand in for a header of no bytes. */
export const rawWith = (counts: Counts): CourseFormat => ({
  ...raw,
  readHeader: () => ({ length: 0, tree: buildTree(counts), size: total(counts), counts }),
});
