// Which of two trees of equal frequency leaves the forest first. Every choice gives an optimal
// code, but not the same one.

import { byFrequency, byFrequencyThenCh } from './forest';
import type { Order } from './MinHeap';
import { isLeaf, type Leaf, type Tree } from './tree';

export interface TieBreak {
  /** The order of a forest that begins with these leaves. */
  order(leaves: readonly Leaf[]): Order<Tree>;
  /** Why `first` goes before `second`. */
  reason(first: Tree, second: Tree): string;
}

/** The leaves enter the forest in turn, and then each joined node. */
function oldestFirst(leaves: readonly Leaf[]): Order<Tree> {
  const turns = new Map<Tree, number>(leaves.map((leaf, turn) => [leaf, turn]));
  const turnOf = (tree: Tree): number => turns.get(tree) ?? leaves.length - tree.ch;
  return (a, b) => turnOf(a) - turnOf(b);
}

const byteOf = (tree: Tree): number => Math.max(tree.ch, 0);

export const TIE_BREAKS = {
  ch: {
    order: () => byFrequencyThenCh,
    reason(first, second): string {
      if (isLeaf(first)) return 'the lower byte goes first';
      return isLeaf(second)
        ? 'a joined node goes before a leaf'
        : 'the newer joined node goes first';
    },
  },
  oldest: {
    order(leaves): Order<Tree> {
      const byAge = oldestFirst(leaves);
      return (a, b) => byFrequency(a, b) || byAge(a, b);
    },
    reason: () => 'the one that was added first goes first',
  },
  newest: {
    order(leaves): Order<Tree> {
      const byAge = oldestFirst(leaves);
      return (a, b) => byFrequency(a, b) || byAge(b, a);
    },
    reason: () => 'the one that was added last goes first',
  },
  byte: {
    order(leaves): Order<Tree> {
      const byAge = oldestFirst(leaves);
      return (a, b) => byFrequency(a, b) || byteOf(a) - byteOf(b) || byAge(a, b);
    },
    reason: (first, second) =>
      byteOf(first) === byteOf(second)
        ? 'both count as byte 0, so the older goes first'
        : "the lower byte goes first, and a joined node's is 0",
  },
  heap: {
    order: () => byFrequency,
    reason: () => 'the heap compares frequency alone, so their places in it decide',
  },
} satisfies Record<string, TieBreak>;
