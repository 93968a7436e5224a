// Which format a wrong file was meant to be in. With no magic number only the original can tell:
// the header must be, for the most part, about this very input.

import { codedBits, codeTable } from '../../coding/codeTable';
import { type Counts, total } from '../../coding/frequencies';
import { leavesOf } from '../../coding/tree';
import { viewOf } from '../../common/bytes';
import { type CourseFormat, Resemblance } from '../../formats/Format';
import { magicOf } from '../../formats/magic';
import type { Cause } from './Diagnosis';
import { headerMistakes, leafless, miscounted } from './headerMistakes';
import { type HeaderReading, headerReadings } from './headerReadings';
import type { Submission } from './Submission';

export const UNKNOWN_FORMAT: Cause = {
  id: 'unknown-format',
  mistake:
    'It fits no format that huffman knows, so nothing can be said against it. Its header may simply be of another design.',
  fix: 'Test your compressor against your own decompressor with `huffman conform --format any`. Or describe your format in a few lines, and give that file to --format: see docs/descriptions.md.',
};

/** How far it is settled that the file was meant to be in one format. */
export type Certainty = 'certain' | 'named' | 'guessed';

export const hasItsMagic = (format: CourseFormat, file: Uint8Array): boolean =>
  Boolean(format.description && magicOf(format.description)) &&
  format.resemblance?.(file, undefined) === Resemblance.certain;

const distinctIn = (counts: Counts): number => counts.filter(Boolean).length;

/** How many of the input's bytes the header is wrong about, or has invented. */
export function misfit(format: CourseFormat, reading: HeaderReading, counts: Counts): number {
  const leaves = leavesOf(reading.tree);
  // A tree may have forced leaves, or a leaf for every byte.
  const invented =
    leaves.length >= format.alphabet ? 0 : leaves.filter(({ ch }) => !counts[ch]).length - 3;
  return (
    miscounted(reading, counts).length +
    leafless(format, reading, counts).length +
    Math.max(0, invented)
  );
}

/** So many counts can't be right by chance, however short the input. */
const isTable = ({ counts, bits }: HeaderReading): boolean => counts !== undefined && bits >= 1024;

const isAbout = (format: CourseFormat, reading: HeaderReading, counts: Counts): boolean =>
  2 * misfit(format, reading, counts) <= Math.max(distinctIn(counts), isTable(reading) ? 2 : 0);

/** Whether it is worth looking for a program that writes this header. */
export function isPromising(
  format: CourseFormat,
  reading: HeaderReading,
  { texts }: Submission,
  certainty: Certainty,
): boolean {
  if (certainty === 'certain' && reading.causes.length === 0) return true;
  return texts.some(({ counts, cause }) => {
    const isTelling =
      isTable(reading) || distinctIn(counts) > 2 || (certainty !== 'guessed' && !cause);
    return isTelling && isAbout(format, reading, counts);
  });
}

/** Many designs begin with a table of counts, and then go on to a size. */
function headerGoesOn(
  format: CourseFormat,
  { bits }: HeaderReading,
  { file, counts }: Submission,
): boolean {
  const next = file.subarray(bits >> 3);
  const payloadBits = codedBits(counts, codeTable(format.buildTree(counts)));
  const payloadBytes = Math.ceil(payloadBits / 8);
  if (next.length < payloadBytes + 3 || next.length < 4 || total(counts) === 0) return false;
  const numbers = [total(counts), payloadBits, payloadBytes, distinctIn(counts)];
  return [true, false].some((isLittle) => numbers.includes(viewOf(next).getUint32(0, isLittle)));
}

/** Whether the header can be believed with no help from the codes after it. */
function standsAlone(
  format: CourseFormat,
  reading: HeaderReading,
  submission: Submission,
  certainty: Certainty,
): boolean {
  const { counts, original } = submission;
  const isExact = misfit(format, reading, counts) === 0;
  const isBent = reading.causes.length > 0;
  if (!isAbout(format, reading, counts)) return false;
  if (certainty === 'certain') return !isBent || (isExact && distinctIn(counts) > 3);
  if (isBent || distinctIn(counts) < 2) return false;
  const mistakes = headerMistakes(format, reading, counts, original.length);
  return !format.storesTree || (isExact && !mistakes?.some(({ id }) => id === 'wrong-number'));
}

/** The header that fits best. Where two fit alike, the longer is more evidence. */
export function nearestHeader(
  formats: readonly CourseFormat[],
  submission: Submission,
  certainty: Certainty,
): { format: CourseFormat; reading: HeaderReading } | undefined {
  const { file, original, counts } = submission;
  const [best] = formats
    .flatMap((format) =>
      headerReadings(format, file, counts)
        .filter((reading) => standsAlone(format, reading, submission, certainty))
        .map((reading) => ({
          format,
          reading,
          wrongBytes: misfit(format, reading, counts),
          mistakes: headerMistakes(format, reading, counts, original.length)?.length ?? 0,
        })),
    )
    .sort(
      (a, b) =>
        a.wrongBytes - b.wrongBytes || a.mistakes - b.mistakes || b.reading.bits - a.reading.bits,
    );
  return best && (certainty === 'certain' || !headerGoesOn(best.format, best.reading, submission))
    ? best
    : undefined;
}
