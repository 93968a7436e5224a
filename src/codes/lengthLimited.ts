// Optimal codes with a limit on their length. If the Huffman code is within the limit, it is used.
// Otherwise the lengths come from Larmore and Hirschberg's package-merge algorithm:
//
// 1. Start with an empty list, and run one round for each bit of the limit. A round pairs up the
//    list's items into packages, and merges the packages with the n leaves, in order of weight.
// 2. Select the 2n - 2 lightest items of the last list. To select a package is to select both of the
//    items in it.
// 3. The length of a leaf's code is the number of times that the leaf was selected.
//
// A symbol is an index into the list of weights. A leaf holds that index as its `ch`.

import { byFrequency, createLeaves } from '../huffman/buildTree';
import { type Tree, visitLeaves } from '../huffman/tree';
import { assignCanonicalCodes } from './canonical';
import { buildOldestFirstTree } from './queues';

export interface CodeOptions {
  /** The most bits that a code may have. The result is optimal under this limit. */
  readonly maxLength?: number;
  /**
   * Keeps the lengths but reassigns the codes, with the shorter ones first. Codes of equal length
   * follow one of two orders:
   *
   * - `'by-symbol'`: numbers ascending, and then strings by code point, as in deflate. The result
   *   does not depend on the table's order. Use this if you store only each symbol's length.
   * - `true`: the table's order. For `fromData`, that is the order of first occurrence, so a code
   *   that is rebuilt from an array of the lengths **silently decodes the wrong symbols**.
   */
  readonly canonical?: boolean | 'by-symbol';
}

/**
 * Returns each symbol's code in `tree`, changed only as far as the options require. `tree` must be
 * a Huffman tree for `weights`, which must all be positive. A single leaf gets the code "0".
 */
export function assignCodes(
  tree: Tree | undefined,
  weights: readonly number[],
  { maxLength = Infinity, canonical }: CodeOptions,
): string[] {
  const codes = weights.map(() => '0');
  visitLeaves(tree, (leaf, code) => {
    if (code !== '') codes[leaf.ch] = code;
  });
  const isTooDeep = codes.some((code) => code.length > maxLength);
  if (!isTooDeep && !canonical) return codes;
  const lengths = isTooDeep
    ? runPackageMerge(weights, maxLength)
    : codes.map((code) => code.length);
  return assignCanonicalCodes(lengths) as string[];
}

/** Returns the code lengths of an optimal code under the limit. Only a weight of 0 gets length 0. */
export function computeLimitedLengths(weights: readonly number[], maxLength: number): number[] {
  const lengths = weights.map(() => 0);
  visitLeaves(buildOldestFirstTree(weights), (leaf, code) => {
    lengths[leaf.ch] = Math.max(code.length, 1);
  });
  const isTooDeep = lengths.some((length) => length > maxLength);
  return isTooDeep ? runPackageMerge(weights, maxLength) : lengths;
}

/** Works like `computeLimitedLengths`, for weights whose Huffman code is known to be too long. */
export function runPackageMerge(weights: ArrayLike<number>, maxLength: number): number[] {
  const leaves = createLeaves(weights).sort(byFrequency);
  const rounds = runRounds(new Float64Array(leaves.map((leaf) => leaf.frequency)), maxLength);

  // Work back from the last round. Each list is sorted, so its selected items are at the front, and
  // the selected leaves are the lightest ones.
  const timesSelected = new Uint32Array(leaves.length);
  let selectedItems = 2 * leaves.length - 2;
  for (const leafFlags of rounds.reverse()) {
    let selectedLeaves = 0;
    for (let index = 0; index < selectedItems; index++) selectedLeaves += leafFlags[index];
    for (let rank = 0; rank < selectedLeaves; rank++) timesSelected[rank]++;
    selectedItems = 2 * (selectedItems - selectedLeaves);
  }

  const lengths = new Array<number>(weights.length).fill(0);
  for (let rank = 0; rank < leaves.length; rank++) lengths[leaves[rank].ch] = timesSelected[rank];
  return lengths;
}

/** Returns a list of flags for each round: 1 where its item is a leaf, and 0 where it is a package. */
function runRounds(leafWeights: Float64Array, roundCount: number): Uint8Array[] {
  // The memory is allocated once, because each large array triggers a full garbage collection.
  // The rounds take turns to use the two halves of `weightMemory`.
  const maxItems = 2 * leafWeights.length;
  const weightMemory = new Float64Array(2 * maxItems);
  const flagMemory = new Uint8Array(roundCount * maxItems);
  const rounds: Uint8Array[] = [];
  let items = weightMemory.subarray(0, 0);
  for (let round = 0; round < roundCount; round++) {
    const start = (round % 2) * maxItems;
    const packageCount = items.length >> 1;
    const merged = weightMemory.subarray(start, start + leafWeights.length + packageCount);
    const leafFlags = flagMemory.subarray(round * maxItems);
    mergePackages(leafWeights, items, merged, leafFlags);
    rounds.push(leafFlags);
    items = merged;
  }
  return rounds;
}

/** Runs one round, and fills `merged` and `leafFlags`. All but `leafFlags` are sorted weights. */
function mergePackages(
  leaves: Float64Array,
  items: Float64Array,
  merged: Float64Array,
  leafFlags: Uint8Array,
): void {
  let nextLeaf = 0;
  let nextItem = 0;
  for (let index = 0; index < merged.length; index++) {
    const hasPair = nextItem + 1 < items.length;
    const packageWeight = hasPair ? items[nextItem] + items[nextItem + 1] : Infinity;
    if (nextLeaf < leaves.length && leaves[nextLeaf] <= packageWeight) {
      merged[index] = leaves[nextLeaf++];
      leafFlags[index] = 1;
    } else {
      merged[index] = packageWeight;
      nextItem += 2;
    }
  }
}
