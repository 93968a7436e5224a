import { printable } from '../../coding/words';
import { diagnosisLines } from '../check/renderText';
import { asText } from '../columns';
import type { Style } from '../Style';
import type { Conformance, Result } from './conform';

export function renderResult(result: Result, style: Style): string {
  const { passed, direction, problem, said, diagnosis, folder, command } = result;
  const title = `${direction.padEnd(10)}  ${printable(result.case)}`;
  if (passed) {
    const remark = diagnosis?.verdict === 'valid' ? style.faint(' (valid but different)') : '';
    return `${style.good('ok')}    ${title}${remark}\n`;
  }
  const details = [
    `The program ${problem}.`,
    ...(said ? [`It said: ${printable(said)}`] : []),
    ...(diagnosis ? diagnosisLines('Its file', diagnosis, style) : []),
    `Files:  ${printable(folder ?? '')}`,
    `Repeat: ${command}`,
  ];
  return asText([`${style.bad('FAIL')}  ${title}`, ...details.map((line) => `      ${line}`)]);
}

export function renderTotals({ format, passed, failed, skipped }: Conformance): string {
  const notRun = skipped > 0 ? `, ${skipped} skipped as the program hangs or won't start` : '';
  return `\n${format}: ${passed} passed, ${failed} failed${notRun}\n`;
}
