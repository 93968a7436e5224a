// Counts how often each byte occurs.
//
// Why it is fast: in the plain loop, `counts[byte]++`, an increment must wait for the previous
// increment of the same counter. Here neighbouring bytes use different tables of counters, which are
// summed at the end. A long input is counted two bytes at a time, which halves the increments. For a
// short input, summing those larger tables would cost more than it saves.

import {
  BYTE_COUNTERS,
  BYTE_COUNTERS_SIZE,
  COUNTS,
  INPUT,
  PAIR_COUNTERS,
  PAIR_COUNTERS_SIZE,
} from './memory';

/** For fewer bytes than this, summing the eight tables takes longer than the plain loop. */
const MIN_BYTES_FOR_TABLES: u32 = 2048;

/** How many rows and columns of the pair tables are in use: 128 until a byte is not ASCII. */
let pairAlphabetSize: u32 = 128;

function addToCounter(address: u32, amount: u32): void {
  store<u32>(address, load<u32>(address) + amount);
}

/** Counts byte number `index` after `offset`, in the table with that same number. */
function countByte(offset: u32, index: u32): void {
  const byte = <u32>load<u8>(INPUT + offset + index);
  addToCounter((byte << 2) + BYTE_COUNTERS + index * BYTE_COUNTERS_SIZE, 1);
}

/** Counts pair number `index` after `offset`. Even and odd pairs use different tables. */
function countPair(offset: u32, index: u32): void {
  const pair = <u32>load<u16>(INPUT + offset + 2 * index);
  addToCounter((pair << 2) + PAIR_COUNTERS + (index & 1) * PAIR_COUNTERS_SIZE, 1);
}

/** Adds the first `length` bytes of INPUT to COUNTS. */
export function countBytes(length: u32): void {
  let offset: u32 = 0;
  if (length < MIN_BYTES_FOR_TABLES) {
    for (; offset < length; offset++) {
      addToCounter(((<u32>load<u8>(offset, INPUT)) << 2) + COUNTS, 1);
    }
    return;
  }
  for (; offset + 8 <= length; offset += 8) {
    countByte(offset, 0);
    countByte(offset, 1);
    countByte(offset, 2);
    countByte(offset, 3);
    countByte(offset, 4);
    countByte(offset, 5);
    countByte(offset, 6);
    countByte(offset, 7);
  }
  for (; offset < length; offset++) countByte(offset, 0);

  for (let table: u32 = 0; table < 8; table++) {
    flushCounters(BYTE_COUNTERS + table * BYTE_COUNTERS_SIZE, 256);
  }
}

/** Counts the pairs of bytes in INPUT, for `sumPairCounts`. `length` must be a multiple of 16. */
export function countPairs(length: u32): void {
  let allBits = i32x4.splat(0);
  for (let offset: u32 = 0; offset < length; offset += 16) {
    allBits = v128.or(allBits, v128.load(offset, INPUT));
    countPair(offset, 0);
    countPair(offset, 1);
    countPair(offset, 2);
    countPair(offset, 3);
    countPair(offset, 4);
    countPair(offset, 5);
    countPair(offset, 6);
    countPair(offset, 7);
  }
  // `bitmask` collects the high bit of each byte.
  if (i8x16.bitmask(allBits) !== 0) pairAlphabetSize = 256;
}

/**
 * Adds the counted pairs to COUNTS. A table of pairs has a column for each first byte and a row for
 * each second byte, so a byte's count is the sum of its column plus the sum of its row.
 */
export function sumPairCounts(): void {
  const size = pairAlphabetSize;
  pairAlphabetSize = 128;
  // A row has 256 counters of 4 bytes, so it is `1 << 10` bytes long.
  for (let second: u32 = 0; second < size; second++) {
    const row = PAIR_COUNTERS + (second << 10);
    const rowSum = flushCounters(row, size) + flushCounters(row + PAIR_COUNTERS_SIZE, size);
    addToCounter(COUNTS + (second << 2), rowSum);
  }
}

/** Adds `count` counters at the address `row` to COUNTS, clears them, and returns their sum. */
function flushCounters(row: u32, count: u32): u32 {
  let sums = i32x4.splat(0);
  for (let offset: u32 = 0; offset < 4 * count; offset += 16) {
    const counters = v128.load(row + offset);
    v128.store(row + offset, i32x4.splat(0));
    v128.store(offset, i32x4.add(v128.load(offset, COUNTS), counters), COUNTS);
    sums = i32x4.add(sums, counters);
  }
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}
