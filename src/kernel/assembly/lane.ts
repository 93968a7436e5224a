// Why it is fast: a stride makes four look-ups from one load of input, with no branch between them.
// Each stores four bytes whether or not it has that many. The bits are kept shifted left by 3, so
// one `and` gives an entry's offset, and a marker bit on top lets one `clz` tell how far they went.

import { INPUT, LEAF, ROOT, SINGLES, STOP, TRIPLES } from './memory';
import { bitsUsed, childOf, offsetMask, weightOf } from './table';

/** One stretch of the input, being decoded. Positions are in bits. */
@unmanaged
export class Lane {
  position: u32;
  /** No stride begins here or later. It is 0 once the lane has come to a leaf that stops it. */
  end: u32;
  output: u32;
  weight: u32;
  firstPosition: u32;
  firstOutput: u32;
}

function bitsAt(position: u32): u64 {
  return load<u64>(position >> 3, INPUT) >> (position & 7);
}

/** The one code at `position`: where it ends, shifted left by 9, above its byte or STOP. */
export function codeAt(position: u32): u32 {
  const entry = load<u64>(((<u32>bitsAt(position)) << 3) & offsetMask, SINGLES);
  if (entry !== 0) return ((position + bitsUsed(entry)) << 9) | (<u32>entry & 0xff);
  let node = ROOT;
  let at = position;
  for (; node < LEAF; at++) node = childOf(node, <u32>bitsAt(at) & 1);
  return (at << 9) | (node - LEAF);
}

/** Decodes one code, or stops the lane before it. */
export function step(lane: Lane): void {
  const code = codeAt(lane.position);
  if (code & STOP) {
    lane.end = 0;
    return;
  }
  store<u8>(lane.output++, code);
  lane.weight += weightOf(code & 0xff);
  lane.position = code >> 9;
}

/** Stores an entry's bytes, and gives its byte of bits used and bytes given. */
function emit(offset: u32, output: u32): u32 {
  store<u32>(output, load<u32>(offset, TRIPLES));
  return load<u8>(offset, TRIPLES + 3);
}

function weightAt(offset: u32): u32 {
  return load<u32>(offset, TRIPLES + 4);
}

/** Returns whether the lane had anything left to do. A shift looks only at its count's low 6 bits. */
export function stride(lane: Lane, mask: u32): bool {
  const position = lane.position;
  if (position >= lane.end) return false;
  let bits = (bitsAt(position) << 3) | (1 << 63);
  let output = lane.output;

  let offset = <u32>bits & mask;
  let used = emit(offset, output);
  let weight = lane.weight + weightAt(offset);
  bits >>= used;
  output += used >> 6;

  offset = <u32>bits & mask;
  used = emit(offset, output);
  weight += weightAt(offset);
  bits >>= used;
  output += used >> 6;

  offset = <u32>bits & mask;
  used = emit(offset, output);
  weight += weightAt(offset);
  bits >>= used;
  output += used >> 6;

  offset = <u32>bits & mask;
  used = emit(offset, output);
  lane.weight = weight + weightAt(offset);
  lane.position = position + <u32>clz(bits >> used);
  lane.output = output + (used >> 6);

  if (used === 0) step(lane);
  return true;
}
