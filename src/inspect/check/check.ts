import { ANY_HOST } from '../../codec/anyHost';
import { Counter } from '../../codec/Counter';
import { compressBytes, decompressBytes } from '../../codec/calls';
import { detect } from '../../codec/Detector';
import { formatOf } from '../../codec/teaching';
import { type Counts, isAscii } from '../../coding/frequencies';
import { sameBytes } from '../../common/bytes';
import { Fault, orFault } from '../../common/Fault';
import { plural } from '../../common/words';
import { type CourseFormat, type Format, gzip, isGzip } from '../../formats/Format';
import { COURSE_FORMATS, editionsOf } from '../../formats/list';
import { checkReadable } from './checkReadable';
import { checkWrong } from './checkWrong';
import { asFinding, type Cause, type Diagnosis, diagnosis } from './Diagnosis';
import { describeDifference } from './findings';
import { asItIs, misreadings } from './misreadings';
import { hasItsMagic, UNKNOWN_FORMAT } from './recognise';
import type { Submission } from './Submission';

export interface CheckOptions {
  readonly format?: Format;
  /** The student's counts file, for `raw`. By default the original's counts stand in. */
  readonly counts?: Counts;
}

const SWAPPED: Cause = {
  id: 'files-swapped',
  mistake: 'The two files are swapped: the second is the compressed form of the first.',
  fix: 'Give the compressed file first: `huffman check COMPRESSED ORIGINAL`.',
};

/** A wrong header can ask for gigabytes. */
const decoded = (file: Uint8Array, format: Format | undefined, about: number): Uint8Array | Fault =>
  orFault(() => decompressBytes(ANY_HOST, file, { format, maxOutputBytes: 2 * about + 4096 }));

function checkGzip({ file, original }: Submission): Diagnosis {
  const bytes = decoded(file, gzip, original.length);
  if (bytes instanceof Fault) {
    const finding =
      bytes.code === 'OUTPUT_TOO_LARGE'
        ? 'It decodes to far more than the original.'
        : asFinding(bytes);
    return diagnosis('wrong', gzip.name, { findings: [finding] });
  }
  if (!sameBytes(bytes, original)) {
    const finding = `It decodes to ${plural(bytes.length, 'byte')}, which first differ from the original ${describeDifference(bytes, original)}.`;
    return diagnosis('wrong', gzip.name, { findings: [finding] });
  }
  if (sameBytes(file, compressBytes(ANY_HOST, original, { format: gzip })))
    return diagnosis('identical', gzip.name);
  return diagnosis('valid', gzip.name, {
    findings: ['It has other blocks or header fields, as gzip allows.'],
  });
}

function detected(file: Uint8Array): Format | undefined {
  const found = orFault(() => detect(file));
  return found instanceof Fault ? undefined : formatOf(found);
}

function areSwapped(file: Uint8Array, original: Uint8Array, named: Format | undefined): boolean {
  return [named, undefined].some((format) => {
    const bytes = decoded(original, format, file.length);
    return !(bytes instanceof Fault) && original.length > 0 && sameBytes(bytes, file);
  });
}

/** The formats with a header, that can hold this input. */
const formatsFor = (counts: Counts): CourseFormat[] =>
  COURSE_FORMATS.filter(
    (format) =>
      format.needs.length === 0 &&
      editionsOf(format)[0] === format &&
      (format.alphabet === 256 || isAscii(counts)),
  );

function checkInAnyFormat(submission: Submission): Diagnosis {
  const { file, counts } = submission;
  const likeliest = detected(file);
  if (isGzip(likeliest)) return checkGzip(submission);
  const formats = formatsFor(counts);
  for (const format of new Set([likeliest, ...formats])) {
    const readable = format && checkReadable(editionsOf(format), submission);
    if (readable) return readable;
  }
  if (file.length === 0) return diagnosis('wrong', null, { findings: ['It is empty.'] });
  const byMagic = formats.find((format) => hasItsMagic(format, file));
  const wrong = checkWrong(
    byMagic ? [byMagic] : formats.filter((format) => format.resemblance),
    submission,
    byMagic ? 'certain' : 'guessed',
  );
  if (
    wrong.format !== null ||
    !likeliest ||
    decoded(file, likeliest, file.length * 8) instanceof Fault
  )
    return wrong;
  // It is a sound file of another input. Noise can pass for one, but hardly with right counts.
  return likeliest.storesTree ? wrong : checkWrong([likeliest], submission, 'certain');
}

function checkInFormat(named: CourseFormat, submission: Submission, stated: Counts): Diagnosis {
  const { file } = submission;
  const readable = checkReadable([named], submission, stated);
  if (readable) return readable;
  if (file.length === 0 && named.needs.length === 0)
    return diagnosis('wrong', named.name, { findings: ['It is empty.'] });

  const isCertain = hasItsMagic(named, file) || named.needs.length > 0;
  const wrong = checkWrong([named], submission, isCertain ? 'certain' : 'named');
  if (hasItsMagic(named, file)) return wrong;
  const other = checkInAnyFormat(submission);
  const isBetter =
    other.verdict !== 'wrong' ||
    (wrong.causes.includes(UNKNOWN_FORMAT) && [1, 2].includes(other.causes.length));
  if (other.format === null || other.format === named.name || !isBetter)
    return { ...wrong, format: named.name };
  const cause = {
    id: 'other-format',
    mistake: `It is a ${other.verdict === 'wrong' ? '' : 'correct '}${other.format} file, not ${named.name}.`,
    fix: `If your course uses that, say --format ${other.format}.`,
  };
  return diagnosis('wrong', named.name, { causes: [cause, ...other.causes] });
}

/** Judges `file` as the compressed form of `original`. */
export function check(
  file: Uint8Array,
  original: Uint8Array,
  { format, counts: stated }: CheckOptions = {},
): Diagnosis {
  if (areSwapped(file, original, format))
    return diagnosis('wrong', format?.name ?? null, { causes: [SWAPPED] });
  // This refuses an original that the named format can't hold.
  const { counts } = new Counter(format ?? gzip).add(original);
  const submission = {
    file,
    original,
    counts,
    texts: [asItIs(original, counts), ...misreadings(original, counts)],
  };
  if (!format) return checkInAnyFormat(submission);
  return isGzip(format)
    ? checkGzip(submission)
    : checkInFormat(format, submission, stated ?? counts);
}
