// Why it is fast: each look-up has to wait for the one before it, so a single stream leaves most
// of the processor idle. We cut the stream into lanes and decode them all at once.
//
// Only the first lane is known to begin on a code. The others guess, and may begin with nonsense.
// But two readers of one stream that ever stand on the same bit agree from there on, and Huffman
// codes mostly fall into step within a few symbols. So each lane runs on into the next until they
// meet, and the nonsense is dropped. A lane that is never met is decoded again from the known
// position: slower, but just as exact.

import { decodeOne, finish, hasRoom, Lane, readCode, stride, strideBoth } from './lane';
import { LANES, OUTPUT, PIECES } from './memory';
import { tallyOf } from './table';

const LANE_COUNT: u32 = 4;
const LANE_SIZE: u32 = 32;
/**
 * Lanes begin a multiple of every number up to 10 apart. So codes that are all 6 bits long, or a
 * long run of one code, which would never fall into step, are in step from the start.
 */
const SPACING: u32 = 2520;
/** How many bits into a lane we keep trying to meet it. */
const PATIENCE: u32 = 8192;
/** A bit yields at most a byte. This is room for a lane's output to run on past that. */
const OVERRUN: u32 = PATIENCE + 640;

/** The results of `decode`: the pieces of output listed at PIECES, and their total weight. */
export let pieceCount: u32 = 0;
export let weight: u32 = 0;

function laneAt(index: u32): Lane {
  return changetype<Lane>(LANES + index * LANE_SIZE);
}

/** Decodes every code that begins in the bits `from` up to `to`, and returns where they end. */
export function decode(from: u32, to: u32, tableBits: u32): u32 {
  const mask: u32 = (1 << tableBits) - 1;
  const span = ((to - from) / (LANE_COUNT * SPACING)) * SPACING;
  const lanes = span > 0 ? LANE_COUNT : 1;
  for (let index: u32 = 0; index < lanes; index++) {
    const lane = laneAt(index);
    lane.start = lane.position = from + index * span;
    lane.end = index + 1 < lanes ? lane.start + span : to;
    lane.tally = lane.firstOutput = OUTPUT + index * (span + OVERRUN);
  }
  if (lanes > 1) {
    runAbreast(mask);
    runInTurn(mask);
  }

  pieceCount = 0;
  weight = 0;
  let known = laneAt(0);
  finish(known, mask);
  for (let index: u32 = 1; index < lanes; index++) {
    const guess = laneAt(index);
    if (meet(known, guess)) {
      publish(known);
      known = guess;
    } else {
      known.end = guess.end;
    }
    finish(known, mask);
  }
  publish(known);
  return known.position;
}

/** Two lanes fill the registers, and the processor overlaps the two pairs by itself. */
function runAbreast(mask: u32): void {
  while (hasRoom(laneAt(0)) && hasRoom(laneAt(1))) {
    inline.always(strideBoth(laneAt(0), laneAt(1), mask));
    if (!hasRoom(laneAt(2)) || !hasRoom(laneAt(3))) break;
    inline.always(strideBoth(laneAt(2), laneAt(3), mask));
  }
}

/** Lanes don't all end together. Taking turns, those that are left still overlap. */
function runInTurn(mask: u32): void {
  let running: u32;
  do {
    running = 0;
    for (let index: u32 = 0; index < LANE_COUNT; index++) {
      if (!hasRoom(laneAt(index))) continue;
      inline.always(stride(laneAt(index), mask));
      running++;
    }
  } while (running > 1);
}

/**
 * Replays the start of `guess` while `known` runs on into it, always moving the one that is
 * behind. If they meet, what `guess` decoded before that point is taken back.
 */
function meet(known: Lane, guess: Lane): bool {
  const replay = laneAt(LANE_COUNT);
  replay.position = guess.start;
  const limit = min(guess.position, guess.start + PATIENCE);
  let nonsense: u64 = 0;
  while (known.position !== replay.position) {
    if (min(known.position, replay.position) >= limit) return false;
    if (known.position < replay.position) decodeOne(known);
    else nonsense += tallyOf(readCode(replay));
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
