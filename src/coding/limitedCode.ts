// The best code whose lengths stay under a limit, by Larmore and Hirschberg's package-merge.

import { byFrequency, leavesFor } from './forest';
import { huffmanTree } from './ties';
import { visitLeaves } from './tree';

/** Pairs up `items` into packages, and merges those with the leaves. All are sorted weights. */
function packageAndMerge(
  leaves: Float64Array,
  items: Float64Array,
): { merged: Float64Array; isLeaf: Uint8Array } {
  const merged = new Float64Array(leaves.length + (items.length >> 1));
  const isLeaf = new Uint8Array(merged.length);
  for (let [at, leaf, pair] = [0, 0, 0]; at < merged.length; at++) {
    const packaged = pair + 1 < items.length ? items[pair] + items[pair + 1] : Infinity;
    isLeaf[at] = Number(leaf < leaves.length && leaves[leaf] <= packaged);
    merged[at] = isLeaf[at] ? leaves[leaf++] : packaged;
    if (!isLeaf[at]) pair += 2;
  }
  return { merged, isLeaf };
}

/**
 * After `limit` rounds, take the 2n - 2 lightest items and unpack them: a leaf's code is as long as
 * the number of times that it was taken.
 */
function depthsUnder(limit: number, leaves: Float64Array): Uint32Array {
  const rounds: Uint8Array[] = [];
  for (let items: Float64Array = new Float64Array(0); rounds.length < limit; ) {
    const { merged, isLeaf } = packageAndMerge(leaves, items);
    rounds.push(isLeaf);
    items = merged;
  }
  const depths = new Uint32Array(leaves.length);
  let taken = 2 * leaves.length - 2;
  for (const isLeaf of rounds.reverse()) {
    let leaf = 0;
    for (let item = 0; item < taken; item++) if (isLeaf[item]) depths[leaf++]++;
    taken = 2 * (taken - leaf);
  }
  return depths;
}

/** Each symbol's length in the best code of at most `limit` bits. A weight of 0 gets 0. */
export function limitedLengths(weights: readonly number[], limit: number): number[] {
  const leaves = leavesFor(weights).sort(byFrequency);
  const lengths = weights.map(() => 0);
  let longest = 0;
  visitLeaves(huffmanTree(leaves, 'oldest'), ({ ch }, depth) => {
    lengths[ch] = Math.max(depth, 1);
    longest = Math.max(longest, depth);
  });
  if (longest <= limit) return lengths;
  const depths = depthsUnder(limit, new Float64Array(leaves.map(({ frequency }) => frequency)));
  for (const [rank, { ch }] of leaves.entries()) lengths[ch] = depths[rank];
  return lengths;
}
