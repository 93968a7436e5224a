// For a payload whose long codes are common, as ece368-rank's are: each of them stalls a lane. Here
// every joined node has a table for the next 8 bits, so a code's length makes no difference. On a
// Huffman code this is the slower way, and its tables take too long to build for a gzip block.

import { addWeight, bitsAt, Lane } from './lane';
import {
  DEPTHS,
  LEAF,
  ROOT,
  STEP_BYTES,
  STEP_COUNTS,
  STEP_NODES,
  STEP_WEIGHTS,
  STOP,
} from './memory';
import { childOf, weightOf } from './table';

/** In place of a count: these bits reach a leaf that stops decoding. */
const STOPS: u32 = 255;

function fillStep(from: u32, bits: u32): void {
  let node = from;
  let bytes: u64 = 0;
  let count: u32 = 0;
  let weight: u32 = 0;
  for (let bit: u32 = 0; bit < 8 && count !== STOPS; bit++) {
    node = childOf(node, (bits >> bit) & 1);
    if (node < LEAF) continue;
    const byte = node - LEAF;
    bytes |= (<u64>byte) << (8 * count);
    weight += weightOf(byte);
    count = byte < STOP ? count + 1 : STOPS;
    node = ROOT;
  }
  const step = (from << 8) | bits;
  store<u64>(step << 3, bytes, STEP_BYTES);
  store<u32>(step << 2, weight, STEP_WEIGHTS);
  store<u8>(step, count, STEP_COUNTS);
  store<u8>(step, node, STEP_NODES);
}

export function buildSteps(node: u32, depth: u32): void {
  if (node >= LEAF) return;
  store<u8>(node, depth, DEPTHS);
  for (let bits: u32 = 0; bits < 256; bits++) fillStep(node, bits);
  buildSteps(childOf(node, 0), depth + 1);
  buildSteps(childOf(node, 1), depth + 1);
}

/** Leaves the lane at the start of a code, near `to` or near a stop. */
export function runByBytes(lane: Lane, to: u32): void {
  let position = lane.position;
  let output = lane.output;
  let node = ROOT;
  let weight: u32 = 0;
  for (; position < to; position += 8) {
    const step = (node << 8) | (<u32>bitsAt(position) & 255);
    const count: u32 = load<u8>(step, STEP_COUNTS);
    if (count === STOPS) break;
    store<u64>(output, load<u64>(step << 3, STEP_BYTES));
    output += count;
    weight += load<u32>(step << 2, STEP_WEIGHTS);
    node = load<u8>(step, STEP_NODES);
  }
  lane.position = position - load<u8>(node, DEPTHS);
  lane.output = output;
  addWeight(weight);
}
