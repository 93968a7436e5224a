// The code and the header of one block of deflate, the encoding inside a gzip file (RFC 1951, sections
// 3.2.2 and 3.2.7). `../KernelBlockEncoder.ts` calls the steps in order. The results are the same as
// those of formats/gzip/BlockCode.ts. Names in capitals from memory.ts are the addresses of tables.
//
// Deflate uses canonical codes, so a header lists only the code length of each literal (each byte,
// and the end-of-block symbol). That list is run-length encoded as code-length symbols:
//
//   0-15   one length
//   16     the previous length, 3 to 6 times (2 extra bits say how many)
//   17     3 to 10 zeros (3 extra bits)
//   18     11 to 138 zeros (7 extra bits)
//
// Those 19 symbols are written with a Huffman code of their own, called the length code here.
//
// Why it is fast: codes are numbers in fixed arrays, so no tree or string is allocated. That matters
// for a short input, where building the code and the header is most of the work.

import {
  CODE_LENGTHS,
  CODE_WORDS,
  CODED_BYTES,
  COUNTS,
  FIRST_STOP,
  getU32,
  KEYS,
  LEAF,
  LENGTH_CODE_LENGTHS,
  LENGTH_SYMBOLS,
  LITERAL_LENGTHS,
  NODES,
  OUTPUT,
  setU32,
  TREE,
  WEIGHTS,
} from './memory';

/** The end-of-block symbol, 256, which follows the bytes. */
const END_SYMBOL: u32 = FIRST_STOP;
const LITERAL_COUNT: u32 = END_SYMBOL + 1;
/** The header lists the literals' lengths, and then those of two distance codes that are never used. */
const HEADER_LENGTH_COUNT: u32 = LITERAL_COUNT + 2;
const LENGTH_ALPHABET_SIZE: u32 = 19;
/** The order in which the header lists the lengths of the length code. */
const LENGTH_CODE_ORDER = memory.data<u8>([
  16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15,
]);

/** The number of elements in LENGTH_SYMBOLS. */
let lengthSymbolCount: u32 = 0;
/** How many of the length code's 19 lengths the header lists. It omits the zeros at the end. */
let listedLengthCount: u32 = 0;
let endOfBlockCode: u32 = 0;
/** The bit of OUTPUT at which `writeBits` writes next. */
let headerPosition: u32 = 0;

/** Sets WEIGHTS to the counts of the bytes, followed by 1 for the end-of-block symbol. */
export function loadBlockWeights(): void {
  memory.copy(WEIGHTS, COUNTS, 4 * END_SYMBOL);
  setU32(WEIGHTS, END_SYMBOL, 1);
}

/** Copies the code lengths from WEIGHTS to LITERAL_LENGTHS, and returns the coded size in bits. */
export function saveLiteralLengths(): u32 {
  let bits = getU32(WEIGHTS, END_SYMBOL);
  store<u8>(END_SYMBOL, bits, LITERAL_LENGTHS);
  for (let byte: u32 = 0; byte < END_SYMBOL; byte++) {
    store<u8>(byte, getU32(WEIGHTS, byte), LITERAL_LENGTHS);
    bits += getU32(WEIGHTS, byte) * getU32(COUNTS, byte);
  }
  return bits;
}

/** Returns how many extra bits follow a code-length symbol: 2 after 16, 3 after 17, 7 after 18. */
function countExtraBits(symbol: u32): u32 {
  return symbol < 16 ? 0 : symbol === 18 ? 7 : symbol - 14;
}

/**
 * Run-length encodes LITERAL_LENGTHS into LENGTH_SYMBOLS, and counts the symbols in WEIGHTS. Each
 * element has the symbol in its low byte, and the value of the extra bits in its high byte.
 */
