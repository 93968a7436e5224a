// Decodes a range of the input, by splitting it among six lanes. A lane is a decoder with its own
// position and output (see lane.ts). Decoding stops early at a stop leaf: a leaf that is not a
// byte, such as an end marker. `hashSum` adds up a hash of each decoded byte, to detect damage.
//
// Why it is fast: a code's start is not known until the code before it has been decoded, so a
// single decoder leaves most of the processor idle. The lanes do not depend on each other, so one
// core can overlap their work.
//
// Only the first lane is known to start at the start of a code. The others are speculative: they may
// start inside a code, and output wrong bytes. But Huffman codes are mostly self-synchronising. Once
// two decoders end a code at the same bit, they agree from there on, and that usually happens within
// a few symbols. For the code a = 0, b = 10, c = 11:
//
//   input                   1 1 1 0 1 1 0
//   starting at bit 0       c-- b-- c-- a
//   starting at bit 1         c-- a c-- a      Both end a code after four bits.
//
// A lane whose output is known to be right is "verified". It continues into the next lane's part
// until the two synchronise. The next lane's output before that point is discarded, and that lane is
// then verified too. If they do not synchronise, the verified lane decodes that part itself, which is
// slower but still correct.

import { buildDecodeTables, hashByte, MAX_TABLE_BITS, offsetMask } from './decodeTable';
import {
  addToHashSum,
  decodeOneCode,
  getLane,
  hashSum,
  isStalled,
  LANE_COUNT,
  Lane,
  peekBits,
  peekCode,
  runLane,
  runThreeBatches,
} from './lane';
import {
  CACHE_LINE_BYTES,
  FIRST_STOP,
  getChild,
  LEAF,
  MAX_INPUT_BYTES,
  OUTPUT,
  ROOT,
  SEGMENTS,
} from './memory';
import { buildStateMachine, runStateMachine } from './stateMachine';

/**
 * Lanes start a multiple of 2,520 bits apart, because every length up to 10 divides that number.
 * Some inputs never synchronise, such as codes that are all 6 bits long, or a long run of one code.
 * With this spacing, their lanes start at the start of a code.
 */
const LANE_SPACING: u32 = 2520;
/** The spacing in a short range, where rounding to 2,520 would leave too much to the last lane. */
const SHORT_LANE_SPACING: u32 = 120;
/** If each lane would get fewer bits than this, one lane decodes the whole range. */
const MIN_LANE_BITS: u32 = 240;
/**
 * A lane's buffer holds the output of two lanes, at one byte per bit of input. The five extra cache
 * lines keep the buffers from competing for the same part of the cache.
 */
const LANE_OUTPUT_BYTES: u32 = 2 * ((8 * MAX_INPUT_BYTES) / LANE_COUNT) + 5 * CACHE_LINE_BYTES;
/** A shorter output is appended to the previous segment, because each segment costs the caller time. */
const MIN_SEGMENT_BYTES: u32 = 8192;

/** After a range in which hardly any lanes synchronise, this many ranges use only one lane. */
const BACKOFF_RANGES: u32 = 12;
let backoffRangesLeft: u32 = 0;

/**
 * A lane stalls at each code that is too long for the lookup table. One stall per BITS_PER_STALL
 * bits is acceptable. After MAX_EXCESS_STALLS more than that, the lanes switch to stateMachine.ts.
 */
const BITS_PER_STALL: u32 = 256;
const MAX_EXCESS_STALLS: i32 = 2048;
let excessStalls: i32 = 0;
let usesStateMachine: bool = false;

/** The number of output segments that `decodeRange` listed at SEGMENTS. */
export let segmentCount: u32 = 0;
/** True if `decodeRange` ended in front of the code of a stop leaf. */
export let isAtStop: bool = false;

/** Builds the lookup tables for TREE, and forgets the statistics of the last input. */
export function prepareDecoder(tableBits: u32): void {
  buildDecodeTables(tableBits);
  backoffRangesLeft = excessStalls = 0;
  usesStateMachine = false;
}

/**
 * Decodes from bit `start` until it reaches bit `end` or a stop leaf, and returns its position then.
 * It may overrun `end` by a batch of four lookups and one more code. It also sets `hashSum`.
 */
export function decodeRange(start: u32, end: u32): u32 {
  // A range is short if each lane would get fewer than 16 times LANE_SPACING.
  const spacing = end - start < 16 * LANE_COUNT * LANE_SPACING ? SHORT_LANE_SPACING : LANE_SPACING;
  const laneBits = ((end - start) / (LANE_COUNT * spacing)) * spacing;
  let verified = startLane(0, start, start + laneBits);
  segmentCount = 0;
  // Another file's variable cannot be assigned, so this resets the sum by subtraction.
  addToHashSum(0 - hashSum);
  if (!usesStateMachine && excessStalls > MAX_EXCESS_STALLS) {
    buildStateMachine();
    usesStateMachine = true;
  }
  if (backoffRangesLeft > 0) backoffRangesLeft--;
  else if (laneBits >= MIN_LANE_BITS) verified = decodeInLanes(start, laneBits);
  runLane(verified, end);
  addSegment(verified);
  isAtStop = verified.isStopped;
  return verified.position;
}

function startLane(index: u32, start: u32, end: u32): Lane {
  const lane = getLane(index);
  lane.position = lane.startPosition = start;
  lane.end = end;
  lane.isStopped = false;
  lane.node = ROOT;
  lane.output = lane.startOutput = OUTPUT + index * LANE_OUTPUT_BYTES;
  return lane;
}

