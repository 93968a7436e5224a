// For a payload whose long codes are common, as ece368-rank's are: each of them stalls a lane. Here
// every joined node has a table for the next 8 bits, so a code's length makes no difference. On a
// Huffman code this is the slower way, and its tables take too long to build for a gzip block.

import { addWeight, bitsAt, Lane, laneAt } from './lane';
import { DEPTHS, LEAF, ROOT, STEP_NODES, STEP_YIELDS, STOP } from './memory';
import { childOf, weightOf } from './table';

/** In place of a node, once a leaf that stops decoding is reached. Its own steps lead back to it. */
const STOPPED: u32 = 256;

function fillStep(from: u32, bits: u32): void {
  let node = from;
  let bytes: u64 = 0;
  let count: u32 = 0;
  let weight: u32 = 0;
  for (let bit: u32 = 0; bit < 8 && node !== STOPPED; bit++) {
    node = childOf(node, (bits >> bit) & 1);
    if (node < LEAF) continue;
    const byte = node - LEAF;
    bytes |= (<u64>byte) << (8 * count++);
    weight += weightOf(byte);
    node = byte < STOP ? ROOT : STOPPED;
  }
  const step = (from << 8) | bits;
  store<u64>(step << 4, bytes, STEP_YIELDS);
  store<u64>(step << 4, ((<u64>weight) << 32) | count, STEP_YIELDS + 8);
  store<u16>(step << 1, node, STEP_NODES);
}

function fillSteps(node: u32, depth: u32): void {
  if (node >= LEAF) return;
  store<u8>(node, depth, DEPTHS);
  for (let bits: u32 = 0; bits < 256; bits++) fillStep(node, bits);
  fillSteps(childOf(node, 0), depth + 1);
  fillSteps(childOf(node, 1), depth + 1);
}

export function buildSteps(): void {
  fillSteps(ROOT, 0);
  for (let bits: u32 = 0; bits < 256; bits++) fillStep(STOPPED, bits);
}

function stepAfter(step: u32, bits: u64): u32 {
  return ((<u32>load<u16>(step << 1, STEP_NODES)) << 8) | (<u32>bits & 255);
}

/** A tally is the address of the next output, below the weight so far, so one addition moves both on. */
function emitStep(step: u32, tally: u64): u64 {
  store<u64>(<u32>tally, load<u64>(step << 4, STEP_YIELDS));
  return tally + load<u64>(step << 4, STEP_YIELDS + 8);
}

/** Takes six steps with no branch between them, or none if they would meet a stop. */
function strideByBytes(lane: Lane): bool {
  const bits = bitsAt(lane.position);
  let step = (lane.node << 8) | (<u32>bits & 255);
  let tally = emitStep(step, lane.output);
  step = stepAfter(step, bits >> 8);
  tally = emitStep(step, tally);
  step = stepAfter(step, bits >> 16);
  tally = emitStep(step, tally);
  step = stepAfter(step, bits >> 24);
  tally = emitStep(step, tally);
  step = stepAfter(step, bits >> 32);
  tally = emitStep(step, tally);
  step = stepAfter(step, bits >> 40);
  tally = emitStep(step, tally);
  const node = stepAfter(step, 0) >> 8;
  if (node === STOPPED) return false;
  lane.node = node;
  lane.position += 48;
  lane.output = <u32>tally;
  addWeight(<u32>(tally >> 32));
  return true;
}

/** Runs the lanes in turn until they end or one meets a stop, and leaves each at the start of a code. */
export function runByBytes(lanes: u32): void {
  for (let goesOn = true; goesOn && laneAt(0).position < laneAt(0).end; ) {
    for (let index: u32 = 0; index < lanes && goesOn; index++)
      goesOn = inline.always(strideByBytes(laneAt(index)));
  }
  for (let index: u32 = 0; index < lanes; index++)
    laneAt(index).position -= load<u8>(laneAt(index).node, DEPTHS);
}
