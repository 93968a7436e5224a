// A file that does not give the original back: why not?

import { NO_BYTES, startsWith } from '../../common/bytes';
import { Fault } from '../../common/Fault';
import type { CourseFormat } from '../../formats/Format';
import { editionThatWrote } from '../../formats/list';
import { asFinding, type Cause, type Diagnosis, diagnosis } from './Diagnosis';
import { DROPPED, JUNK } from './endings';
import { nearestPlan, parting, wrongCounts } from './findings';
import { headerMistakes, leafless } from './headerMistakes';
import type { HeaderReading } from './headerReadings';
import { type Certainty, misfit, nearestHeader, UNKNOWN_FORMAT } from './recognise';
import type { Submission } from './Submission';
import { type Explanation, explanations } from './search';

const CANNOT_TELL =
  "No known mistake explains that, so I can't tell why. `huffman dump` shows what a reader sees.";

const idsOf = (causes: readonly Cause[]): string =>
  String(
    causes
      .filter((cause) => cause !== JUNK)
      .map(({ id }) => id)
      .sort(),
  );

/** Names only what all of the simplest explanations agree on. */
function verdictOf(found: readonly Explanation[]): Pick<Diagnosis, 'causes' | 'alternatives'> {
  const [best] = found;
  // Weak evidence leaves room for accounts that take one mistake more.
  const simplest = found.filter(({ cost }) => cost < best.cost + 0.05);
  const rivals = best.isConvincing ? simplest : found.filter(({ cost }) => cost < best.cost + 1.3);
  const alternatives = [
    ...new Map(rivals.toReversed().map(({ causes }) => [idsOf(causes), causes])).values(),
  ].sort((a, b) => a.length - b.length);
  if (best.isConvincing && alternatives.length === 1)
    return { causes: best.causes, alternatives: [] };
  const isAgreed = (cause: Cause): boolean =>
    (best.isConvincing || best.reading.causes.includes(cause)) &&
    alternatives.every((causes) => causes.some(({ id }) => id === cause.id));
  return { causes: best.causes.filter(isAgreed), alternatives };
}

const editionName = (format: CourseFormat, { tree, bits }: HeaderReading): string =>
  editionThatWrote({ format, tree, bits, size: 0 }).name;

/** Where the file first goes wrong, unless its tree is not one to hold it to. */
function partingFor(
  format: CourseFormat,
  reading: HeaderReading,
  submission: Submission,
  causes: readonly Cause[],
): ReturnType<typeof parting> {
  const { file, original, counts } = submission;
  if (leafless(format, reading, counts).length > 0) return undefined;
  const plan = nearestPlan(format, file, counts, reading);
  const faults = headerMistakes(format, reading, counts, original.length)?.filter(
    ({ id }) => id !== 'tree-not-optimal',
  );
  const isTrusted =
    faults?.length === 0 &&
    plan?.headerBits === reading.bits &&
    !causes.some(({ id }) => id === 'wrong-number');
  return plan && parting(submission, plan, isTrusted);
}

function explained(found: readonly Explanation[], submission: Submission): Diagnosis {
  const [{ format, reading }] = found;
  const verdict = verdictOf(found);
  const place = partingFor(format, reading, submission, found[0].causes);
  const isSettled = verdict.alternatives.length === 0;
  const these = verdict.causes.length > 1 ? 'these mistakes' : 'this mistake';
  const findings = [
    ...(isSettled ? [`Making ${these} gives exactly your bytes.`] : []),
    ...(found[0].causes.some(({ id }) => id === 'wrong-number')
      ? []
      : wrongCounts(reading, submission.counts)),
    ...(place?.findings.slice(0, 1) ?? []),
  ];
  return diagnosis('wrong', editionName(format, reading), {
    ...verdict,
    findings,
    comparison: place?.comparison,
  });
}

/**
 * No known program writes the whole file, so say what the header shows, and where the codes go
 * wrong.
 */
function unexplained(
  format: CourseFormat,
  reading: HeaderReading,
  submission: Submission,
): Diagnosis {
  const { original, texts } = submission;
  const options = texts.flatMap(({ counts, cause }) => {
    const causes = headerMistakes(format, reading, counts, original.length);
    if (!cause) return causes ? [causes] : [];
    return reading.counts && misfit(format, reading, counts) === 0 && causes
      ? [[...causes, cause]]
      : [];
  });
  const causes = options.findLast((each) => each.length <= options[0].length) ?? reading.causes;
  const counts = wrongCounts(reading, submission.counts);
  const place = counts.length > 0 ? undefined : partingFor(format, reading, submission, causes);
  const isHeaderRight = causes.length === 0 && counts.length === 0;
  const suggested = isHeaderRight ? (place?.causes ?? []) : [];
  return diagnosis('wrong', editionName(format, reading), {
    causes: [...causes, ...suggested],
    findings: [
      ...(isHeaderRight && reading.bits > 0 ? ['The header is right.'] : counts),
      ...(place?.findings ?? []),
      ...(suggested.length > 0 ? [] : [CANNOT_TELL]),
    ],
    comparison: place?.comparison,
  });
}

/** The header can't be read, or is not about this input. */
function unreadable(format: CourseFormat, { file, counts }: Submission): Diagnosis {
  const header = format.readHeader(file);
  const plan = nearestPlan(format, file, counts);
  const isCut = header instanceof Fault && header.code === 'TRUNCATED';
  if (isCut && plan && plan.length === file.length + 1) {
    return diagnosis('wrong', format.name, { alternatives: [[DROPPED]] });
  }
  const finding =
    header instanceof Fault
      ? asFinding(header)
      : 'Its header is that of another input. Is this the right original?';
  return diagnosis('wrong', format.name, { findings: [finding, CANNOT_TELL] });
}

/** Unless the format is only guessed, there is one. */
export function checkWrong(
  formats: readonly CourseFormat[],
  submission: Submission,
  certainty: Certainty,
): Diagnosis {
  const { file, original, counts } = submission;
  // Where the format is in doubt, weak evidence in the codes needs a header that is wholly right.
  const isBelievable = ({ format, reading, isConvincing }: Explanation): boolean =>
    isConvincing ||
    certainty === 'certain' ||
    (format.description !== undefined &&
      headerMistakes(format, reading, counts, original.length)?.length === 0);
  const found = explanations(formats, submission, certainty).filter(
    (each) => idsOf(each.causes) !== '' && isBelievable(each),
  );
  if (found.length > 0) return explained(found, submission);

  const nearest = nearestHeader(formats, submission, certainty);
  if (nearest) return unexplained(nearest.format, nearest.reading, submission);

  const endsInsideHeader = (format: CourseFormat): boolean =>
    (file.length >= 16 || certainty === 'named') &&
    startsWith(nearestPlan(format, file, counts)?.header ?? NO_BYTES, file);
  const format = certainty === 'certain' ? formats[0] : formats.find(endsInsideHeader);
  return format
    ? unreadable(format, submission)
    : diagnosis('wrong', null, { causes: [UNKNOWN_FORMAT] });
}
