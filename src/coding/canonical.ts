// A canonical code is fixed by its lengths: shorter codes come first, and those of one length
// count up by symbol. So deflate stores only the lengths.

import type { CodeTable } from './codeTable';
import { isLeaf, type Joined, join, type Tree } from './tree';

/** Codes as text, by their value behind a leading 1. Spelling them is most of a short call. */
const spellings = new Map<number, string>();

function spelled(marked: number): string {
  let code = spellings.get(marked);
  if (code === undefined) {
    code = marked.toString(2).slice(1);
    spellings.set(marked, code);
  }
  return code;
}

const LONGEST = 15;

export function canonicalCodes(lengths: readonly number[]): CodeTable {
  const codesOfLength = new Array<number>(LONGEST + 1).fill(0);
  for (let symbol = 0; symbol < lengths.length; symbol++) codesOfLength[lengths[symbol]]++;
  // A leading 1 keeps the code's own leading zeros.
  const next = [0, 0b10];
  for (let length = 1; length < LONGEST; length++) {
    next.push(2 * (next[length] + codesOfLength[length]));
  }
  return lengths.map((length) => (length ? spelled(next[length]++) : undefined));
}

/** The tree of that code, or undefined if the lengths leave a gap in it or don't fit. */
export function canonicalTree(lengths: Uint8Array): Joined | undefined {
  const leavesAt: Tree[][] = new Array(LONGEST + 1);
  for (let ch = 0; ch < lengths.length; ch++) {
    if (lengths[ch] === 0) continue;
    leavesAt[lengths[ch]] ??= [];
    leavesAt[lengths[ch]].push({ ch, frequency: 0 });
  }
  let level: Tree[] = [];
  for (let depth = LONGEST; depth >= 0; depth--) {
    if (level.length % 2 === 1) return undefined;
    const above = leavesAt[depth] ?? [];
    for (let at = 0; at < level.length; at += 2) above.push(join(level[at], level[at + 1]));
    level = above;
  }
  return level.length === 1 && !isLeaf(level[0]) ? level[0] : undefined;
}
