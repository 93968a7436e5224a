// Another ECE 368 design: the symbols from most to least frequent, then fixed codes by rank
// (00, 01, 100, 101, 1100, 1101…), then the end marker's code. This is not Huffman's code.

import { Fault } from '../coding/Fault';
import { byFrequency, leavesFor } from '../coding/forest';
import { isLeaf, join, type Leaf, postOrder, type Tree } from '../coding/tree';
import { hex } from '../coding/words';
import { type Contents, type CourseFormat, cutInside, type Header } from './Format';

const END = 0x80;
const END_MARKER: Leaf = { ch: END, frequency: 1, role: 'end marker' };
/** A last symbol with no partner leaves one code free. Reading it stops decoding, as damage. */
const UNUSED: Leaf = { ch: END, frequency: 0, role: 'unused' };

/** A 0 picks the first pair, and a 1 moves on to the rest. The last pair needs no 0. */
function chain(ranked: readonly Leaf[], start: number = 0): Tree {
  const pair = join(ranked[start], ranked[start + 1] ?? UNUSED);
  return start + 2 >= ranked.length ? pair : join(pair, chain(ranked, start + 2));
}

function writeHeader({ tree }: Contents): Uint8Array {
  const ranked = postOrder(tree).filter((node) => isLeaf(node) && node !== UNUSED);
  return Uint8Array.from([ranked.length + 1, ...ranked.map((leaf) => leaf.ch)]);
}

const badSymbols = (why: string): Fault =>
  new Fault('BAD_HEADER', `has a bad list of symbols: ${why}`);

function readHeader(bytes: Uint8Array): Header | Fault {
  if (bytes.length === 0) return cutInside('header', bytes);
  const length = bytes[0];
  if (length < 2 || length > END + 2) return badSymbols(`its length is given as ${length}`);

  const symbols = [...bytes.subarray(1, length)];
  for (const [rank, symbol] of symbols.entries()) {
    if (symbol > END) return badSymbols(`${hex(symbol)} is not ASCII`);
    if (symbols.indexOf(symbol) < rank) return badSymbols(`${hex(symbol)} is in it twice`);
  }
  if (bytes.length < length) return cutInside('header', bytes);
  if (!symbols.includes(END)) return badSymbols('the end marker is missing');

  const tree = chain(symbols.map((ch) => (ch === END ? END_MARKER : { ch, frequency: 0 })));
  // For empty input the original program writes no code at all.
  return { length, tree, size: symbols.length === 1 ? 0 : Infinity };
}

export const ece368Rank: CourseFormat = {
  name: 'ece368-rank',
  bitOrder: 'high-first',
  alphabet: 128,
  sizeLimit: Infinity,
  endMarker: END,
  spareBytes: 1,
  // Sorting is stable, so ties stay in byte order.
  buildTree: (counts) =>
    chain([...leavesFor(counts), END_MARKER].sort((a, b) => byFrequency(b, a))),
  writeHeader,
  readHeader,
  resembles(bytes): boolean {
    const header = readHeader(bytes);
    return !(header instanceof Fault) || (header.code === 'TRUNCATED' && bytes.includes(END, 1));
  },
};
