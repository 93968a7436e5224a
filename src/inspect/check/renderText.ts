import type { Style } from '../Style';
import type { Diagnosis } from './Diagnosis';

const MOST_ALTERNATIVES = 3;

function headline({ verdict, format }: Diagnosis, style: Style): string {
  switch (verdict) {
    case 'identical':
      return `${style.good('identical')} to the ${format} reference`;
    case 'valid':
      return `${style.good('valid but different')} from the ${format} reference`;
    case 'consistent':
      return `${style.good('consistent')} in itself, as ${format}`;
    case 'wrong':
      return style.bad('wrong') + (format ? `, as ${format}` : '');
  }
}

function causeLines({ causes, alternatives }: Diagnosis, style: Style): string[] {
  if (causes.length === 0) return [];
  const others = alternatives
    .slice(0, MOST_ALTERNATIVES)
    .map((set) => `- ${set.map(({ mistake }) => mistake).join(' ')}`);
  return [
    ...causes.flatMap(({ mistake, fix }) => [style.heading(mistake), `  Fix: ${fix}`]),
    `Making ${causes.length > 1 ? 'these mistakes' : 'this mistake'} gives exactly your bytes.`,
    ...(others.length > 0 ? ['On this input, so would:', ...others] : []),
  ];
}

/** `name` is ready to print. */
export function diagnosisLines(name: string, diagnosis: Diagnosis, style: Style): string[] {
  const details = [...causeLines(diagnosis, style), ...diagnosis.findings];
  return [`${name}: ${headline(diagnosis, style)}`, ...details.map((line) => `  ${line}`)];
}