export function listLengthSymbols(): void {
  // Each of the two distance codes is 1 bit long.
  store<u16>(LITERAL_COUNT, 0x0101, LITERAL_LENGTHS);
  memory.fill(WEIGHTS, 0, 4 * LENGTH_ALPHABET_SIZE);
  lengthSymbolCount = 0;
  for (let index: u32 = 0; index < HEADER_LENGTH_COUNT; ) {
    const length: u32 = load<u8>(index, LITERAL_LENGTHS);
    const maxRun = min<u32>(length === 0 ? 138 : 6, HEADER_LENGTH_COUNT - index);
    let run: u32 = 1;
    while (run < maxRun && <u32>load<u8>(index + run, LITERAL_LENGTHS) === length) run++;

    let element = length;
    if (length === 0 && run >= 3) {
      element = run >= 11 ? 18 | ((run - 11) << 8) : 17 | ((run - 3) << 8);
    } else if (run >= 3 && index > 0 && <u32>load<u8>(index - 1, LITERAL_LENGTHS) === length) {
      element = 16 | ((run - 3) << 8);
    } else {
      run = 1;
    }
    store<u16>(lengthSymbolCount++ << 1, element, LENGTH_SYMBOLS);
    setU32(WEIGHTS, element & 31, getU32(WEIGHTS, element & 31) + 1);
    index += run;
  }
}

/** Copies the code lengths from WEIGHTS to LENGTH_CODE_LENGTHS, and returns the header's size in bits. */
export function saveLengthCode(): u32 {
  for (let index: u32 = 0; index < LENGTH_ALPHABET_SIZE; index++) {
    store<u8>(index, getU32(WEIGHTS, index), LENGTH_CODE_LENGTHS);
    if (getU32(WEIGHTS, load<u8>(LENGTH_CODE_ORDER + index)) > 0) listedLengthCount = index + 1;
  }
  // The header has three fields of 5, 5 and 4 bits, 3 bits per listed length, and then the symbols.
  let bits = 5 + 5 + 4 + 3 * listedLengthCount;
  for (let index: u32 = 0; index < lengthSymbolCount; index++) {
    const symbol: u32 = load<u8>(index << 1, LENGTH_SYMBOLS);
    bits += getU32(WEIGHTS, symbol) + countExtraBits(symbol);
  }
  return bits;
}

/** Appends `value` to the header. The store leaves zeros after it, which the next call relies on. */
function writeBits(value: u32, bitCount: u32): void {
  const partialByte = <u32>load<u8>(headerPosition >> 3, OUTPUT);
  store<u32>(headerPosition >> 3, partialByte | (value << (headerPosition & 7)), OUTPUT);
  headerPosition += bitCount;
}

/** Writes the header from bit `firstBit` of OUTPUT, and returns the position after it. */
export function writeBlockHeader(firstBit: u32): u32 {
  headerPosition = firstBit;
  // Three fields: the number of literals - 257, of distances - 1, and of listed lengths - 4.
  writeBits((1 << 5) | ((listedLengthCount - 4) << 10), 5 + 5 + 4);
  for (let index: u32 = 0; index < listedLengthCount; index++) {
    writeBits(load<u8>(load<u8>(LENGTH_CODE_ORDER + index), LENGTH_CODE_LENGTHS), 3);
  }

  // Build the length code in NODES, and write the code-length symbols with it.
  findFirstCodes(LENGTH_CODE_LENGTHS, LENGTH_ALPHABET_SIZE);
  for (let symbol: u32 = 0; symbol < LENGTH_ALPHABET_SIZE; symbol++) {
    setU32(NODES, symbol, takeNextCode(load<u8>(symbol, LENGTH_CODE_LENGTHS)));
  }
  for (let index: u32 = 0; index < lengthSymbolCount; index++) {
    const symbol: u32 = load<u8>(index << 1, LENGTH_SYMBOLS);
    const length: u32 = load<u8>(symbol, LENGTH_CODE_LENGTHS);
    const extraBits = <u32>load<u8>(index << 1, LENGTH_SYMBOLS + 1);
    writeBits(getU32(NODES, symbol) | (extraBits << length), length + countExtraBits(symbol));
  }
  return headerPosition;
}

