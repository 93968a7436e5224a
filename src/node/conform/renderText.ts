import { plural, printable } from '../../common/words';
import { listed } from '../../inspect/check/Diagnosis';
import { causeLines, comparisonLines, doubts } from '../../inspect/check/renderText';
import { asText } from '../../inspect/columns';
import type { Style } from '../../inspect/Style';
import type { Conformance } from './conform';
import type { Problem } from './problems';

const printed = (stream: string, text: string | undefined): string[] =>
  text?.split('\n').map((line) => `${stream}: ${printable(line)}`) ?? [];

function problemLines(
  { direction, cases, causes, example }: Problem,
  number: number,
  style: Style,
): string[] {
  const { problem, advice, diagnosis, stdout, stderr, command } = example;
  const details = [
    ...causeLines(causes, style),
    ...(advice ? [advice] : []),
    `Cases: ${printable(listed(cases))}`,
    `On "${printable(example.case)}":`,
    ...[
      ...(diagnosis && causes.length === 0 ? doubts(diagnosis) : []),
      ...(diagnosis?.findings ?? []),
      ...(diagnosis?.comparison ? comparisonLines(diagnosis.comparison) : []),
      ...printed('stdout', stdout),
      ...printed('stderr', stderr),
    ].map((line) => `  ${line}`),
    `Repeat: ${command}`,
  ];
  const what = causes[0]?.id === 'unknown-format' ? 'wrote a file in another format' : problem;
  const title = `${number}. ${direction}, ${plural(cases.length, 'case')}: the program ${what}.`;
  return [style.bad(title), ...details.map((line) => `   ${line}`), ''];
}

export function renderConformance(
  { format, learnt, passed, failed, skipped, problems }: Conformance,
  style: Style,
): string {
  const isForeign = problems[0]?.causes[0]?.id === 'unknown-format';
  const shown = isForeign ? problems.filter(({ direction }) => direction === 'compress') : problems;
  const notRun = skipped > 0 ? `, ${skipped} skipped after those` : '';
  const totals = `${format}: ${passed} passed, ${failed} failed${notRun}`;
  return asText([
    ...(learnt ? [`Your program uses ${learnt}, so it is held to that.`, ''] : []),
    ...shown.flatMap((problem, index) => problemLines(problem, index + 1, style)),
    ...(shown.length < problems.length
      ? [`So it is no surprise that it fails to decompress ${format} files.`, '']
      : []),
    failed === 0 ? style.good(totals) : totals,
  ]);
}
