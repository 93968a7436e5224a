// Why it is fast: a step answers "from this node, where do these bits lead, and which leaves do
// they pass?" for a whole byte of input at once. So decoding never shifts or counts bits, and a
// long code costs no more than short ones that fill the same bytes.
//
// The steps of one bit are the tree itself. Two of those make a step of two bits, and so on up.

import { LEAF, ROOT, STEP_ENDS, STEP_YIELDS, TREE } from './memory';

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

/** The step from `node` on `width` bits. Each width has a table, and that for 8 comes first. */
export function stepFrom(node: u32, bits: u32, width: u32): u32 {
  const firstOfWidth = width === 8 ? 0 : 0x10000 + (256 << width);
  return firstOfWidth + (node << width) + bits;
}

/** The node that a step ends at. */
export function endOf(step: u32): u32 {
  return load<u8>(step, STEP_ENDS);
}

/** Up to eight decoded bytes, the first lowest. */
export function bytesOf(step: u32): u64 {
  return load<u64>(step << 4, STEP_YIELDS);
}

/** A tally is a number of bytes below their weight, so that one addition keeps track of both. */
export function tallyOf(step: u32): u64 {
  return load<u64>(step << 4, STEP_YIELDS + 8);
}

/** A step's yield is its bytes and its tally. */
function define(step: u32, end: u32, itsYield: v128): void {
  store<u8>(step, end, STEP_ENDS);
  v128.store(step << 4, itsYield, STEP_YIELDS);
}

/** Builds the steps of up to `widest` bits, for a tree with so many joined nodes. */
export function buildSteps(nodes: u32, widest: u32, highFirst: bool): void {
  for (let branch: u32 = 0; branch < 2 * nodes; branch++) {
    const step = stepFrom(branch >> 1, branch & 1, 1);
    const child = <u32>load<u16>(branch << 1, TREE);
    if (child < LEAF) define(step, child, i64x2.splat(0));
    else define(step, ROOT, i32x4(child - LEAF, 0, 1, weightOf(child - LEAF)));
  }
  for (let width: u32 = 1; width < widest; width *= 2) {
    for (let node: u32 = 0; node < nodes; node++) pairSteps(node, width, highFirst);
  }
}

/** Defines each step from `node` of twice `width` bits, as one step and then another. */
function pairSteps(node: u32, width: u32, highFirst: bool): void {
  const paths: u32 = 1 << width;
  const headGap = highFirst ? paths : 1;
  const tailGap = highFirst ? 1 : paths;
  for (let head: u32 = 0; head < paths; head++) {
    const first = stepFrom(node, head, width);
    const firstYield = v128.load(first << 4, STEP_YIELDS);
    const placesAfterFirst = placesAfter(<u8>tallyOf(first));
    let pair = stepFrom(node, head * headGap, 2 * width);
    let second = stepFrom(endOf(first), 0, width);
    for (const last = second + paths; second < last; second++, pair += tailGap) {
      const secondYield = i8x16.swizzle(v128.load(second << 4, STEP_YIELDS), placesAfterFirst);
      define(pair, endOf(second), i64x2.add(firstYield, secondYield));
    }
  }
}

/** Moves a yield's bytes up by `count` places, with zeros below them, and leaves its tally be. */
function placesAfter(count: u8): v128 {
  const places = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  return i8x16.sub(places, i64x2.replace_lane(i8x16.splat(count), 1, 0));
}
