// The start of a deflate block (RFC 1951, 3.2.3 and 3.2.7), as far as our own kind of block needs.

import type { BitReader } from '../../coding/BitReader';
import { BitWriter } from '../../coding/BitWriter';
import { canonicalTree } from '../../coding/canonical';
import { noCounts } from '../../coding/frequencies';
import { isLeaf, type Joined, type Tree } from '../../coding/tree';
import { BlockCode, END_OF_BLOCK, LISTING_ORDER } from './BlockCode';

export const STORED = 0;
export const FIXED = 1;
export const DYNAMIC = 2;
const LITERALS = END_OF_BLOCK + 1;
const MOST_DISTANCES = 30;

export function writeBlockStart(writer: BitWriter, type: number, isLast: boolean): void {
  writer.writeBit(Number(isLast));
  writer.writeNumber(type, 2);
}

/** Blocks are read one at a time, so they can share these. */
const stepLengths = new Uint8Array(LISTING_ORDER.length);
const lengths = new Uint8Array(LITERALS + MOST_DISTANCES);
const literalLengths = lengths.subarray(0, LITERALS);

function readSymbol(reader: BitReader, tree: Joined): number {
  let node: Tree = tree;
  while (!isLeaf(node)) node = reader.readBit() === 0 ? node.left : node.right;
  return node.ch;
}

/** Fills `lengths` from their run-length code. Says whether they were just `count`. */
function readLengths(reader: BitReader, steps: Joined, count: number): boolean {
  let at = 0;
  while (at < count) {
    const step = readSymbol(reader, steps);
    if (step < 16) {
      lengths[at++] = step;
      continue;
    }
    if (step === 16 && at === 0) return false;
    const length = step === 16 ? lengths[at - 1] : 0;
    const run = step === 18 ? 11 + reader.readNumber(7) : 3 + reader.readNumber(step - 14);
    for (const end = at + run; at < end; at++) lengths[at] = length;
  }
  return at === count;
}

/** No literal uses the distance code, but zlib refuses a block whose code is unsound. */
function hasSoundDistances(count: number): boolean {
  let [share, codes] = [0, 0];
  for (let at = LITERALS; at < LITERALS + count; at++) {
    if (lengths[at] > 0) [share, codes] = [share + (1 << (15 - lengths[at])), codes + 1];
  }
  return share === 1 << 15 || codes === 0 || (codes === 1 && share === 1 << 14);
}

/** The tree of a dynamic block of literals only. Anything else, sound or not, is left to zlib. */
export function readLiteralTree(reader: BitReader): Joined | undefined {
  if (reader.readNumber(5) + 257 !== LITERALS) return undefined;
  const distances = reader.readNumber(5) + 1;
  const listed = reader.readNumber(4) + 4;
  for (let index = 0; index < LISTING_ORDER.length; index++) {
    stepLengths[LISTING_ORDER[index]] = index < listed ? reader.readNumber(3) : 0;
  }
  const steps = canonicalTree(stepLengths);
  if (!steps || distances > MOST_DISTANCES || !readLengths(reader, steps, LITERALS + distances)) {
    return undefined;
  }
  const isSound = lengths[END_OF_BLOCK] > 0 && hasSoundDistances(distances);
  return isSound ? canonicalTree(literalLengths) : undefined;
}

/** RFC 1951, 3.2.6. */
const FIXED_LENGTHS = Uint8Array.from({ length: 288 }, (_, symbol) => {
  if (symbol < 144 || symbol >= 280) return 8;
  return symbol < END_OF_BLOCK ? 9 : 7;
});
const MOST_FIXED_LITERALS = 200;
let fixedTree: Joined | undefined;

/**
 * The bytes of a short block in the fixed code, if it has no match. pigz ends each stretch with
 * one.
 */
export function readFewLiterals(reader: BitReader): Uint8Array | undefined {
  fixedTree ??= canonicalTree(FIXED_LENGTHS) as Joined;
  const bytes: number[] = [];
  while (bytes.length < MOST_FIXED_LITERALS) {
    const symbol = readSymbol(reader, fixedTree);
    if (symbol >= END_OF_BLOCK) return symbol === END_OF_BLOCK ? Uint8Array.from(bytes) : undefined;
    bytes.push(symbol);
  }
  return undefined;
}

/** With a code for just this byte, an empty dynamic block takes an odd number of bits. */
const ODD_BYTE = 3;

/** Empty blocks that end `bit` bits into a byte. zlib can only begin at a byte's first bit. */
export function emptyBlocksUpTo(bit: number): BitWriter {
  const writer = new BitWriter('low-first');
  if (bit % 2 === 1) {
    const code = new BlockCode(noCounts().with(ODD_BYTE, 1));
    writeBlockStart(writer, DYNAMIC, false);
    code.writeHeader(writer);
    writer.writeCode(code.endOfBlock);
  }
  for (let blocks = 0; blocks < 3 && writer.partialBits !== bit; blocks++) {
    writeBlockStart(writer, FIXED, false);
    writer.writeCode('0000000');
  }
  return writer;
}
