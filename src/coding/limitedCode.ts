// Deflate wants the best code whose lengths stay under a limit, in a form that its lengths fix.

import type { CodeTable } from './codeTable';

/**
 * The optimal code lengths of at most `limit` bits, by Larmore and Hirschberg's package-merge.
 * Each round pairs up the round before into packages, and merges those with the leaves by weight.
 * Take the 2n - 2 lightest items of the last round and unpack them: a leaf's code is as long as
 * the number of times that it was taken.
 */
export function limitedLengths(counts: readonly number[], limit: number): Uint8Array {
  const lengths = new Uint8Array(counts.length);
  const symbols: number[] = [];
  for (let symbol = 0; symbol < counts.length; symbol++) {
    if (counts[symbol] > 0) symbols.push(symbol);
  }
  if (symbols.length === 1) lengths[symbols[0]] = 1;
  symbols.sort((a, b) => counts[a] - counts[b]);

  const leaves = Float64Array.from([...symbols.map((symbol) => counts[symbol]), Infinity]);
  const width = 2 * symbols.length;
  /** For each round and n: how many of its n lightest items are leaves. */
  const leavesAmong = new Uint16Array(limit * width);
  let before = new Float64Array(2 * width).fill(Infinity);
  let items = before.slice();
  for (let round = 0; round < limit; round++) {
    for (let item = 0, leaf = 0, pair = 0; item < width - 2; item++) {
      const packaged = before[pair] + before[pair + 1];
      if (leaf < symbols.length && leaves[leaf] <= packaged) {
        items[item] = leaves[leaf++];
      } else {
        items[item] = packaged;
        pair += 2;
      }
      leavesAmong[round * width + item + 1] = leaf;
    }
    [before, items] = [items, before];
  }

  for (let round = limit - 1, taken = width - 2; taken > 0; round--) {
    const takenLeaves = leavesAmong[round * width + taken];
    for (let leaf = 0; leaf < takenLeaves; leaf++) lengths[symbols[leaf]]++;
    taken = 2 * (taken - takenLeaves);
  }
  return lengths;
}

/** The canonical code: shorter codes come first, and those of one length count up by symbol. */
export function canonicalCodes(lengths: Uint8Array): CodeTable {
  const codes = new Array<string | undefined>(lengths.length).fill(undefined);
  const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
  // The leading 1 keeps the code's own leading zeros in the text.
  for (let length = 1, next = 0b10; length <= longest; length++, next <<= 1) {
    for (let symbol = 0; symbol < lengths.length; symbol++) {
      if (lengths[symbol] === length) codes[symbol] = (next++).toString(2).slice(1);
    }
  }
  return codes;
}
