// This folder is Huffman coding as a textbook gives it, with one file for each step:
//
// 1. `frequencies.ts` counts the bytes.
// 2. This file builds the tree (`tree.ts`), with a `MinHeap` to find the least frequent nodes.
// 3. `codeTable.ts` reads each byte's code from the tree.
// 4. `BitWriter` packs the codes into bytes, and `BitReader` unpacks them.
//
// `examples/cs246.ts` puts these parts together into a whole program.

import { type Comparator, MinHeap, type PriorityQueue } from './MinHeap';
import { joinTrees, type Leaf, type Tree } from './tree';

export const byFrequency: Comparator<Tree> = (a, b) => a.frequency - b.frequency;

/**
 * The order in the default format, cs246. `ch` is a leaf's byte, and is -1, -2, -3… for the internal
 * nodes. So among equal frequencies the newest internal node is first, and the leaves follow by byte.
 */
export const byFrequencyThenCh: Comparator<Tree> = (a, b) =>
  a.frequency - b.frequency || a.ch - b.ch;

/** Creates a leaf for each symbol that occurs, in order of symbol. */
export function createLeaves(counts: ArrayLike<number>): Leaf[] {
  const leaves: Leaf[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) leaves.push({ ch: symbol, frequency: counts[symbol] });
  }
  return leaves;
}

/**
 * Huffman's algorithm: merge the two least frequent trees of the forest until only one is left.
 * These are the steps for `abracadabra`, where #1 is the node whose `ch` is -1:
 *
 *     c:1 d:1 b:2 r:2 a:5  →  #1:2 b:2 r:2 a:5  →  r:2 #2:4 a:5  →  a:5 #3:6  →  #4:11
 */
export function mergeForest(forest: PriorityQueue<Tree>): Tree | undefined {
  if (forest.size === 0) return undefined;
  for (let nodeNumber = -1; forest.size > 1; nodeNumber--) {
    const left = forest.pop();
    const right = forest.pop();
    forest.push(joinTrees(left, right, nodeNumber));
  }
  return forest.pop();
}

/** Builds an optimal tree, for callers that don't care how ties are broken. */
export const buildOptimalTree = (leaves: readonly Leaf[]): Tree | undefined =>
  mergeForest(new MinHeap<Tree>(byFrequency, leaves));
