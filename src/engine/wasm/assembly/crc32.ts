// CRC-32, the checksum in a gzip file. `../../plain/crc32.ts` has the textbook version. The CRC is
// the remainder when the input, read as a polynomial, is divided by a fixed polynomial P.
//
// Why it is fast: dividing by a multiple of P first does not change that remainder. One multiple is
// x^300 + x^155 + x^117 + x^89 + 1, and another is its eighth power, whose terms are whole bytes
// apart. So long division by that power needs only XOR, and gives these bytes of the quotient:
//
//   quotient[i] = input[i] ^ quotient[i - 145] ^ quotient[i - 183] ^ quotient[i - 211] ^ quotient[i - 300]
//
// Each distance is 300 minus an exponent. One SIMD step computes 16 bytes. The division leaves about
// 300 bytes, and only those go through the usual lookup tables. This is known as the Chorba method.

import { CRC_REMAINDER, CRC_TABLES, getU32, INPUT, setU32 } from './memory';

/** P, with its highest term in the lowest bit. */
const POLYNOMIAL: u32 = 0xedb88320;
/** The degree of the multiple of P, in bytes. No other file may change the 300 bytes before INPUT. */
const DEGREE: u32 = 300;
/** For a shorter input, the tables alone are faster. */
const MIN_BYTES_TO_DIVIDE: u32 = 400;

/** Fills eight tables. Entry b of table n is the CRC of the byte b followed by n zero bytes. */
function buildTables(): void {
  for (let byte: u32 = 0; byte < 256; byte++) {
    let crc = byte;
    for (let bit = 0; bit < 8; bit++) crc = (crc >> 1) ^ ((crc & 1) * POLYNOMIAL);
    setU32(CRC_TABLES, byte, crc);
  }
  for (let index: u32 = 256; index < 8 * 256; index++) {
    const previous = getU32(CRC_TABLES, index - 256);
    setU32(CRC_TABLES, index, (previous >> 8) ^ lookUpByte(0, previous));
  }
}

/** Returns the entry for the low byte of `bytes`. */
function lookUpByte(table: u32, bytes: u32): u32 {
  return load<u32>(((bytes & 0xff) << 2) + (table << 10), CRC_TABLES);
}

/** Returns the CRC of the four bytes in `word` followed by `zeroCount` zero bytes. */
function lookUpWord(word: u32, zeroCount: u32): u32 {
  const first = lookUpByte(zeroCount + 3, word) ^ lookUpByte(zeroCount + 2, word >> 8);
  return first ^ (lookUpByte(zeroCount + 1, word >> 16) ^ lookUpByte(zeroCount, word >> 24));
}

/** Extends `previous` with `length` bytes from the address `start`, eight bytes at a time. */
function runTables(start: u32, length: u32, previous: u32): u32 {
  const end = start + length;
  let address = start;
  let crc = previous;
  for (; address + 8 <= end; address += 8) {
    const second = inline.always(lookUpWord(load<u32>(address, 4), 0));
    crc = second ^ inline.always(lookUpWord(crc ^ load<u32>(address), 4));
  }
  for (; address < end; address++) crc = (crc >> 8) ^ lookUpByte(0, crc ^ load<u8>(address));
  return crc;
}

/** Runs the formula above for the 16 bytes at `offset`. The quotient so far is at INPUT. */
function divideStep(start: u32, offset: u32): v128 {
  let sum = v128.load(start + offset);
  sum = v128.xor(sum, v128.load(offset, INPUT - DEGREE));
  sum = v128.xor(sum, v128.load(offset, INPUT - 211));
  sum = v128.xor(sum, v128.load(offset, INPUT - 183));
  return v128.xor(sum, v128.load(offset, INPUT - 145));
}

/**
 * Returns the CRC `previous`, extended with up to MAX_INPUT_BYTES from the address `start`. That
 * address may be INPUT, which this function overwrites in any case.
 */
export function updateCrc(start: u32, length: u32, previous: u32): u32 {
  if (getU32(CRC_TABLES, 1) === 0) buildTables();
  // By definition, the CRC is inverted before and after the division.
  if (length < MIN_BYTES_TO_DIVIDE) return ~runTables(start, length, ~previous);
  // From this position, `divideStep` XORs the previous CRC into the first four bytes.
  store<u32>(INPUT - DEGREE, ~previous);

  const quotientLength = (length - DEGREE) & ~15;
  for (let offset: u32 = 0; offset < quotientLength; offset += 16) {
    v128.store(offset, inline.always(divideStep(start, offset)), INPUT);
  }
  // The rest of the input becomes the remainder, and adds only zeros to the quotient.
  for (let offset = quotientLength; offset < length; offset += 16) {
    v128.store(offset - quotientLength, divideStep(start, offset), CRC_REMAINDER);
    v128.store(offset, i32x4.splat(0), INPUT);
  }
  return ~runTables(CRC_REMAINDER, length - quotientLength, 0);
}
