// Decodes a long message of any symbols, in rounds.
//
// Why it is fast: a single decoder spends most of its time waiting for its table, because it can't
// find the next code until it knows the length of this one. So four decoders, called lanes, work on
// four ranges of the input at once. The kernel does the same for bytes, and its file
// `engine/wasm/assembly/decode.ts` explains how a lane that starts inside a code soon synchronises.
//
//     position in a round    0        1        2        3        4      × LANE_BITS
//     lanes                  a-------→b-------→c-------→d-------→

import type { CodeSymbol } from '../codes/symbolTable';
import { toDataView } from '../util/bytes';
import type { BitReader } from './BitReader';
import type { Codebook } from './Codebook';
import type { HuffmanCode } from './HuffmanCode';
import { lookUpHighFirst } from './lookupTable';
import type { SymbolArray } from './typedArrays';

export type SymbolOutput = CodeSymbol[] | SymbolArray;

/**
 * Every code length up to 16, except 11 and 13, divides this number. So if all the codes have one
 * such length, each lane starts at the start of a code.
 */
const LANE_BITS = 20_160;
/**
 * The most input that a round reads. Lane d starts at 3 × LANE_BITS, and may read nearly all of the
 * round's 4 × LANE_BITS itself. The rest allows for the last step.
 */
export const ROUND_BITS = 7 * LANE_BITS + 128;

/** The ids of the decoded symbols. Lane n writes from the index n × LANE_BITS. */
let laneOutput: Int32Array | undefined;

const lookUp = (table: Int32Array, view: DataView, position: number): number =>
  lookUpHighFirst(table, view.getInt32(position >> 3) << (position & 7));

/** Runs until the lanes have read LANE_BITS each on average, or one of them finds an empty entry. */
function runLanes(
  table: Int32Array,
  view: DataView,
  start: number,
  output: Int32Array,
): { steps: number; ends: number[] } {
  let a = start;
  let b = a + LANE_BITS;
  let c = b + LANE_BITS;
  let d = c + LANE_BITS;
  let steps = 0;
  for (const endSum = a + b + c + d + 4 * LANE_BITS; a + b + c + d < endSum; steps++) {
    const aEntry = lookUp(table, view, a);
    const bEntry = lookUp(table, view, b);
    const cEntry = lookUp(table, view, c);
    const dEntry = lookUp(table, view, d);
    if (aEntry === 0 || bEntry === 0 || cEntry === 0 || dEntry === 0) break;
    output[steps] = aEntry >> 5;
    output[steps + LANE_BITS] = bEntry >> 5;
    output[steps + 2 * LANE_BITS] = cEntry >> 5;
    output[steps + 3 * LANE_BITS] = dEntry >> 5;
    a += aEntry & 31;
    b += bEntry & 31;
    c += cEntry & 31;
    d += dEntry & 31;
  }
  return { steps, ends: [a, b, c, d] };
}

function storeSymbols(
  codebook: Codebook,
  ids: Int32Array,
  output: SymbolOutput,
  offset: number,
): void {
  if (codebook.symbolsAreIds && !Array.isArray(output) && offset + ids.length <= output.length)
    output.set(ids, offset);
  else
    for (let step = 0; step < ids.length; step++)
      output[offset + step] = codebook.getSymbol(ids[step]);
}

/**
 * Decodes the next four ranges into `output`, after its first `previousLength` symbols, and returns
 * its new length. `reader` is reading `bytes`, and must have ROUND_BITS left.
 */
export function decodeRound(
  code: HuffmanCode,
  table: Int32Array,
  bytes: Uint8Array,
  reader: BitReader,
  output: SymbolOutput,
  previousLength: number,
): number {
  // The lanes count their positions from the reader's current byte.
  const start = reader.position & 7;
  const origin = reader.position - start;
  const view = toDataView(bytes.subarray(origin / 8));
  laneOutput ??= new Int32Array(4 * LANE_BITS);
  const { steps, ends } = runLanes(table, view, start, laneOutput);

  // The reader is always right. Replay each lane from its start, and advance whichever of the two is
  // behind. Once they end a code at the same bit, the rest of that lane's output is right too.
  let length = previousLength;
  for (let lane = 0; lane < 4; lane++) {
    let position = start + lane * LANE_BITS;
    let step = 0;
    for (; ; step++) {
      while (reader.position < origin + position) output[length++] = reader.readSymbol(code);
      if (step === steps || reader.position === origin + position) break;
      position += lookUp(table, view, position) & 31;
    }
    if (step === steps) continue;
    const ids = laneOutput.subarray(lane * LANE_BITS + step, lane * LANE_BITS + steps);
    storeSymbols(code.codebook, ids, output, length);
    length += ids.length;
    reader.position = origin + ends[lane];
  }
  return length;
}
