// Huffman's algorithm, in two versions. `computeCodeLengths` finds only the code lengths, which is
// all that gzip needs. `buildCs246Tree` builds the exact tree of cs246, the default format.
//
// Why it is fast: there is no heap, and nothing is allocated. Both use the two-queue method. The
// leaves are sorted once, and form one queue. Internal nodes are created in order of weight, and form
// the other. So the lightest node is always at the front of one of the two queues.
//
// A sort key is `(count << 9) | symbol`. Comparing two keys compares the counts, and then the symbols.

import { hashByte } from './decodeTable';
import {
  CODE_LENGTHS,
  CODE_WORDS,
  CODED_BYTES,
  COUNTS,
  getChild,
  getU32,
  KEYS,
  LEAF,
  NODES,
  ROOT,
  setU32,
  TREE,
  WEIGHTS,
} from './memory';

/**
 * Sorts the used symbols into KEYS, and returns how many. `counts` is an array's address. A key's
 * place is the number of smaller keys. For so few keys, counting those is faster than any sort that
 * branches.
 */
function sortLeaves(counts: u32, symbolCount: u32): u32 {
  // List the keys in NODES. The key of an unused symbol is overwritten by the next one.
  let leafCount: u32 = 0;
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    setU32(NODES, leafCount, (getU32(counts, symbol) << 9) | symbol);
    leafCount += <u32>(getU32(counts, symbol) > 0);
  }
  v128.store(leafCount << 2, i32x4.splat(i32.MAX_VALUE), NODES);

  for (let leaf: u32 = 0; leaf < leafCount; leaf++) {
    const key = i32x4.splat(getU32(NODES, leaf));
    // A comparison gives -1 for true, so subtracting it adds 1.
    let smaller = i32x4.splat(0);
    for (let offset: u32 = 0; offset < leafCount << 2; offset += 16) {
      smaller = i32x4.sub(smaller, i32x4.lt_s(v128.load(offset, NODES), key));
    }
    // Add up the four elements.
    smaller = i32x4.add(smaller, v128.shuffle<u32>(smaller, smaller, 2, 3, 0, 1));
    const rank = i32x4.extract_lane(smaller, 0) + i32x4.extract_lane(smaller, 1);
    setU32(KEYS, rank, getU32(NODES, leaf));
  }
  return leafCount;
}

/**
 * Replaces each weight in WEIGHTS with the length of its Huffman code. If a code would be longer
 * than `maxLength`, it leaves WEIGHTS unchanged and returns false.
 */
export function computeCodeLengths(symbolCount: u32, maxLength: u32): bool {
  // NODES holds the sorted leaves, and then the internal nodes. Each element is first the node's
  // weight, then the index of its parent, and finally its depth.
  const leafCount = sortLeaves(WEIGHTS, symbolCount);
  for (let leaf: u32 = 0; leaf < leafCount; leaf++) setU32(NODES, leaf, getU32(KEYS, leaf) >> 9);

  let nextLeaf: u32 = 0;
  let nextInternal = leafCount;
  for (let parent = leafCount; parent < 2 * leafCount - 1; parent++) {
    let weight: u32 = 0;
    for (let child = 0; child < 2; child++) {
      const isLeaf =
        nextLeaf < leafCount &&
        (nextInternal === parent || getU32(NODES, nextLeaf) <= getU32(NODES, nextInternal));
      const lightest = isLeaf ? nextLeaf++ : nextInternal++;
      weight += getU32(NODES, lightest);
      setU32(NODES, lightest, parent);
    }
    setU32(NODES, parent, weight);
  }

  // The last node is the root, and every other node is one deeper than its parent. A single leaf
  // gets a code of one bit.
  setU32(NODES, 2 * leafCount - 2, leafCount === 1 ? 1 : 0);
  for (let node = <i32>(2 * leafCount - 3); node >= 0; node--) {
    setU32(NODES, node, getU32(NODES, getU32(NODES, node)) + 1);
  }

  // The lightest leaf is the deepest.
  if (getU32(NODES, 0) > maxLength) return false;
  for (let leaf: u32 = 0; leaf < leafCount; leaf++) {
    setU32(WEIGHTS, getU32(KEYS, leaf) & 511, getU32(NODES, leaf));
  }
  return true;
}

