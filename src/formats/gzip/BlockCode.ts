import type { BitWriter } from '../../coding/BitWriter';
import type { NumberedCode } from '../../coding/canonical';
import { numberedCode } from '../../coding/canonical';
import type { Engine } from '../../coding/Engine';
import type { Counts } from '../../coding/frequencies';

export const END_OF_BLOCK = 256;
const LONGEST_CODE = 15;
const LONGEST_LENGTH_CODE = 7;
/** The order in which RFC 1951 lists the lengths of the code that codes the lengths. */
export const LISTING_ORDER = [16, 17, 18, 0, 8, 7, 9, 6, 10, 5, 11, 4, 12, 3, 13, 2, 14, 1, 15];

/** Steps 0 to 15 are lengths. The others are runs, whose size follows in so many bits. */
const EXTRA_BITS = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 2, 3, 7];
const [REPEAT, FEW_ZEROS, MANY_ZEROS] = [16, 17, 18];

/** Each step, and then the number in its extra bits. */
function runLengthSteps(lengths: readonly number[]): number[] {
  const steps: number[] = [];
  for (let at = 0; at < lengths.length; ) {
    const length = lengths[at];
    const longestRun = Math.min(length === 0 ? 138 : 6, lengths.length - at);
    let run = 1;
    while (run < longestRun && lengths[at + run] === length) run++;
    if (length === 0 && run >= 11) steps.push(MANY_ZEROS, run - 11);
    else if (length === 0 && run >= 3) steps.push(FEW_ZEROS, run - 3);
    else if (run >= 3 && at > 0 && lengths[at - 1] === length) steps.push(REPEAT, run - 3);
    else {
      steps.push(length, 0);
      run = 1;
    }
    at += run;
  }
  return steps;
}

/**
 * The code of one deflate block of literals, and the header that describes it (RFC 1951, 3.2.7).
 */
export class BlockCode {
  /** For the 256 bytes and END_OF_BLOCK. */
  readonly literals: NumberedCode;
  readonly headerBits: number;
  readonly payloadBits: number;
  private readonly steps: number[];
  private readonly stepCode: NumberedCode;
  /** How many of the steps' lengths the header lists. */
  private readonly listed: number;

  constructor(byteCounts: Counts, engine: Pick<Engine, 'lengthsFor'>) {
    const counts = byteCounts.concat(1);
    const lengths = engine.lengthsFor(counts, LONGEST_CODE);
    this.literals = numberedCode(lengths);
    let payloadBits = 0;
    for (let symbol = 0; symbol <= END_OF_BLOCK; symbol++)
      payloadBits += counts[symbol] * lengths[symbol];
    this.payloadBits = payloadBits;
    // No distance is ever used, but some readers refuse a block without two distance codes.
    const steps = runLengthSteps(lengths.concat(1, 1));
    const stepCounts = LISTING_ORDER.map(() => 0);
    for (let at = 0; at < steps.length; at += 2) stepCounts[steps[at]]++;
    const stepLengths = engine.lengthsFor(stepCounts, LONGEST_LENGTH_CODE);
    this.steps = steps;
    this.stepCode = numberedCode(stepLengths);
    this.listed = LISTING_ORDER.findLastIndex((step) => stepLengths[step] > 0) + 1;
    this.headerBits = stepCounts.reduce(
      (bits, count, step) => bits + count * (stepLengths[step] + EXTRA_BITS[step]),
      5 + 5 + 4 + 3 * this.listed,
    );
  }

  writeEndOfBlock(writer: BitWriter): void {
    writer.writeCodeNumber(this.literals.values[END_OF_BLOCK], this.literals.lengths[END_OF_BLOCK]);
  }

  /** Each of the first three numbers is written less its smallest value. */
  writeHeader(writer: BitWriter): void {
    const {
      steps,
      listed,
      stepCode: { lengths, values },
    } = this;
    writer.writeNumber(this.literals.lengths.length - 257, 5);
    writer.writeNumber(2 - 1, 5);
    writer.writeNumber(listed - 4, 4);
    for (let index = 0; index < listed; index++)
      writer.writeNumber(lengths[LISTING_ORDER[index]], 3);
    for (let at = 0; at < steps.length; at += 2) {
      writer.writeCodeNumber(values[steps[at]], lengths[steps[at]]);
      writer.writeNumber(steps[at + 1], EXTRA_BITS[steps[at]]);
    }
  }
}
