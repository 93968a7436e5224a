// Mistakes in counting the input, and in writing the counts down.

import { ByteBuffer } from '../../coding/ByteBuffer';
import type { Counts } from '../../coding/frequencies';
import type { CourseFormat } from '../../formats/Format';
import { type Misreading, type Mistake, type Recipe, storesCounts, waysOf } from './Recipe';

const NEWLINE = 10;
const RETURN = 13;
const READ_BYTES = 'Read every byte with fgetc, fread or get(), from a file opened in binary mode.';

const dropping =
  (isDropped: (byte: number, next: number | undefined) => boolean): Misreading =>
  (input) => {
    const kept = new ByteBuffer(input.length);
    for (let at = 0; at < input.length; at++) {
      if (!isDropped(input[at], input[at + 1])) kept.push(input[at]);
    }
    return kept.view();
  };

const adding =
  (byte: number): Misreading =>
  (input) =>
    Buffer.concat([input, Uint8Array.of(byte)]);

const inEitherPass = (...misreadings: Misreading[]): Recipe[] =>
  misreadings.flatMap((misread) => [true, false].map((coded) => ({ reading: { misread, coded } })));

function readingMistakes({ alphabet }: CourseFormat): Mistake[] {
  const misread = (id: string, mistake: string, why: string, ...ways: Misreading[]): Mistake[] =>
    waysOf({ id, mistake, fix: `${why} ${READ_BYTES}` }, ...inEitherPass(...ways));
  return [
    ...misread(
      'final-newline-lost',
      "The input's final newline was lost.",
      'Reading by lines strips it.',
      (input) => (input.at(-1) === NEWLINE ? input.subarray(0, -1) : input),
    ),
    ...misread(
      'carriage-returns-dropped',
      'Carriage returns were dropped.',
      'Text mode turns CR LF into LF.',
      dropping((byte) => byte === RETURN),
      dropping((byte, next) => byte === RETURN && next === NEWLINE),
    ),
    ...misread(
      'newlines-dropped',
      'Newlines were dropped.',
      'Reading by lines strips them.',
      dropping((byte) => byte === NEWLINE),
    ),
    ...misread(
      'whitespace-dropped',
      'Whitespace was dropped.',
      '>> and scanf skip it.',
      dropping((byte) => byte === 32 || (byte >= 9 && byte <= RETURN)),
    ),
    ...misread(
      'final-newline-added',
      'A newline was added at the end of the input.',
      'Reading by lines adds one to a last line that has none.',
      (input) => (input.at(-1) === NEWLINE ? input : adding(NEWLINE)(input)),
    ),
    ...waysOf(
      {
        id: 'eof-counted',
        mistake: 'The end of file (EOF) was counted as a character.',
        fix: 'Test each read before using it, as in `while ((c = fgetc(in)) != EOF)`, with c an int.',
      },
      ...inEitherPass(adding(alphabet - 1), adding(0), (input) =>
        Buffer.concat([input, input.subarray(-1)]),
      ),
    ),
  ];
}

function headerMistakes({ alphabet }: CourseFormat): Mistake[] {
  const fix = `Write the ${alphabet} counts as 4-byte little-endian integers, as fwrite of an int32_t array does.`;
  const binary = (width: number, write: (field: Buffer, count: number) => void): Recipe => ({
    header(counts): Uint8Array {
      const header = Buffer.alloc(width * alphabet);
      for (let byte = 0; byte < alphabet; byte++)
        write(header.subarray(width * byte), counts[byte]);
      return header;
    },
  });
  const text = (separator: string, ending: string): Recipe => ({
    header: (counts: Counts) => Buffer.from(counts.slice(0, alphabet).join(separator) + ending),
  });
  return [
    ...waysOf(
      { id: 'counts-big-endian', mistake: 'The counts are written big-endian.', fix },
      binary(4, (field, count) => field.writeUInt32BE(count)),
    ),
    ...waysOf(
      { id: 'counts-8-bytes', mistake: 'The counts are written as 8-byte integers.', fix },
      binary(8, (field, count) => field.writeBigUInt64LE(BigInt(count))),
    ),
    ...waysOf(
      {
        id: 'counts-8-bytes',
        mistake: 'The counts are written as big-endian 8-byte integers.',
        fix,
      },
      binary(8, (field, count) => field.writeBigUInt64BE(BigInt(count))),
    ),
    ...waysOf(
      { id: 'counts-as-text', mistake: 'The counts are written as text.', fix },
      ...[' ', '\n', '\r\n', '\t', ',', ', ', ''].flatMap((separator) =>
        [...new Set([separator, '', '\n', `${separator}\n`])].map((end) => text(separator, end)),
      ),
    ),
  ];
}

export const countMistakes = (format: CourseFormat): Mistake[] => [
  ...(storesCounts(format) ? headerMistakes(format) : []),
  ...readingMistakes(format),
];
