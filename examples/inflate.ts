// A complete decoder for deflate (RFC 1951), the compression inside gzip, zip and PNG files. It uses
// only the library's public classes.
//
// A deflate stream is a series of blocks. A coded block holds literals, which are single bytes, and
// matches, which say "copy `length` bytes from `distance` bytes back in the output". It has two
// Huffman codes: one for the literals, the lengths and the end of the block, and one for the distances.

import { BitReader, HuffmanCode, HuffmanError } from 'huffman';

interface BlockCodes {
  readonly literalCode: HuffmanCode<number>;
  readonly distanceCode: HuffmanCode<number>;
}

/** A symbol for a length or a distance stands for a range of values. Extra bits choose one of them. */
interface Range {
  readonly first: number;
  readonly extraBits: number;
}

/** Lists adjoining ranges. The first two groups have no extra bits, and each later group one more. */
function listRanges(firstValue: number, count: number, groupSize: number): Range[] {
  const ranges: Range[] = [];
  for (let first = firstValue; ranges.length < count; ) {
    const extraBits = Math.max(0, Math.floor(ranges.length / groupSize) - 1);
    ranges.push({ first, extraBits });
    first += 1 << extraBits;
  }
  return ranges;
}

const END_OF_BLOCK = 256;
/** The ranges of the symbols 257 to 285. The longest match has a symbol to itself. */
const LENGTH_RANGES = [...listRanges(3, 28, 4), { first: 258, extraBits: 0 }];
const DISTANCE_RANGES = listRanges(1, 30, 2);

const repeat = (value: number, count: number): number[] => new Array(count).fill(value);

/** The codes of a block that does not bring its own (section 3.2.6). */
const FIXED_CODES: BlockCodes = {
  literalCode: HuffmanCode.fromLengths(
    [repeat(8, 144), repeat(9, 112), repeat(7, 24), repeat(8, 8)].flat(),
  ),
  distanceCode: HuffmanCode.fromLengths(repeat(5, 30)),
};

const corrupt = (reason: string): Error =>
  new HuffmanError('CORRUPT', `invalid deflate data: ${reason}`);

/** The bytes that have been decoded so far. */
class Output {
  bytes = new Uint8Array(1024);
  length = 0;

  addByte(byte: number): void {
    this.reserve(1);
    this.bytes[this.length++] = byte;
  }

  /** A match may overlap its own output: a distance of 1 repeats the last byte. */
  copyMatch(length: number, distance: number): void {
    if (distance > this.length) throw corrupt('a match starts before the first byte');
    this.reserve(length);
    const { bytes } = this;
    const end = this.length + length;
    for (let index = this.length; index < end; index++) bytes[index] = bytes[index - distance];
    this.length = end;
  }

  private reserve(count: number): void {
    if (this.length + count <= this.bytes.length) return;
    const larger = new Uint8Array(2 * (this.length + count));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}

/**
 * Decodes a raw deflate stream, and ignores any bytes after it. The stream starts at byte 10 of a
 * gzip file with no optional fields, and at byte 2 of zlib's format, which PNG uses. Invalid data
 * throws a HuffmanError.
 */
export function inflate(stream: Uint8Array): Uint8Array {
  const reader = new BitReader(stream, { bitOrder: 'low-first' });
  const output = new Output();
  let isLastBlock = false;
  while (!isLastBlock) {
    isLastBlock = reader.readBits(1) === 1;
    const type = reader.readBits(2);
    if (type === 0) readStoredBlock(reader, output);
    else if (type === 1) readCodedBlock(reader, FIXED_CODES, output);
    else if (type === 2) readCodedBlock(reader, readBlockCodes(reader), output);
    else throw corrupt('a block has the unknown type 3');
  }
  return output.bytes.subarray(0, output.length);
}

/** A stored block has its length, the same length inverted, and then its bytes (section 3.2.4). */
function readStoredBlock(reader: BitReader, output: Output): void {
  reader.alignToByte();
  const length = reader.readBits(16);
  if ((length ^ reader.readBits(16)) !== 0xffff) throw corrupt("a block's two lengths disagree");
  for (let index = 0; index < length; index++) output.addByte(reader.readBits(8));
}

/** Section 3.2.5. */
function readCodedBlock(reader: BitReader, codes: BlockCodes, output: Output): void {
  const { literalCode, distanceCode } = codes;
  for (;;) {
    const symbol = reader.readSymbol(literalCode);
    if (symbol === END_OF_BLOCK) return;
    if (symbol < END_OF_BLOCK) {
      output.addByte(symbol);
    } else {
      const length = readValue(reader, LENGTH_RANGES[symbol - END_OF_BLOCK - 1]);
      const distance = readValue(reader, DISTANCE_RANGES[reader.readSymbol(distanceCode)]);
      output.copyMatch(length, distance);
    }
  }
}

function readValue(reader: BitReader, range: Range | undefined): number {
  if (!range) throw corrupt('a length or a distance has a reserved symbol');
  return range.first + reader.readBits(range.extraBits);
}

/** The order in which a header lists the lengths of the code-length code: the rarest come last. */
const LENGTH_CODE_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/**
 * Reads the header of a block that has its own codes (section 3.2.7). They are canonical, so the
 * header lists only their lengths. That list is itself written in a third code, the code-length code.
 */
function readBlockCodes(reader: BitReader): BlockCodes {
  const literalCount = 257 + reader.readBits(5);
  const distanceCount = 1 + reader.readBits(5);
  const listedCount = 4 + reader.readBits(4);
  if (literalCount > 286 || distanceCount > 30) throw corrupt('a code has too many symbols');
  const lengthCodeLengths = repeat(0, LENGTH_CODE_ORDER.length);
  for (const symbol of LENGTH_CODE_ORDER.slice(0, listedCount))
    lengthCodeLengths[symbol] = reader.readBits(3);

  const lengths = readLengths(reader, buildCode(lengthCodeLengths), literalCount + distanceCount);
  return {
    literalCode: buildCode(lengths.slice(0, literalCount)),
    distanceCode: buildCode(lengths.slice(literalCount)),
  };
}

/** A code must use every bit pattern exactly once, unless it is empty or a single code of 1 bit. */
function buildCode(lengths: readonly number[]): HuffmanCode<number> {
  const used = lengths.filter((length) => length > 0);
  const kraftSum = used.reduce((sum, length) => sum + 2 ** -length, 0);
  const isTrivial = used.length === 0 || (used.length === 1 && used[0] === 1);
  if (kraftSum !== 1 && !isTrivial) throw corrupt('a code is incomplete or over-subscribed');
  return HuffmanCode.fromLengths(lengths);
}

/** The symbols 0 to 15 are lengths, 16 repeats the previous length, and 17 and 18 are runs of 0. */
function readLengths(reader: BitReader, code: HuffmanCode<number>, count: number): number[] {
  const lengths: number[] = [];
  while (lengths.length < count) {
    const symbol = reader.readSymbol(code);
    if (symbol < 16) lengths.push(symbol);
    else if (symbol === 17) lengths.push(...repeat(0, 3 + reader.readBits(3)));
    else if (symbol === 18) lengths.push(...repeat(0, 11 + reader.readBits(7)));
    else if (lengths.length === 0) throw corrupt('the first code length is a repeat');
    else lengths.push(...repeat(lengths[lengths.length - 1], 3 + reader.readBits(2)));
  }
  if (lengths.length > count) throw corrupt('a run of code lengths is too long');
  return lengths;
}
