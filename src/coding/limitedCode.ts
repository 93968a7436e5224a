// Deflate wants the best code whose lengths stay under a limit.

/** Pairs up `items` into packages, and merges those with the leaves. All are sorted weights. */
function packageAndMerge(leaves: readonly number[], items: readonly number[]): number[] {
  const merged: number[] = [];
  let leaf = 0;
  for (let pair = 0; pair + 1 < items.length; pair += 2) {
    const weight = items[pair] + items[pair + 1];
    while (leaf < leaves.length && leaves[leaf] <= weight) merged.push(leaves[leaf++]);
    merged.push(weight);
  }
  while (leaf < leaves.length) merged.push(leaves[leaf++]);
  return merged;
}

/**
 * By Larmore and Hirschberg's package-merge. After `limit` rounds, take the 2n - 2 lightest items
 * and unpack them: a leaf's code is as long as the number of times that it was taken.
 */
function depthsUnder(limit: number, leaves: readonly number[]): number[] {
  const depths = leaves.map(() => 0);
  const rounds = [leaves];
  while (rounds.length < limit) rounds.push(packageAndMerge(leaves, rounds[rounds.length - 1]));

  let taken = 2 * leaves.length - 2;
  for (const items of rounds.reverse()) {
    // Leaves go before packages of their weight, so an item of the next leaf's weight is that leaf.
    let leaf = 0;
    for (let item = 0; item < taken && leaf < leaves.length; item++) {
      if (items[item] === leaves[leaf]) depths[leaf++]++;
    }
    taken = 2 * (taken - leaf);
  }
  return depths;
}

/**
 * Huffman's algorithm needs no heap when the leaves are sorted, as joined nodes then come sorted
 * too.
 */
function huffmanDepths(leaves: readonly number[]): number[] {
  const nodes = leaves.slice();
  const parents = new Array<number>(2 * leaves.length);
  let leaf = 0;
  let joined = leaves.length;
  while (nodes.length < 2 * leaves.length - 1) {
    let weight = 0;
    for (let child = 0; child < 2; child++) {
      const isLeaf =
        leaf < leaves.length && (joined === nodes.length || nodes[leaf] <= nodes[joined]);
      const lightest = isLeaf ? leaf++ : joined++;
      weight += nodes[lightest];
      parents[lightest] = nodes.length;
    }
    nodes.push(weight);
  }
  // From the root down, each weight gives way to a depth.
  nodes[nodes.length - 1] = 0;
  for (let node = nodes.length - 2; node >= 0; node--) nodes[node] = nodes[parents[node]] + 1;
  return nodes;
}

/**
 * A count above its symbol, so that plain numbers can be sorted, which is several times quicker.
 */
const SYMBOLS = 512;
const keys = new Float64Array(SYMBOLS);

/** The optimal code lengths of at most `limit` bits. */
export function limitedLengths(counts: readonly number[], limit: number): number[] {
  let used = 0;
  const lengths = counts.slice();
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) keys[used++] = counts[symbol] * SYMBOLS + symbol;
  }
  const sorted = keys.subarray(0, used).sort();
  const leaves: number[] = [];
  for (let leaf = 0; leaf < used; leaf++) leaves.push(counts[sorted[leaf] & (SYMBOLS - 1)]);

  let depths = used === 1 ? [1] : huffmanDepths(leaves);
  if (depths[0] > limit) depths = depthsUnder(limit, leaves);
  for (let leaf = 0; leaf < used; leaf++) lengths[sorted[leaf] & (SYMBOLS - 1)] = depths[leaf];
  return lengths;
}