/** Runs all the lanes, and then joins their output. Returns the last lane that was verified. */
function decodeInLanes(start: u32, laneBits: u32): Lane {
  for (let index: u32 = 1; index < LANE_COUNT; index++) {
    startLane(index, start + index * laneBits, start + (index + 1) * laneBits);
  }
  if (usesStateMachine) runStateMachine();
  else runAllLanes(offsetMask);
  excessStalls = max(0, excessStalls - <i32>((LANE_COUNT * laneBits) / BITS_PER_STALL));

  let verified = getLane(0);
  let synchronisedCount: u32 = 0;
  for (let index: u32 = 1; index < LANE_COUNT; index++) {
    const speculative = getLane(index);
    runLane(verified, min(speculative.startPosition, speculative.end));
    if (synchroniseLanes(verified, speculative)) {
      addSegment(verified);
      verified = speculative;
      synchronisedCount++;
    } else {
      discardOutput(speculative, speculative.output - speculative.startOutput);
    }
  }
  if (synchronisedCount < 2 && !verified.isStopped) backoffRangesLeft = BACKOFF_RANGES;
  return verified;
}

/** Runs all the lanes until one reaches its end, or until the first lane stops. */
function runAllLanes(mask: u32): void {
  for (;;) {
    let bitsLeft = i32.MAX_VALUE;
    for (let index: u32 = 0; index < LANE_COUNT; index++) {
      const lane = getLane(index);
      if (lane.position < lane.end && isStalled(lane)) resolveStall(lane, index > 0);
      bitsLeft = min(bitsLeft, <i32>(lane.end - lane.position));
    }
    if (bitsLeft <= 0 || getLane(0).isStopped) return;
    // A batch uses at most 4 * MAX_TABLE_BITS bits, so this loop need not look at the positions.
    for (; bitsLeft > 0; bitsLeft -= 4 * MAX_TABLE_BITS) {
      const firstThreeMoved = inline.always(runThreeBatches(0, mask));
      if (!inline.always(runThreeBatches(3, mask)) || !firstThreeMoved) break;
    }
  }
}

/**
 * Decodes the code at which a lane has stalled. If a speculative lane finds a stop leaf, it may only
 * be out of synchronisation, so it discards its output and starts again after that code.
 */
function resolveStall(lane: Lane, isSpeculative: bool): void {
  excessStalls++;
  decodeOneCode(lane);
  if (!lane.isStopped || !isSpeculative) return;
  discardOutput(lane, lane.output - lane.startOutput);
  // `peekCode(position) >> 9` is the position after the code.
  lane.startPosition = lane.position = peekCode(lane.position) >> 9;
  lane.isStopped = false;
}

/**
 * Looks for a position at which both lanes end a code, and returns true if there is one. It replays
 * the speculative lane from its start, and always advances whichever lane is behind. Each replayed
 * byte is discarded, because the verified lane decodes those bits itself.
 */
function synchroniseLanes(verified: Lane, speculative: Lane): bool {
  const searchEnd = min(speculative.position, speculative.startPosition + 16 * LANE_SPACING);
  let replayPosition = speculative.startPosition;
  while (verified.position !== replayPosition) {
    if (verified.isStopped || replayPosition >= searchEnd) return false;
    if (verified.position < replayPosition) {
      decodeOneCode(verified);
    } else {
      replayPosition = peekCode(replayPosition) >> 9;
      discardOutput(speculative, 1);
    }
  }
  return true;
}

/** Drops the first `count` bytes of a lane's output, and subtracts their hashes from `hashSum`. */
function discardOutput(lane: Lane, count: u32): void {
  let sum: u32 = 0;
  for (let address = lane.startOutput; address < lane.startOutput + count; address++) {
    sum += hashByte(load<u8>(address));
  }
  addToHashSum(0 - sum);
  lane.startOutput += count;
}

/** Lists a lane's output at SEGMENTS, as the next part of the result. */
function addSegment(lane: Lane): void {
  const length = lane.output - lane.startOutput;
  if (segmentCount > 0 && length < MIN_SEGMENT_BYTES) {
    const previousEnd = load<u32>((segmentCount - 1) << 3, SEGMENTS + 4);
    memory.copy(previousEnd, lane.startOutput, length);
    store<u32>((segmentCount - 1) << 3, previousEnd + length, SEGMENTS + 4);
    return;
  }
  store<u32>(segmentCount << 3, lane.startOutput, SEGMENTS);
  store<u32>(segmentCount << 3, lane.output, SEGMENTS + 4);
  segmentCount++;
}

/** Where `walkTree` ended: at the root, at an internal node inside a code, or at a stop leaf. */
export let walkEndNode: u32 = ROOT;
/** The number of bytes that `walkTree` wrote at OUTPUT. */
export let walkedBytes: u32 = 0;

/**
 * The textbook decoder, for the last bits of a slice, which `decodeRange` might overrun. It follows
 * the tree from `startNode`, one bit at a time, until it reaches bit `end` or a stop leaf, or has
 * written `maxBytes`. It sets `hashSum`, and returns its position.
 */
export function walkTree(startNode: u32, start: u32, end: u32, maxBytes: u32): u32 {
  let node = startNode;
  let position = start;
  let count: u32 = 0;
  let sum: u32 = 0;
  while (position < end && count < maxBytes && node < LEAF) {
    node = getChild(node, <u32>peekBits(position++) & 1);
    // This skips stop leaves, and also internal nodes, for which the subtraction wraps around.
    if (node - LEAF >= FIRST_STOP) continue;
    store<u8>(count++, node, OUTPUT);
    sum += hashByte(node - LEAF);
    node = ROOT;
  }
  // This sets `hashSum` to `sum`.
  addToHashSum(sum - hashSum);
  walkEndNode = node;
  walkedBytes = count;
  return position;
}
