// Why it is fast: the table answers "what do these next bits decode to?" with up to four bytes
// at once. It is only as wide as the job repays, because building it takes time too.

import { ENTRY_BITS, ENTRY_BYTES, ENTRY_TALLIES, LEAF, ROOT, TREE } from './memory';

const MOST_BYTES: u32 = 4;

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

/** A tally is a number of bytes below their weight, so that one addition keeps track of both. */
export function tallyOf(byte: u32): u64 {
  return ((<u64>weightOf(byte)) << 32) | 1;
}

export function childOf(node: u32, bit: u32): u32 {
  return load<u16>((node << 2) | (bit << 1), TREE);
}

export function buildDecodingTable(tableBits: u32): void {
  fill(tableBits, 0, 0, ROOT, 0, 0, 0);
}

/**
 * Fills each entry whose index begins with the `depth` bits of `path`. Those bits lead to `node`,
 * and the first `used` of them have decoded to `bytes`. An entry that begins with a code longer
 * than the table uses no bits, and holds the node that it reached in place of bytes.
 */
function fill(
  tableBits: u32,
  path: u32,
  depth: u32,
  node: u32,
  used: u32,
  bytes: u32,
  tally: u64,
): void {
  if (depth === tableBits || <u32>tally === MOST_BYTES) {
    for (let index = path; index < (<u32>1) << tableBits; index += 1 << depth) {
      store<u8>(index, used, ENTRY_BITS);
      store<u32>(index << 2, used > 0 ? bytes : node, ENTRY_BYTES);
      store<u64>(index << 3, tally, ENTRY_TALLIES);
    }
    return;
  }
  for (let bit: u32 = 0; bit < 2; bit++) {
    const longerPath = path | (bit << depth);
    const child = childOf(node, bit);
    if (child < LEAF) {
      fill(tableBits, longerPath, depth + 1, child, used, bytes, tally);
    } else {
      const byte = child - LEAF;
      const moreBytes = bytes | (byte << (8 * <u32>tally));
      fill(tableBits, longerPath, depth + 1, ROOT, depth + 1, moreBytes, tally + tallyOf(byte));
    }
  }
}
