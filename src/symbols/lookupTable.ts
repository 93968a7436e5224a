// A table that decodes a whole code in two lookups, instead of one step for each bit. The first 10
// bits of the input select a subtable, and the bits after them select an entry in that subtable.
// A subtable is only as wide as its longest code needs, so a short code has one with a single entry.
//
// All the tables share one array. The first 1,024 entries are `(subtable's offset << 5) | its width`.
// The others are `(symbol's id << 5) | its code's length`, or 0 for an invalid or very long code.

import type { BitOrder } from '../huffman/BitWriter';
import type { Trie } from './Trie';

const ROOT_BITS = 10;
/** Four bytes hold at least this many unread bits, wherever in the first byte they start. */
export const MAX_LOOKUP_BITS = 25;

/** Returns the entry for `bits`, whose highest bit is the first bit of the code. */
export function lookUpHighFirst(table: Int32Array, bits: number): number {
  const link = table[bits >>> (32 - ROOT_BITS)];
  // This shifts by 32 - width, in two steps because JavaScript can't shift by 32.
  return table[(link >> 5) + (((bits << ROOT_BITS) >>> 1) >>> ~link)];
}

/** Returns the entry for `bits`, whose lowest bit is the first bit of the code. */
export function lookUpLowFirst(table: Int32Array, bits: number): number {
  const link = table[bits & ((1 << ROOT_BITS) - 1)];
  return table[(link >> 5) + ((bits >>> ROOT_BITS) & ~(-1 << link))];
}

/** Returns the entry for a path of `depth` bits that ends at `node`. */
type CreateEntry = (node: number, depth: number) => number;

/** `getId` converts a symbol's index to the number that the table holds for it. */
export function buildLookupTable(
  { slots, nodeCount }: Trie,
  order: BitOrder,
  getId: (index: number) => number,
): Int32Array {
  // This limit keeps the table's size in proportion to the tree's.
  const maxLength = Math.min(MAX_LOOKUP_BITS, ROOT_BITS + Math.floor(Math.log2(nodeCount)));
  // A path that leads to no code keeps this first link, to the empty entry that follows the links.
  const table = new Array<number>(1 << ROOT_BITS).fill(1 << (ROOT_BITS + 5));
  table.push(0);

  const createLeafEntry: CreateEntry = (node, length) =>
    node < 0 ? (getId(~node) << 5) | length : 0;

  /** Returns the depth of the deepest leaf below a slot of the tree, up to `limit`. */
  function findHeight(node: number, limit: number): number {
    if (node <= 0 || limit === 0) return 0;
    const left = findHeight(slots[2 * node], limit - 1);
    return 1 + Math.max(left, findHeight(slots[2 * node + 1], limit - 1));
  }

  /** Fills a table of `width` bits at `offset`, from the paths that start at the tree's node `top`. */
  function fillTable(offset: number, width: number, top: number, createEntry: CreateEntry): void {
    function visitChildren(node: number, path: number, depth: number): void {
      for (let bit = 0; bit < 2; bit++) {
        const child = slots[2 * node + bit];
        const index = path | (bit << (order === 'high-first' ? width - depth : depth - 1));
        if (child > 0 && depth < width) {
          visitChildren(child, index, depth + 1);
        } else if (child !== 0) {
          // Any bits may follow the path.
          const entry = createEntry(child, depth);
          const shift = order === 'high-first' ? 0 : depth;
          for (let rest = 0; rest < 1 << (width - depth); rest++)
            table[offset + index + (rest << shift)] = entry;
        }
      }
    }
    visitChildren(top, 0, 1);
  }

  fillTable(0, ROOT_BITS, 0, (node, depth) => {
    const offset = table.length;
    const width = findHeight(node, maxLength - ROOT_BITS);
    for (let index = 0; index < 1 << width; index++) table.push(createLeafEntry(node, depth));
    if (width > 0)
      fillTable(offset, width, node, (leaf, rest) => createLeafEntry(leaf, depth + rest));
    return (offset << 5) | width;
  });
  return new Int32Array(table);
}