/** Fills the encoder's code table from LITERAL_LENGTHS, and returns how many bytes have a code. */
export function assignCanonicalCodes(): u32 {
  // The last symbol in the list is the end-of-block symbol.
  const codeCount = findFirstCodes(LITERAL_LENGTHS, LITERAL_COUNT) - 1;
  for (let index: u32 = 0; index < codeCount; index++) {
    const byte = getU32(NODES, index);
    const length: u32 = load<u8>(byte, LITERAL_LENGTHS);
    store<u8>(index, byte, CODED_BYTES);
    setU32(CODE_LENGTHS, byte, length);
    setU32(CODE_WORDS, byte << 3, takeNextCode(length));
  }
  endOfBlockCode = takeNextCode(load<u8>(END_SYMBOL, LITERAL_LENGTHS));
  return codeCount;
}

/** Returns the code that `assignCanonicalCodes` gave to the end-of-block symbol. */
export function getEndOfBlockCode(): u32 {
  return endOfBlockCode;
}

/**
 * Fills NODES with the symbols that have a code, and returns their number. It also sets KEYS[n]
 * to the number of codes of n bits. `lengths` is the address of a u8 array.
 */
function countLengths(lengths: u32, symbolCount: u32): u32 {
  let codeCount: u32 = 0;
  // An unused symbol is overwritten by the next one. A branch here would be hard to predict.
  for (let symbol: u32 = 0; symbol < symbolCount; symbol++) {
    setU32(NODES, codeCount, symbol);
    codeCount += <u32>(load<u8>(lengths + symbol) > 0);
  }
  memory.fill(KEYS, 0, 4 * 16);
  for (let index: u32 = 0; index < codeCount; index++) {
    const length: u32 = load<u8>(lengths + getU32(NODES, index));
    setU32(KEYS, length, getU32(KEYS, length) + 1);
  }
  return codeCount;
}

/** Works like `countLengths`, but sets KEYS[n] to the first code of n bits, for `takeNextCode`. */
function findFirstCodes(lengths: u32, symbolCount: u32): u32 {
  const codeCount = countLengths(lengths, symbolCount);
  let code: u32 = 0;
  for (let length: u32 = 1; length < 16; length++) {
    const count = getU32(KEYS, length);
    setU32(KEYS, length, code);
    code = 2 * (code + count);
  }
  return codeCount;
}

/** Returns the next unused canonical code of `length` bits, with its first bit lowest. */
function takeNextCode(length: u32): u32 {
  let code = getU32(KEYS, length);
  setU32(KEYS, length, code + 1);
  // Reverse 16 bits, by swapping neighbouring bits, then pairs, then nibbles, then bytes.
  code = ((code & 0x5555) << 1) | ((code >> 1) & 0x5555);
  code = ((code & 0x3333) << 2) | ((code >> 2) & 0x3333);
  code = ((code & 0x0f0f) << 4) | ((code >> 4) & 0x0f0f);
  return (((code & 0xff) << 8) | (code >> 8)) >> (16 - length);
}

/** Builds the decoder's TREE from LITERAL_LENGTHS, and returns the length of the shortest code. */
export function buildCanonicalTree(): u32 {
  const codeCount = countLengths(LITERAL_LENGTHS, LITERAL_COUNT);
  // Fill the child slots of TREE level by level. In a canonical code, the leaves of a level are on
  // its left, and its other slots hold internal nodes. KEYS[n] becomes the first slot of level n.
  let minLength: u32 = 0;
  let slot: u32 = 0;
  let nodeCount: u32 = 1;
  for (let length: u32 = 1; length < 16; length++) {
    const leafCount = getU32(KEYS, length);
    if (minLength === 0 && leafCount > 0) minLength = length;
    setU32(KEYS, length, slot);
    const levelEnd: u32 = 2 * nodeCount;
    for (slot += leafCount; slot < levelEnd; slot++) store<u16>(slot << 1, nodeCount++, TREE);
  }

  for (let index: u32 = 0; index < codeCount; index++) {
    const symbol = getU32(NODES, index);
    const length: u32 = load<u8>(symbol, LITERAL_LENGTHS);
    store<u16>(getU32(KEYS, length) << 1, LEAF + symbol, TREE);
    setU32(KEYS, length, getU32(KEYS, length) + 1);
  }
  return minLength;
}
