// A table that decodes a whole code in two lookups, instead of one step for each bit. The first 10
// bits of the input select a link to a subtable, and the bits after them select an entry there.
// A subtable is only as wide as its longest code needs, so a short code has one with a single entry.
//
// All the tables share one array, which starts with the 1,024 links.
//
//     a link      (the subtable's offset << 5) | its width in bits
//     an entry    (the symbol's id << 5) | its code's length, or 0 for an invalid or very long code
//
// JavaScript uses only the low 5 bits of a shift count, so shifting by a link shifts by its width.

import type { BitOrder } from '../huffman/BitWriter';
import type { Trie } from './Trie';

const ROOT_BITS = 10;
/** Four bytes hold at least this many unread bits, wherever in the first byte they start. */
export const MAX_LOOKUP_BITS = 25;
/** A subtable has at most this many entries for each of its codes, which bounds the memory. */
const MAX_ENTRIES_PER_CODE = 64;

/** Returns the entry for `bits`, whose highest bit is the first bit of the code. */
export function lookUpHighFirst(table: Int32Array, bits: number): number {
  const link = table[bits >>> (32 - ROOT_BITS)];
  // This shifts by 1 and then by 31 - width, because JavaScript can't shift by 32.
  return table[(link >> 5) + (((bits << ROOT_BITS) >>> 1) >>> (31 - link))];
}

/** Returns the entry for `bits`, whose lowest bit is the first bit of the code. */
export function lookUpLowFirst(table: Int32Array, bits: number): number {
  const link = table[bits & ((1 << ROOT_BITS) - 1)];
  return table[(link >> 5) + ((bits >>> ROOT_BITS) & ((1 << link) - 1))];
}

/**
 * A way down the tree. It has `length` bits, and ends at `node`, which is a slot's value in the
 * Trie.
 */
interface Path {
  readonly node: number;
  readonly bits: number;
  readonly length: number;
}

/** Lists the paths from the node `top` that end at a leaf, or else have `maxLength` bits. */
function listPaths(slots: Int32Array, top: number, maxLength: number, order: BitOrder): Path[] {
  const paths: Path[] = [];
  function visit(node: number, bits: number, length: number): void {
    if (node < 0 || length === maxLength) {
      paths.push({ node, bits, length });
      return;
    }
    for (let bit = 0; bit < 2; bit++) {
      const child = slots[2 * node + bit];
      const childBits = order === 'high-first' ? (bits << 1) | bit : bits | (bit << length);
      if (child !== 0) visit(child, childBits, length + 1);
    }
  }
  visit(top, 0, 0);
  return paths;
}

/** `getId` converts a symbol's index to the number that the table holds for it. */
export function buildLookupTable(
  { slots }: Trie,
  order: BitOrder,
  getId: (index: number) => number,
): Int32Array {
  // Bits that start no code keep this link, to the empty entry that follows the links.
  const table = new Array<number>(1 << ROOT_BITS).fill((1 << ROOT_BITS) << 5);
  table.push(0);

  /** In the table of `width` bits at `offset`, sets every index that starts with the path's bits. */
  function fill(offset: number, width: number, { bits, length }: Path, value: number): void {
    const restBits = width - length;
    for (let rest = 0; rest < 1 << restBits; rest++) {
      const index = order === 'high-first' ? (bits << restBits) | rest : bits | (rest << length);
      table[offset + index] = value;
    }
  }

  for (const start of listPaths(slots, 0, ROOT_BITS, order)) {
    const paths = listPaths(slots, start.node, MAX_LOOKUP_BITS - ROOT_BITS, order);
    const longest = paths.reduce((max, { length }) => Math.max(max, length), 0);
    const width = Math.min(longest, Math.floor(Math.log2(MAX_ENTRIES_PER_CODE * paths.length)));
    const offset = table.length;
    fill(0, ROOT_BITS, start, (offset << 5) | width);
    for (let index = 0; index < 1 << width; index++) table.push(0);
    for (const path of paths) {
      if (path.node < 0 && path.length <= width)
        fill(offset, width, path, (getId(~path.node) << 5) | (start.length + path.length));
    }
  }
  return new Int32Array(table);
}