/** Set in a leaf's key, this bit sorts the leaf after the internal nodes that have the same count. */
const LEAF_KEY_BIT: u32 = 256;
/** If the counts add up to less than this, each fits in a key, and no code exceeds 32 bits. */
const TOTAL_COUNT_LIMIT: u64 = 1 << 21;

/** `buildCs246Tree` sets these to the sum of the counts, and to the sum of count × hashByte(byte). */
export let totalCount: u32 = 0;
export let expectedHashSum: u32 = 0;

/**
 * Builds TREE from COUNTS, and returns the size of the encoded input in bits. Returns 0 if the
 * counts are too large, or if there are fewer than two leaves.
 *
 * When counts tie, cs246 takes the internal nodes first, newest first, and then the leaves in byte
 * order. Internal nodes are numbered downwards, ending with the root at 0, so their keys sort that way.
 */
export function buildCs246Tree(alphabetSize: u32): u32 {
  let sum: u64 = 0;
  expectedHashSum = 0;
  for (let byte: u32 = 0; byte < alphabetSize; byte++) {
    sum += getU32(COUNTS, byte);
    expectedHashSum += getU32(COUNTS, byte) * hashByte(byte);
  }
  if (sum >= TOTAL_COUNT_LIMIT) return 0;
  totalCount = <u32>sum;

  // KEYS is the queue of leaves. NODES, from `head` to `tail`, is the queue of internal nodes' keys.
  const leafCount = sortLeaves(COUNTS, alphabetSize);
  let payloadBits: u32 = 0;
  let nextLeaf: u32 = 0;
  let head: u32 = 0;
  for (let tail: u32 = 0; tail + 1 < leafCount; tail++) {
    const node = leafCount - 2 - tail;
    let count: u32 = 0;
    for (let child: u32 = 0; child < 2; child++) {
      const isLeaf =
        nextLeaf < leafCount &&
        (head === tail || (getU32(KEYS, nextLeaf) | LEAF_KEY_BIT) < getU32(NODES, head));
      const key = isLeaf ? getU32(KEYS, nextLeaf++) : getU32(NODES, head++);
      store<u16>((2 * node + child) << 1, (key & 255) + (isLeaf ? LEAF : 0), TREE);
      count += key >> 9;
    }
    // The new node goes in front of the older nodes that have the same count.
    let index = tail;
    for (; index > head && getU32(NODES, index - 1) >> 9 === count; index--) {
      setU32(NODES, index, getU32(NODES, index - 1));
    }
    setU32(NODES, index, (count << 9) | node);
    // Each internal node adds one bit to the code of every byte under it.
    payloadBits += count;
  }
  return payloadBits;
}

/** `code`, of `length` bits, is the path to `node`. A leaf is numbered LEAF plus its byte. */
function assignSubtreeCodes(node: u32, code: u32, length: u32): void {
  if (node < LEAF) {
    assignSubtreeCodes(getChild(node, 0), code, length + 1);
    assignSubtreeCodes(getChild(node, 1), code | (1 << length), length + 1);
    return;
  }
  setU32(CODE_LENGTHS, node - LEAF, length);
  setU32(CODE_WORDS, (node - LEAF) << 3, code);
}

/** Fills the encoder's code table after `buildCs246Tree`, and returns the number of codes. */
export function assignTreeCodes(): u32 {
  assignSubtreeCodes(ROOT, 0, 0);
  let codeCount: u32 = 0;
  for (let byte: u32 = 0; byte < 256; byte++) {
    if (getU32(COUNTS, byte) > 0) store<u8>(codeCount++, byte, CODED_BYTES);
  }
  return codeCount;
}
