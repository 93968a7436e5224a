// Why it is fast: a step never branches. It stores eight bytes whether or not it has that many,
// and one addition both moves the output on and keeps the count check.

import { INPUT } from './memory';
import { bytesOf, endOf, stepFrom, tallyOf } from './steps';

export const STRIDE_BYTES: u32 = 3;

/** One stretch of the input, being decoded. */
@unmanaged
export class Lane {
  node: u32;
  firstOutput: u32;
  /** The address of the next output byte, below the weight of all bytes so far. */
  tally: u64;
}

export function stepOnByte(node: u32, at: u32): u32 {
  return stepFrom(node, load<u8>(at, INPUT), 8);
}

function emit(step: u32, tally: u64): u64 {
  store<u64>(<u32>tally, bytesOf(step));
  return tally + tallyOf(step);
}

export function take(lane: Lane, step: u32): void {
  lane.node = endOf(step);
  lane.tally = emit(step, lane.tally);
}

/** Takes three steps, and keeps the lane in registers meanwhile. */
export function stride(lane: Lane, at: u32): void {
  const first = stepFrom(lane.node, load<u8>(at, INPUT), 8);
  const second = stepFrom(endOf(first), load<u8>(at, INPUT + 1), 8);
  const third = stepFrom(endOf(second), load<u8>(at, INPUT + 2), 8);
  lane.node = endOf(third);
  lane.tally = emit(third, emit(second, emit(first, lane.tally)));
}
