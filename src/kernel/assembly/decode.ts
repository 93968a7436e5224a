// Why it is fast: each step has to wait for the one before it, so a single stream leaves most of
// the processor idle. We cut the stream into lanes and decode them all at once.
//
// Only the first lane knows which node it begins at. The others guess, and may begin with
// nonsense. But two readers that ever reach one byte at the same node agree from there on, and
// Huffman codes mostly fall into step within a few symbols. So each lane runs on into the next
// until they meet, and the nonsense is dropped. If they never meet, it has decoded all of the next
// lane by itself: slower, but just as exact.

import { Lane, STRIDE_BYTES, stepOnByte, stride, take } from './lane';
import { INPUT, LANES, OUTPUT, PIECES, SLICE_BYTES } from './memory';
import { endOf, stepFrom, tallyOf } from './steps';

export const LANE_COUNT: u32 = 6;
/**
 * Lanes begin a multiple of 2,520 bits apart, which every length up to 10 divides. So codes that
 * are all 6 bits long, or a long run of one code, which would never fall into step, start in step.
 */
const SPACING: u32 = 315;
/**
 * Room for two lanes' output, at eight bytes to a byte. The odd five cache lines keep the lanes
 * from fighting over one part of the cache.
 */
const LANE_ROOM: u32 = 2 * 8 * (SLICE_BYTES / LANE_COUNT) + 5 * 64;

/** The results of decoding: the pieces of output listed at PIECES, and their total weight. */
export let pieceCount: u32 = 0;
export let weight: u32 = 0;

function laneAt(index: u32): Lane {
  return changetype<Lane>(LANES + index * offsetof<Lane>());
}

function startLanes(node: u32): Lane {
  for (let index: u32 = 0; index < LANE_COUNT; index++) {
    const lane = laneAt(index);
    lane.node = node;
    lane.tally = lane.firstOutput = OUTPUT + index * LANE_ROOM;
  }
  pieceCount = 0;
  weight = 0;
  return laneAt(0);
}

/** Decodes the bytes `from` up to `to`, starting at `node`. Returns the node that they end at. */
export function decodeBytes(from: u32, to: u32, node: u32): u32 {
  const span = ((to - from) / (LANE_COUNT * SPACING)) * SPACING;
  let known = startLanes(node);
  runAbreast(from, span);
  for (let index: u32 = 1; index < LANE_COUNT && span > 0; index++) {
    const start = from + index * span;
    if (!meet(known, laneAt(index), node, start, start + span)) continue;
    publish(known);
    known = laneAt(index);
  }
  for (let at = from + LANE_COUNT * span; at < to; at++) take(known, stepOnByte(known.node, at));
  publish(known);
  return known.node;
}

/** The same on one lane, half a byte to a step, for a payload too short to repay wider steps. */
export function decodeNibbles(from: u32, to: u32, node: u32, highFirst: bool): u32 {
  const lane = startLanes(node);
  const firstShift = highFirst ? 4 : 0;
  for (let at = from; at < to; at++) {
    const byte = <u32>load<u8>(at, INPUT);
    take(lane, stepFrom(lane.node, (byte >> firstShift) & 15, 4));
    take(lane, stepFrom(lane.node, (byte >> (4 - firstShift)) & 15, 4));
  }
  publish(lane);
  return lane.node;
}

/** No stride waits for another lane's, so the processor overlaps them. A loop here is slower. */
function runAbreast(from: u32, span: u32): void {
  for (let at = from; at < from + span; at += STRIDE_BYTES) {
    inline.always(stride(laneAt(0), at));
    inline.always(stride(laneAt(1), at + span));
    inline.always(stride(laneAt(2), at + 2 * span));
    inline.always(stride(laneAt(3), at + 3 * span));
    inline.always(stride(laneAt(4), at + 4 * span));
    inline.always(stride(laneAt(5), at + 5 * span));
  }
}

/**
 * Runs `known` on into the bytes of `guess`, beside a replay of what `guess` did with them. If the
 * two meet, what `guess` decoded before that point is taken back.
 */
function meet(known: Lane, guess: Lane, guessedNode: u32, from: u32, to: u32): bool {
  let replayed = guessedNode;
  let nonsense: u64 = 0;
  for (let at = from; known.node !== replayed; at++) {
    if (at === to) return false;
    take(known, stepOnByte(known.node, at));
    const step = stepOnByte(replayed, at);
    replayed = endOf(step);
    nonsense += tallyOf(step);
  }
  guess.firstOutput += <u32>nonsense;
  guess.tally -= (nonsense >> 32) << 32;
  return true;
}

function publish(lane: Lane): void {
  store<u32>(pieceCount << 3, lane.firstOutput, PIECES);
  store<u32>(pieceCount << 3, <u32>lane.tally, PIECES + 4);
  pieceCount++;
  weight += <u32>(lane.tally >> 32);
}
