// A checksum that detects whether a file changed between the two passes that read it. It is never
// stored, so it is not part of any format.
//
// Why it is fast: sixteen independent sums, in four SIMD vectors (`v128`), take 64 bytes at a time.
// That is faster than the CRC in crc32.ts.

import { INPUT } from './memory';

/** 2^32 divided by the golden ratio. Multiplying by this odd number mixes bits well. */
const MULTIPLIER: i32 = 0x9e3779b1;

/**
 * Mixes 16 bytes of data into four sums. Each operation is reversible, so sums that differ still
 * differ after the same data has been mixed into them.
 */
function mixData(sums: v128, data: v128): v128 {
  const product = i32x4.mul(i32x4.add(sums, data), i32x4.splat(MULTIPLIER));
  return v128.xor(product, i32x4.shr_u(product, 15));
}

/** Returns the checksum `previous`, extended with the first `length` bytes of INPUT. */
export function updateChecksum(length: u32, previous: u32): u32 {
  // The loop may read up to 63 bytes past the end.
  memory.fill(INPUT + length, 0, 64);
  let a = i32x4.splat(length);
  let b = a;
  let c = a;
  let d = a;
  for (let offset: u32 = 0; offset < length; offset += 64) {
    a = mixData(a, v128.load(offset, INPUT));
    b = mixData(b, v128.load(offset, INPUT + 16));
    c = mixData(c, v128.load(offset, INPUT + 32));
    d = mixData(d, v128.load(offset, INPUT + 48));
  }

  // Reduce the sixteen sums to four, and then rotate each of those into element 0 of the result.
  let sums = mixData(mixData(mixData(mixData(i32x4.splat(0), a), b), c), d);
  let result = i32x4.splat(previous);
  for (let rotation = 0; rotation < 4; rotation++) {
    result = mixData(result, sums);
    sums = v128.shuffle<u32>(sums, sums, 1, 2, 3, 0);
  }
  return i32x4.extract_lane(result, 0);
}
