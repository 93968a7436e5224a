// The tree of a HuffmanCode, and the textbook decoder that walks down it. The faster decoders build
// their tables from this tree, and leave long codes and errors to it.

import { badTableError, type CodeSymbol, formatValue } from '../codes/symbolTable';
import type { BitOrder } from '../huffman/BitWriter';
import { formatNumber } from '../util/formatting';
import { HuffmanError } from '../util/HuffmanError';

/** An error message shows at most this many bits. */
const MAX_QUOTED_BITS = 40;

/** Returns how far the bit at `position` is from the low end of its byte. */
export const getBitShift = (position: number, order: BitOrder): number =>
  order === 'high-first' ? ~position & 7 : position & 7;

export const getBit = (bytes: Uint8Array, position: number, order: BitOrder): number =>
  (bytes[Math.floor(position / 8)] >> getBitShift(position, order)) & 1;

function quoteBits(bytes: Uint8Array, start: number, end: number, order: BitOrder): string {
  const length = Math.min(end - start, MAX_QUOTED_BITS);
  const bits = Array.from({ length }, (_, index) => getBit(bytes, start + index, order));
  return `"${bits.join('')}${length < end - start ? '…' : ''}"`;
}

/**
 * The tree is stored in one array, because objects would be too costly for a million symbols.
 * The root is node 0, and the children of node n are in the slots 2n and 2n + 1. A slot holds:
 *
 * - a positive number, for the internal node with that number;
 * - a negative number, ~i, for the leaf of the symbol with index i;
 * - 0, if no code leads there.
 */
export class Trie {
  slots: Int32Array;
  /** The number of internal nodes. */
  nodeCount = 1;
  /** The bit position after the code that `readSymbol` last read. */
  nextPosition = 0;

  /** Throws if one code is a prefix of another. */
  constructor(
    private readonly symbols: readonly CodeSymbol[],
    codes: readonly string[],
  ) {
    this.slots = new Int32Array(2 * codes.length + 2);
    const formatEntry = (index: number): string =>
      `${formatValue(symbols[index])} (${codes[index]})`;
    for (let index = 0; index < codes.length; index++) {
      const other = this.addCode(codes[index], index);
      if (other === undefined) continue;
      const pair = codes[other].length <= codes[index].length ? [other, index] : [index, other];
      throw badTableError(`not a prefix code: ${pair.map(formatEntry).join(' is a prefix of ')}`);
    }
  }

  /** Returns the symbol whose code is at bit `start`. The code must not run past bit `end`. */
  readSymbol(bytes: Uint8Array, start: number, end: number, order: BitOrder): CodeSymbol {
    const { slots } = this;
    // This is `getBit`, with the test of the order moved out of the loop.
    const firstShift = order === 'high-first' ? 7 : 0;
    let position = start;
    let node = 0;
    do {
      if (position === end)
        throw new HuffmanError(
          'TRUNCATED',
          start === end
            ? `the input ends at bit ${formatNumber(end)}, where a code should start`
            : `incomplete code at the end: ${quoteBits(bytes, start, end, order)} is left over at bit ${formatNumber(start)}`,
        );
      node =
        slots[2 * node + ((bytes[Math.floor(position / 8)] >> ((position & 7) ^ firstShift)) & 1)];
      position++;
    } while (node > 0);
    if (node === 0)
      throw new HuffmanError(
        'CORRUPT',
        `invalid code at bit ${formatNumber(start)}: no code starts with ${quoteBits(bytes, start, position, order)}`,
      );
    this.nextPosition = position;
    return this.symbols[~node];
  }

  /** Adds a symbol's code. On a prefix conflict, returns the index of the other symbol instead. */
  private addCode(code: string, symbolIndex: number): number | undefined {
    // The low bit of the character "0" is 0, and that of "1" is 1.
    let slot = code.charCodeAt(0) & 1;
    for (let depth = 1; depth < code.length && this.slots[slot] >= 0; depth++) {
      if (this.slots[slot] === 0) this.allocateNode(slot);
      slot = 2 * this.slots[slot] + (code.charCodeAt(depth) & 1);
    }
    // If the slot is in use, then any leaf at it or below it conflicts with the new code.
    let node = this.slots[slot];
    while (node > 0) node = this.slots[2 * node] || this.slots[2 * node + 1];
    if (node < 0) return ~node;
    this.slots[slot] = ~symbolIndex;
    return undefined;
  }

  private allocateNode(slot: number): void {
    if (2 * this.nodeCount === this.slots.length) {
      const larger = new Int32Array(2 * this.slots.length);
      larger.set(this.slots);
      this.slots = larger;
    }
    this.slots[slot] = this.nodeCount++;
  }
}
