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
 * The optimal code lengths of at most `limit` bits, by Larmore and Hirschberg's package-merge.
 * After `limit` rounds, take the 2n - 2 lightest items and unpack them: a leaf's code is as long
 * as the number of times that it was taken.
 */
export function limitedLengths(counts: readonly number[], limit: number): number[] {
  const lengths = counts.map(() => 0);
  const symbols = [...counts.keys()].filter((symbol) => counts[symbol] > 0);
  if (symbols.length === 1) return lengths.with(symbols[0], 1);
  symbols.sort((a, b) => counts[a] - counts[b]);

  const leaves = symbols.map((symbol) => counts[symbol]);
  const rounds = [leaves];
  while (rounds.length < limit) rounds.push(packageAndMerge(leaves, rounds[rounds.length - 1]));

  let taken = 2 * leaves.length - 2;
  for (const items of rounds.reverse()) {
    // Leaves go before packages of their weight, so an item of the next leaf's weight is that leaf.
    let leaf = 0;
    for (let item = 0; item < taken && leaf < leaves.length; item++) {
      if (items[item] === leaves[leaf]) lengths[symbols[leaf++]]++;
    }
    taken = 2 * (taken - leaf);
  }
  return lengths;
}
