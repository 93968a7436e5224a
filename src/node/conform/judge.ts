// Whether a program's output is right.

import { detect } from '../../codec/Detector';
import { countBytes } from '../../codec/teaching';
import { anyBestTree, leavesFor } from '../../coding/forest';
import { cost } from '../../coding/tree';
import { sameBytes } from '../../common/bytes';
import { grouped, plural } from '../../common/words';
import { type Format, isGzip } from '../../formats/Format';
import { check } from '../../inspect/check/check';
import { checkOutput } from '../../inspect/check/checkOutput';
import { type Cause, diagnosis } from '../../inspect/check/Diagnosis';
import { BITS_AS_TEXT } from '../../inspect/check/packings';
import { type Case, LONG_TEXT } from './cases';
import type { Outcome, Result } from './Result';

const WRONG_FILE = 'wrote a wrong file';
const EMPTY = 'wrote nothing: its output is empty';

export function judgeFile(file: Uint8Array, { input }: Case, format: Format): Outcome {
  const found = check(file, input, { format });
  if (found.verdict !== 'wrong') return { passed: true, diagnosis: found };
  const isUnexplained = found.causes.length + found.alternatives.length === 0;
  return {
    passed: false,
    problem: file.length === 0 && isUnexplained ? EMPTY : WRONG_FILE,
    diagnosis: found,
  };
}

/** `format` is the one that `file` is in, unless that is the program's own. */
export function judgeOutput(
  output: Uint8Array,
  { input }: Case,
  file: Uint8Array,
  format: Format | undefined,
): Outcome {
  if (sameBytes(output, input)) return { passed: true };
  const header = format && detect(file, format, { counts: countBytes(input) });
  const found = checkOutput(output, input, file, isGzip(header) ? undefined : header);
  return {
    passed: false,
    problem: output.length === 0 ? EMPTY : 'gave the wrong output',
    diagnosis: found,
  };
}

/**
 * A decoder that reads its own encoder's wrong file, and not the right one, has that mistake too.
 */
export function sharingMistakes(
  read: Result,
  { diagnosis: written }: Result,
  format: Format,
): Result {
  const isHarmless = ({ id }: Cause): boolean =>
    ['spare-bytes', 'junk-at-end'].includes(id) ||
    (id === 'tree-not-optimal' && !isGzip(format) && format.storesTree);
  const causes = written?.causes.filter((cause) => !isHarmless(cause));
  const finding =
    "It does restore its own compressor's file, so the two agree with each other, and not with this format. If your course has another, use --format any.";
  const findings = [...(read.diagnosis?.findings ?? []), finding];
  return {
    ...read,
    // It has just been seen to make an output file.
    advice: undefined,
    diagnosis: diagnosis('wrong', format.name, {
      causes: causes ?? [],
      alternatives: written?.alternatives ?? [],
      findings,
    }),
  };
}

/** Enough for a table of counts, or for every code spelled out as text. */
const saneHeader = (distinct: number): number => 4096 + 48 * distinct;

function whyTooLarge(file: Uint8Array, input: Uint8Array): Cause[] {
  if (sameBytes(file.subarray(-input.length), input)) {
    return [
      {
        id: 'only-copies',
        mistake: 'The file holds the input just as it was.',
        fix: "Write each byte's code, not the byte.",
      },
    ];
  }
  return file.subarray(-1000, -2).every((byte) => byte === 48 || byte === 49) ? [BITS_AS_TEXT] : [];
}

/** In a format of the program's own, only the size can show that it is a Huffman code. */
export function judgeSize(file: Uint8Array, { name, input }: Case): Outcome {
  const leaves = leavesFor(countBytes(input));
  const optimal = Math.ceil(Math.max(cost(anyBestTree(leaves)), input.length) / 8);
  const isTooLarge = file.length > 1.002 * optimal + saneHeader(leaves.length);
  // A code for each block can beat one for all, except in a text that is alike throughout.
  const isTooSmall = name === LONG_TEXT && file.length < 0.95 * optimal;
  if (!isTooLarge && !isTooSmall) return { passed: true };
  const findings = [
    `It has ${plural(file.length, 'byte')}, and a Huffman code takes ${grouped(optimal)} and a header.`,
  ];
  return {
    passed: false,
    problem: `wrote a file that is too ${isTooLarge ? 'large' : 'small'} for a Huffman code`,
    diagnosis: diagnosis('wrong', null, {
      causes: isTooLarge ? whyTooLarge(file, input) : [],
      findings,
    }),
  };
}
