// `check`: what a compressed file says, held against the input that it was made from.

import { ANY_HOST } from '../codec/anyHost';
import { Counter } from '../codec/Counter';
import { compressBytes } from '../codec/calls';
import type { Settings } from '../codec/options';
import { detectFormat } from '../codec/teaching';
import { isAscii } from '../coding/frequencies';
import { sameBytes } from '../common/bytes';
import { Fault } from '../common/Fault';
import { type CourseFormat, type Format, gzip, isGzip } from '../formats/Format';
import { COURSE_FORMATS, editionsOf, formatNamed } from '../formats/list';
import { asFinding, type Cause, type Diagnosis, diagnosis } from './Diagnosis';
import { hasItsMagic } from './file/headerReadings';
import { soundFileOf } from './file/otherText';
import { judgeIfRestoring } from './file/restoring';
import { countsFor, decoded, type Submission, submissionOf } from './file/Submission';
import { UNKNOWN_FORMAT, whyWrong } from './file/whyWrong';

const SWAPPED: Cause = {
  id: 'files-swapped',
  mistake: 'The two files are swapped: the second is the compressed form of the first.',
  fix: 'Give the compressed file first: `huffman check COMPRESSED ORIGINAL`.',
};

function checkGzip(submission: Submission): Diagnosis {
  const { file, original } = submission;
  const bytes = decoded(submission, gzip);
  if (bytes instanceof Fault) {
    const finding =
      bytes.code === 'OUTPUT_TOO_LARGE'
        ? 'It decodes to far more than the original.'
        : asFinding(bytes);
    return diagnosis('wrong', gzip.name, { findings: [finding] });
  }
  if (!sameBytes(bytes, original)) return soundFileOf(bytes, submission, gzip);
  if (sameBytes(file, compressBytes(ANY_HOST, original, { format: gzip })))
    return diagnosis('identical', gzip.name);
  return diagnosis('valid', gzip.name, {
    findings: ['It has other blocks or header fields, as gzip allows.'],
  });
}

function areSwapped(file: Uint8Array, original: Uint8Array, named: Format | undefined): boolean {
  return [named, undefined].some((format) => {
    const bytes = decoded({ file: original, original: file, counts: [], beside: {} }, format);
    return !(bytes instanceof Fault) && original.length > 0 && sameBytes(bytes, file);
  });
}

function checkInAnyFormat(submission: Submission): Diagnosis {
  const { file, counts } = submission;
  const likeliest = formatNamed(detectFormat(file) ?? '');
  if (isGzip(likeliest)) return checkGzip(submission);
  const formats = COURSE_FORMATS.filter(
    (format) =>
      format.needs.length === 0 &&
      editionsOf(format)[0] === format &&
      (format.alphabet === 256 || isAscii(counts)),
  );
  for (const format of new Set([likeliest, ...formats])) {
    const restoring = format && judgeIfRestoring(editionsOf(format), submission);
    if (restoring) return restoring;
  }
  if (file.length === 0) return diagnosis('wrong', null, { findings: ['It is empty.'] });
  const byMagic = formats.find((format) => hasItsMagic(format, file));
  return byMagic
    ? whyWrong([byMagic], submission, 'certain')
    : whyWrong(
        [...new Set([likeliest ?? [], formats.filter((format) => format.resemblance)].flat())],
        submission,
        'guessed',
      );
}

function checkInFormat(named: CourseFormat, submission: Submission): Diagnosis {
  const { file } = submission;
  const restoring = judgeIfRestoring([named], submission);
  if (restoring) return restoring;
  if (file.length === 0 && named.needs.length === 0)
    return diagnosis('wrong', named.name, { findings: ['It is empty.'] });
  const isCertain = hasItsMagic(named, file) || named.needs.length > 0;
  const wrong = {
    ...whyWrong([named], submission, isCertain ? 'certain' : 'named'),
    format: named.name,
  };
  if (hasItsMagic(named, file)) return wrong;
  const other = checkInAnyFormat(submission);
  const isBetter =
    other.verdict !== 'wrong' ||
    (wrong.causes.includes(UNKNOWN_FORMAT) && [1, 2].includes(other.causes.length));
  if (other.format === null || other.format === named.name || !isBetter) return wrong;
  const cause = {
    id: 'other-format',
    mistake: `It is a ${other.verdict === 'wrong' ? '' : 'correct '}file of the format ${other.format}, not ${named.name}.`,
    fix: `If your course uses that, say --format ${other.format}.`,
  };
  return diagnosis('wrong', named.name, { causes: [cause, ...other.causes] });
}

/** Judges `file` as the compressed form of `original`. */
export function check(
  file: Uint8Array,
  original: Uint8Array,
  { format, ...beside }: Settings = {},
): Diagnosis {
  if (areSwapped(file, original, format))
    return diagnosis('wrong', format?.name ?? null, { causes: [SWAPPED] });
  // This refuses an original that the named format can't hold.
  if (format) new Counter(format).add(original);
  const submission = submissionOf(file, original, beside);
  if (!format) return checkInAnyFormat(submission);
  if (isGzip(format)) return checkGzip(submission);
  const counts = countsFor(format, submission.counts);
  return checkInFormat(format, {
    ...submission,
    counts,
    beside: { ...beside, counts: beside.counts ?? counts },
  });
}
