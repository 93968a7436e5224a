import { Fault } from '../../coding/Fault';
import { type Counts, isAscii } from '../../coding/frequencies';
import { HuffmanError } from '../../coding/HuffmanError';
import { plural } from '../../coding/words';
import { cs246, cs246With256 } from '../../formats/cs246';
import { cse13s, cse13sW22 } from '../../formats/cse13s';
import type { CourseFormat } from '../../formats/Format';
import { COURSE_FORMATS, chooseFormat, readerFor } from '../../formats/list';
import type { CourseFormatName, FormatName } from '../../formats/names';
import { compress, decompress } from '../../library/bytes';
import { detectFormat } from '../../library/teaching';
import { censusFor } from '../Code';
import { asFinding, type Diagnosis, diagnosis } from './Diagnosis';
import { differences } from './differences';
import { findCauses } from './findCauses';
import { describeDifference, findings, headerFault } from './findings';
import { sameBytes } from './pack';
import { Subject } from './Subject';

export interface CheckOptions {
  readonly format?: FormatName;
  /** The student's counts file, for `raw`. By default the original's counts stand in. */
  readonly counts?: Counts;
}

/** Why `file` does not give the original back, or undefined if it does. */
function decodingFault(
  file: Uint8Array,
  original: Uint8Array,
  options: CheckOptions,
): string | undefined {
  try {
    // A wrong header can ask for gigabytes.
    const decoded = decompress(file, { ...options, maxOutputBytes: 2 * original.length + 4096 });
    if (sameBytes(decoded, original)) return undefined;
    const difference = describeDifference(decoded, original);
    return `It decodes to ${plural(decoded.length, 'byte')}, which first differ from the original ${difference}.`;
  } catch (error) {
    if (!(error instanceof HuffmanError)) throw error;
    return error.code === 'OUTPUT_TOO_LARGE'
      ? 'It decodes to far more than the original.'
      : asFinding(error);
  }
}

function checkGzip(file: Uint8Array, original: Uint8Array): Diagnosis {
  const fault = decodingFault(file, original, { format: 'gzip' });
  if (fault) return diagnosis('wrong', 'gzip', [fault]);
  if (sameBytes(file, compress(original, { format: 'gzip' })))
    return diagnosis('identical', 'gzip', []);
  return diagnosis('valid', 'gzip', ['It has other blocks or header fields, as gzip allows.']);
}

/** The formats that the student may have meant, the likeliest first. */
function likelyFormats(detected: CourseFormatName | undefined, counts: Counts): CourseFormat[] {
  if (detected?.startsWith('cse13s')) return [cse13s, cse13sW22];
  const formats = new Set([chooseFormat(detected, counts), cs246, cs246With256]);
  return [...formats].filter(({ alphabet }) => alphabet === 256 || isAscii(counts));
}

function explainWrong(subjects: readonly Subject[], fault: string): Diagnosis {
  const { file, original } = subjects[0];
  const found = findCauses(
    subjects.map(({ format }) => format),
    original,
    file,
  );
  const subject =
    subjects.find(({ format }) => format === found?.format) ??
    subjects.find((each) => !headerFault(each) && each.format !== cs246) ??
    subjects[0];
  const { name } = subject.format;
  if (!found) {
    const unreadable = subject.header instanceof Fault;
    return diagnosis('wrong', name, [...findings(subject), ...(unreadable ? [] : [fault])]);
  }
  // Counts that are written in another way can't be read as counts, so there is nothing to list.
  const garbled = found.explanations[0].some(({ id }) => id.startsWith('counts-'));
  const wrongHeader = garbled ? undefined : headerFault(subject);
  return diagnosis('wrong', name, wrongHeader ? [wrongHeader] : [], found.explanations);
}

/** Judges `file` as the compressed form of `original`. */
export function check(
  file: Uint8Array,
  original: Uint8Array,
  options: CheckOptions = {},
): Diagnosis {
  const { format: named } = options;
  const detected = detectFormat(file);
  const name = named ?? detected;
  if (name === 'gzip') return checkGzip(file, original);

  const { counts } = censusFor(named).add(original);
  const stated = options.counts ?? counts;
  const formats = named
    ? [readerFor(name, stated) ?? COURSE_FORMATS.raw]
    : likelyFormats(name, counts);
  const subjects = formats.map((format) => new Subject(format, file, original, counts));
  const fault = decodingFault(file, original, { format: formats[0].name, counts: stated });
  if (!fault) {
    const twin = subjects.find((subject) => sameBytes(subject.referenceFile, file));
    if (twin) return diagnosis('identical', twin.format.name, []);
    return diagnosis('valid', formats[0].name, differences(subjects[0]));
  }

  const wrong = explainWrong(subjects, fault);
  const isOtherFormat = named && detected && !decodingFault(file, original, { format: detected });
  if (!isOtherFormat || wrong.causes.length > 0) return wrong;
  const advice = `It is a correct ${detected} file, not ${named}. If your course uses that, say --format ${detected}.`;
  return diagnosis('wrong', named, [advice]);
}
