// A file that does not give the original back: why not?

import { plannedLength } from '../../codec/plan';
import { startsWith } from '../../common/bytes';
import { Fault } from '../../common/Fault';
import type { CourseFormat } from '../../formats/Format';
import { editionThatWrote } from '../../formats/list';
import { asFinding, type Cause, type Diagnosis, diagnosis } from './Diagnosis';
import { DROPPED, JUNK } from './endings';
import { nearestPlan, parting, wrongCounts } from './findings';
import { headerMistakes, leafless } from './headerMistakes';
import { type HeaderReading, headerReadings } from './headerReadings';
import { hasItsMagic, headerGoesOn, isAbout, isTable, misfit, UNKNOWN_FORMAT } from './recognise';
import { type Explanation, explanations, type Submission } from './search';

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
  const {
    file,
    original,
    texts: [{ counts }],
  } = submission;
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
  const findings = [
    ...(isSettled
      ? [
          `Making ${verdict.causes.length > 1 ? 'these mistakes' : 'this mistake'} gives exactly your bytes.`,
        ]
      : []),
    ...(found[0].causes.some(({ id }) => id === 'wrong-number')
      ? []
      : wrongCounts(reading, submission.texts[0].counts)),
    ...(place?.findings.slice(0, 1) ?? []),
  ];
  return diagnosis('wrong', editionName(format, reading), {
    ...verdict,
    findings,
    comparison: place?.comparison,
  });
}

/** No known program writes the whole file, so say what the header shows, and where the codes go wrong. */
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
  const counts = wrongCounts(reading, texts[0].counts);
  const place = counts.length > 0 ? undefined : partingFor(format, reading, submission, causes);
  const isHeaderRight = causes.length === 0 && counts.length === 0;
  const suggested = isHeaderRight ? (place?.causes ?? []) : [];
  return diagnosis('wrong', editionName(format, reading), {
    causes: [...causes, ...suggested],
    findings: [
      ...(isHeaderRight && reading.bits > 0 ? ['The header is right.'] : counts),
      ...(place?.findings ?? []),
      ...(suggested.length > 0
        ? []
        : [
            `No known mistake gives ${causes.length > 0 ? 'the rest of the file' : 'these bytes'}, so I can't tell why. \`huffman dump\` shows how a reader sees them.`,
          ]),
    ],
    comparison: place?.comparison,
  });
}

/** `isCertain` says that there is one format, and no doubt that the file was meant to be in it. */
export function checkWrong(
  formats: readonly CourseFormat[],
  submission: Submission,
  isCertain: boolean,
): Diagnosis {
  const { file, texts } = submission;
  const [{ counts }] = texts;
  const distinct = counts.filter(Boolean).length;
  const isLikely = (format: CourseFormat, reading: HeaderReading): boolean =>
    (isCertain && reading.causes.length === 0) ||
    texts.some(
      (text) =>
        (isTable(reading) ||
          text.counts.filter(Boolean).length > 2 ||
          (formats.length === 1 && !text.cause)) &&
        isAbout(format, reading, text.counts),
    );
  // Without a magic number, a header that must be bent to be read needs the payload's support.
  const found = explanations(formats, submission, isLikely).filter(
    ({ format, reading, causes, isConvincing }) =>
      idsOf(causes) !== '' &&
      (isCertain ||
        isConvincing ||
        (format.description &&
          headerMistakes(format, reading, counts, submission.original.length)?.length === 0)),
  );
  if (found.length > 0) return explained(found, submission);

  const [nearest] = formats
    .flatMap((format) =>
      headerReadings(format, file, counts).map((reading) => ({
        format,
        reading,
        misfit: misfit(format, reading, counts),
        faults: headerMistakes(format, reading, counts, submission.original.length),
      })),
    )
    .filter(({ format, reading, misfit, faults }) => {
      if (isCertain)
        return (
          isAbout(format, reading, counts) &&
          (reading.causes.length === 0 || (misfit === 0 && distinct > 3))
        );
      const hasRightNumbers =
        !faults?.some(({ id }) => id === 'wrong-number') || reading.counts !== undefined;
      const isPlain = reading.causes.length === 0 && !(format.storesTree && misfit > 0);
      return distinct > 1 && isPlain && hasRightNumbers && isAbout(format, reading, counts);
    })
    .sort(
      (a, b) =>
        a.misfit - b.misfit ||
        (a.faults?.length ?? 0) - (b.faults?.length ?? 0) ||
        b.reading.bits - a.reading.bits,
    );
  if (
    nearest &&
    (hasItsMagic(nearest.format, file) ||
      !headerGoesOn(nearest.format, nearest.reading, file, counts))
  ) {
    return unexplained(nearest.format, nearest.reading, submission);
  }

  const isCutReference = (format: CourseFormat): boolean => {
    const header = nearestPlan(format, file, counts)?.header;
    return (
      header !== undefined &&
      (file.length >= 16 || formats.length === 1) &&
      startsWith(header, file)
    );
  };
  const format = isCertain ? formats[0] : formats.find(isCutReference);
  if (!format) return diagnosis('wrong', null, { causes: [UNKNOWN_FORMAT] });
  const header = format.readHeader(file);
  const plan = nearestPlan(format, file, counts);
  if (
    plan &&
    plannedLength(plan) === file.length + 1 &&
    header instanceof Fault &&
    header.code === 'TRUNCATED'
  )
    return diagnosis('wrong', format.name, { alternatives: [[DROPPED]] });
  const finding =
    header instanceof Fault
      ? asFinding(header)
      : 'Its header is that of another input. Is this the right original?';
  return diagnosis('wrong', format.name, {
    findings: [finding, "I can't tell why. `huffman dump` shows how far a reader gets."],
  });
}
