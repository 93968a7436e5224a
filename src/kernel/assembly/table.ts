// Why it is fast: one look-up of the next few bits gives up to three decoded bytes, how far to move
// on, and their share of the count check. The table is sized to the work, and at its largest it
// takes 64 KiB. Bits are always read low bit first.
//
// An entry is a u64. From its low end: three bytes; 6 bits for the bits used and 2 for the bytes
// given; then 32 bits of weight. A code that is too long, or a leaf that stops decoding, has an
// entry of zeros. That stalls its lane, which then walks on down the tree.

import { LEAF, REACHED, ROOT, SINGLES, STOP, TREE, TRIPLES } from './memory';

export const WIDEST: u32 = 13;

/** Picks an entry's offset out of bits that have been shifted left by 3. */
export let offsetMask: u32 = 0;

/**
 * A well-mixed number for each byte. Bytes that add up to the header's counts have the same total
 * weight as those counts. Bytes that don't, have it by a chance of about one in 2^32.
 */
export function weightOf(byte: u32): u32 {
  let weight = (byte + 1) * 0x9e3779b1;
  weight = (weight ^ (weight >> 15)) * 0x85ebca77;
  weight = (weight ^ (weight >> 13)) * 0xc2b2ae3d;
  return weight ^ (weight >> 16);
}

export function childOf(node: u32, bit: u32): u32 {
  return load<u16>((2 * node + bit) << 1, TREE);
}

export function bitsUsed(entry: u64): u32 {
  return (<u32>entry >> 24) & 63;
}

/** Gives each leaf below `node` to every entry that begins with its code. */
function fillSingles(node: u32, code: u32, length: u32, width: u32): void {
  if (node < LEAF && length < width) {
    fillSingles(childOf(node, 0), code, length + 1, width);
    fillSingles(childOf(node, 1), code | (1 << length), length + 1, width);
    return;
  }
  const byte = node - LEAF;
  const entry: u64 = byte < STOP ? byte | ((length + 64) << 24) | ((<u64>weightOf(byte)) << 32) : 0;
  for (let at = code << 3; at < 8 << width; at += 8 << length) {
    store<u64>(at, entry, SINGLES);
    if (entry === 0) store<u32>(at >> 1, node | (length << 16), REACHED);
  }
}

function single(bits: u32): u64 {
  return load<u64>(bits << 3, SINGLES);
}

/** Builds the tables of `width` bits for the tree at TREE. Entries are joined by adding them. */
export function buildTables(width: u32): void {
  offsetMask = (8 << width) - 8;
  fillSingles(ROOT, 0, 0, width);
  for (let bits: u32 = 0; bits < 1 << width; bits++) {
    const first = single(bits);
    const second = single(bits >> bitsUsed(first));
    const twoCodes = bitsUsed(first) + bitsUsed(second);
    const third = single(bits >> twoCodes);
    // An entry of zeros is followed by itself, so it adds nothing and lets nothing follow.
    const withSecond = first + second + (second & 0xff) * 0xff;
    const withThird = withSecond + third + (third & 0xff) * 0xffff;
    const entry = select(
      withThird,
      select(withSecond, first, twoCodes <= width),
      twoCodes + bitsUsed(third) <= width,
    );
    store<u64>(bits << 3, entry, TRIPLES);
  }
}
