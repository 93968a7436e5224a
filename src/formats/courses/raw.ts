// A header-less course design: the codes and nothing else. Decoding needs the counts from outside.

import { codedBits, codeTable } from '../../coding/codeTable';
import { byFrequency, byFrequencyThenCh, leavesFor } from '../../coding/forest';
import { type Counts, total } from '../../coding/frequencies';
import { MinHeap } from '../../coding/MinHeap';
import { TIE_BREAKS } from '../../coding/ties';
import { join, type Tree } from '../../coding/tree';
import { Fault } from '../../common/Fault';
import type { CourseFormat } from '../Format';
import type { Header } from '../Header';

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

/** The counts stand in for a header of no bits. */
function headerFrom(counts: Counts): Header {
  const tree = buildTree(counts);
  const fileBytes = Math.ceil(codedBits(counts, codeTable(tree)) / 8);
  return { format: raw, bits: 0, tree, size: total(counts), fileBytes, counts };
}

export const raw: CourseFormat<'raw'> = {
  name: 'raw',
  about: 'The codes alone, with the counts in a text file beside them',
  bitOrder: 'high-first',
  alphabet: 256,
  sizeLimit: Infinity,
  spareBytes: 1,
  storesTree: false,
  buildTree,
  tieRule: TIE_BREAKS.heap.reason,
  writeHeader: () => {},
  readHeader: () => new Fault('BAD_COUNTS', "is raw, and can't be decoded without its counts"),
  withCounts: (counts) => ({ ...raw, readHeader: () => headerFrom(counts) }),
};
