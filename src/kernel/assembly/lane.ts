// Why it is fast: one load of the input feeds four look-ups, and none of them branches. Each
// stores four bytes whether or not it has that many, and one addition both moves the output on
// and keeps the count check. A code that is too long for the table just stalls the lane.

import { ENTRY_BITS, ENTRY_BYTES, ENTRY_TALLIES, INPUT, LEAF, ROOT } from './memory';
import { childOf, tallyOf } from './table';

/** Four look-ups in the widest table. */
export const STRIDE_BITS: u32 = 56;

/** One stretch of the input, being decoded. Positions are in bits. */
@unmanaged
export class Lane {
  start: u32;
  position: u32;
  /** Codes that begin here or later are not this lane's. */
  end: u32;
  firstOutput: u32;
  /** The address of the next output byte, below the weight of all bytes so far. */
  tally: u64;
}

/** The next 57 bits or more, below a marker bit that shows how far they have been shifted. */
function bitsAt(position: u32): u64 {
  return (load<u64>(position >> 3, INPUT) >> (position & 7)) | ((<u64>1) << 63);
}

function emit(bits: u64, mask: u32, tally: u64): u64 {
  const index = <u32>bits & mask;
  store<u32>(<u32>tally, load<u32>(index << 2, ENTRY_BYTES));
  return tally + load<u64>(index << 3, ENTRY_TALLIES);
}

function skip(bits: u64, mask: u32): u64 {
  return bits >> load<u8>(<u32>bits & mask, ENTRY_BITS);
}

/** Reads a code by walking down from `node`, and returns its byte. */
export function readCode(lane: Lane, node: u32 = ROOT): u32 {
  let position = lane.position;
  do {
    node = childOf(node, (<u32>load<u8>(position >> 3, INPUT) >> (position & 7)) & 1);
    position++;
  } while (node < LEAF);
  lane.position = position;
  return node - LEAF;
}

export function decodeOne(lane: Lane, node: u32 = ROOT): void {
  const byte = inline.always(readCode(lane, node));
  store<u8>(<u32>lane.tally, byte);
  lane.tally += inline.always(tallyOf(byte));
}

export function hasRoom(lane: Lane): bool {
  return lane.position + STRIDE_BITS <= lane.end;
}

/** Ends a stride. A lane that has not moved is at a long code, and the table knows how it starts. */
function settle(lane: Lane, bits: u64, tally: u64, mask: u32): void {
  const used = <u32>clz(bits);
  lane.position += used;
  lane.tally = tally;
  if (used > 0) return;
  lane.position += popcnt(mask);
  inline.always(decodeOne(lane, load<u32>((<u32>bits & mask) << 2, ENTRY_BYTES)));
}

export function stride(lane: Lane, mask: u32): void {
  let bits = bitsAt(lane.position);
  let tally = lane.tally;
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  inline.always(settle(lane, bits, tally, mask));
}

/** A stride of each lane, interleaved. It is written out, as a loop here is slower. */
export function strideBoth(one: Lane, other: Lane, mask: u32): void {
  let bits = bitsAt(one.position);
  let tally = one.tally;
  let otherBits = bitsAt(other.position);
  let otherTally = other.tally;
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  otherTally = emit(otherBits, mask, otherTally);
  otherBits = skip(otherBits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  otherTally = emit(otherBits, mask, otherTally);
  otherBits = skip(otherBits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  otherTally = emit(otherBits, mask, otherTally);
  otherBits = skip(otherBits, mask);
  tally = emit(bits, mask, tally);
  bits = skip(bits, mask);
  otherTally = emit(otherBits, mask, otherTally);
  otherBits = skip(otherBits, mask);
  inline.always(settle(one, bits, tally, mask));
  inline.always(settle(other, otherBits, otherTally, mask));
}

/** Decodes the rest of a lane alone. */
export function finish(lane: Lane, mask: u32): void {
  while (hasRoom(lane)) inline.always(stride(lane, mask));
  while (lane.position < lane.end) decodeOne(lane);
}
