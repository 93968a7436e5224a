// The start of a deflate block (RFC 1951, 3.2.3 and 3.2.7), as far as our own kind of block needs.

import type { BitReader } from '../../coding/BitReader';
import { BitWriter } from '../../coding/BitWriter';
import { canonicalTree, numberedCode } from '../../coding/canonical';
import { noCounts } from '../../coding/frequencies';
import { plainEngine } from '../../coding/plainEngine';
import { isLeaf, type Joined, type Tree } from '../../coding/tree';
import { reversed } from '../../common/bytes';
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

/** Headers are read one at a time, so they can share these. */
const stepLengths = LISTING_ORDER.map(() => 0);
/** For the next 7 bits: the step that they begin with, and above it that step's length. */
const stepTable = new Uint8Array(128);
const lengths = new Uint8Array(LITERALS + MOST_DISTANCES);
const literalLengths = lengths.subarray(0, LITERALS);

function readSymbol(reader: BitReader, tree: Joined): number {
  let node: Tree = tree;
  while (!isLeaf(node)) node = reader.readBit() === 0 ? node.left : node.right;
  return node.ch;
}

/** Says whether the steps' code has no gap, and none too many. */
function fillStepTable(): boolean {
  if (stepLengths.reduce((share, length) => share + (length && 128 >> length), 0) !== 128)
    return false;
  const { values } = numberedCode(stepLengths);
  for (let step = 0; step < stepLengths.length; step++) {
    const length = stepLengths[step];
    if (length === 0) continue;
    for (let bits = reversed(values[step], length); bits < 128; bits += 1 << length)
      stepTable[bits] = step | (length << 5);
  }
  return true;
}

/** Fills `lengths` from their run-length code. Says whether they were just `count`. */
function readLengths(reader: BitReader, count: number): boolean {
  const { bytes } = reader;
  let at = 0;
  lengths.fill(0);
  while (at < count) {
    const { position } = reader;
    const entry =
      stepTable[
        ((bytes[position >> 3] | (bytes[(position >> 3) + 1] << 8)) >> (position & 7)) & 127
      ];
    const step = entry & 31;
    reader.position += entry >> 5;
    if (step < 16) {
      lengths[at++] = step;
      continue;
    }
    if (step === 16 && at === 0) return false;

    const run = step === 18 ? 11 + reader.readNumber(7) : 3 + reader.readNumber(step - 14);
    if (step === 16) lengths.fill(lengths[at - 1], at, at + run);
    at += run;
  }
  return at === count;
}

/** In 2^15ths: the share of all bit strings that begin with one of these codes. */
function shareOf(from: number, to: number): number {
  let share = 0;
  for (let at = from; at < to; at++) share += (0x8000 >> lengths[at]) & 0x7fff;
  return share;
}

/** No literal uses the distance code, but zlib refuses a block whose code is unsound. */
function hasSoundDistances(count: number): boolean {
  const share = shareOf(LITERALS, LITERALS + count);
  return share === 0x8000 || share === 0 || (share === 0x4000 && lengths.includes(1, LITERALS));
}

/** The lengths of a dynamic block of literals only. Anything else, sound or not, is left to zlib. */
export function readLiteralLengths(reader: BitReader): Uint8Array | undefined {
  if (reader.readNumber(5) + 257 !== LITERALS) return undefined;
  const distances = reader.readNumber(5) + 1;
  const listed = reader.readNumber(4) + 4;
  for (let index = 0; index < LISTING_ORDER.length; index++) {
    stepLengths[LISTING_ORDER[index]] = index < listed ? reader.readNumber(3) : 0;
  }
  if (!fillStepTable() || distances > MOST_DISTANCES || !readLengths(reader, LITERALS + distances))
    return undefined;
  const isSound =
    lengths[END_OF_BLOCK] > 0 && shareOf(0, LITERALS) === 0x8000 && hasSoundDistances(distances);
  return isSound ? literalLengths : undefined;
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
    const code = new BlockCode(noCounts().with(ODD_BYTE, 1), plainEngine);
    writeBlockStart(writer, DYNAMIC, false);
    code.writeHeader(writer);
    code.writeEndOfBlock(writer);
  }
  for (let blocks = 0; blocks < 3 && writer.partialBits !== bit; blocks++) {
    writeBlockStart(writer, FIXED, false);
    writer.writeCode('0000000');
  }
  return writer;
}
