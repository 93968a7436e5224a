// This folder builds on the basic algorithm in `src/huffman`. It adds other rules for breaking ties
// (`ties.ts`), codes with a length limit (`lengthLimited.ts`) and, in this file, canonical codes.
//
// A canonical code is determined by its code lengths, so a file needs to store only those.
// Shorter codes come first, and codes of equal length count up in symbol order:
//
//     symbol   a    b   c     d
//     length   2    1   3     3
//     code     10   0   110   111

import { type InternalNode, isLeaf, joinTrees, type Tree } from '../huffman/tree';

/** The longest code that `buildCanonicalTree` accepts. It is the limit in gzip. */
const MAX_CANONICAL_DEPTH = 15;

/**
 * Returns the first code of this length to the right of `previous` in the tree, or undefined if
 * there is none. The next code of length 4 after "011" is "1000", and after "" it is "0000".
 */
export function findNextCode(previous: string, length: number): string | undefined {
  if (previous === '') return '0'.repeat(length);
  const lastZero = previous.lastIndexOf('0');
  if (lastZero < 0 || lastZero >= length) return undefined;
  return `${previous.slice(0, lastZero)}1`.padEnd(length, '0');
}

/**
 * Returns each symbol's canonical code. A symbol gets no code if its length is 0, or if the lengths
 * are over-subscribed, which means that the earlier codes have used up every bit pattern.
 */
export function assignCanonicalCodes(lengths: readonly number[]): (string | undefined)[] {
  const codes = new Array<string | undefined>(lengths.length).fill(undefined);
  const symbols = [...lengths.keys()].filter((symbol) => lengths[symbol] > 0);
  symbols.sort((a, b) => lengths[a] - lengths[b]);
  let code: string | undefined = '';
  for (const symbol of symbols) {
    code = findNextCode(code, lengths[symbol]);
    if (code === undefined) break;
    codes[symbol] = code;
  }
  return codes;
}

/** Returns the canonical code's tree, or undefined if the code is incomplete or over-subscribed. */
export function buildCanonicalTree(lengths: Uint8Array): InternalNode | undefined {
  const leavesByDepth: Tree[][] = new Array(MAX_CANONICAL_DEPTH + 1);
  for (let symbol = 0; symbol < lengths.length; symbol++) {
    if (lengths[symbol] === 0) continue;
    leavesByDepth[lengths[symbol]] ??= [];
    leavesByDepth[lengths[symbol]].push({ ch: symbol, frequency: 0 });
  }
  // Build from the bottom up. Each level has its own leaves on the left, and then a parent for each
  // pair of nodes on the level below.
  let children: Tree[] = [];
  for (let depth = MAX_CANONICAL_DEPTH; depth >= 0; depth--) {
    if (children.length % 2 === 1) return undefined;
    const level = leavesByDepth[depth] ?? [];
    for (let index = 0; index < children.length; index += 2)
      level.push(joinTrees(children[index], children[index + 1]));
    children = level;
  }
  const root = children[0];
  return children.length === 1 && !isLeaf(root) ? root : undefined;
}
