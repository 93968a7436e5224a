// Which format a wrong file was meant to be in. With no magic number only the original can tell:
// the header must be, for the most part, about this very input.

import { codedBits, codeTable } from '../../coding/codeTable';
import { type Counts, total } from '../../coding/frequencies';
import { leavesOf } from '../../coding/tree';
import { viewOf } from '../../common/bytes';
import { type CourseFormat, Resemblance } from '../../formats/Format';
import { magicOf } from '../../formats/magic';
import type { Cause } from './Diagnosis';
import { leafless, miscounted } from './headerMistakes';
import type { HeaderReading } from './headerReadings';

export const UNKNOWN_FORMAT: Cause = {
  id: 'unknown-format',
  mistake:
    'It fits no format that huffman knows, so nothing can be said against it. Its header may simply be of another design.',
  fix: 'Test your compressor against your own decompressor with `huffman conform --format any`. Or describe your format in a few lines, and give that file to --format: see docs/descriptions.md.',
};

export const hasItsMagic = (format: CourseFormat, file: Uint8Array): boolean =>
  Boolean(format.description && magicOf(format.description)) &&
  format.resemblance?.(file, undefined) === Resemblance.certain;

/** How many of the input's bytes the header is wrong about, or has invented. */
export function misfit(format: CourseFormat, reading: HeaderReading, counts: Counts): number {
  const invented = leavesOf(reading.tree).filter(({ ch }) => !counts[ch]).length;
  // A tree may have forced leaves, or a leaf for every byte.
  const isFull = leavesOf(reading.tree).length >= format.alphabet;
  return (
    miscounted(reading, counts).length +
    leafless(format, reading, counts).length +
    (isFull ? 0 : Math.max(0, invented - 3))
  );
}

/** So many counts can't be right by chance, however short the input. */
export const isTable = ({ counts, bits }: HeaderReading): boolean =>
  counts !== undefined && bits >= 1024;

export const isAbout = (format: CourseFormat, reading: HeaderReading, counts: Counts): boolean =>
  2 * misfit(format, reading, counts) <=
  Math.max(counts.filter(Boolean).length, isTable(reading) ? 2 : 0);

/** Many designs begin with a table of counts, and then go on to a size. */
export function headerGoesOn(
  format: CourseFormat,
  { bits }: HeaderReading,
  file: Uint8Array,
  counts: Counts,
): boolean {
  const next = file.subarray(bits >> 3);
  const payloadBits = codedBits(counts, codeTable(format.buildTree(counts)));
  const payloadBytes = Math.ceil(payloadBits / 8);
  if (next.length < payloadBytes + 3 || next.length < 4 || total(counts) === 0) return false;
  const numbers = [total(counts), payloadBits, payloadBytes, counts.filter(Boolean).length];
  return [true, false].some((isLittle) => numbers.includes(viewOf(next).getUint32(0, isLittle)));
}
