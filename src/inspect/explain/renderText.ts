import { grouped, plural, printable } from '../../common/words';
import { asText, columns } from '../columns';
import type { Style } from '../Style';
import type { Explanation, TreeNode } from './explain';
import type { ForestEntry, MergeStep } from './steps';

const LONGEST_BAR = 30;
const LINE_WIDTH = 96;
/** The later formats' sizes are in the JSON, and here only for the one that was chosen. */
const SIZES_SHOWN = 8;

const indented = (lines: readonly string[]): string[] => lines.map((line) => `  ${line}`);

function summary({
  name,
  size,
  distinctBytes,
  entropy,
  bitsPerSymbol,
  format,
}: Explanation): string[] {
  const lines = [
    `${printable(name)}: ${plural(size, 'byte')}, ${distinctBytes} distinct`,
    `  entropy     ${entropy.toFixed(3)} bits a symbol, the least that a code for single bytes can take`,
    `  this code   ${bitsPerSymbol.toFixed(3)} bits a symbol, in ${format}`,
  ];
  if (size === 0) lines.push('  The input is empty, so there is nothing to code.');
  else if (bitsPerSymbol === 0) {
    lines.push('  With one distinct byte the count says it all, so its code has no bits.');
  }
  return lines;
}

function sizeTable({ sizes, size, format }: Explanation): string[] {
  const shown = sizes.filter((row, index) => index < SIZES_SHOWN || row.format === format);
  const rows = shown.map((row) =>
    'refused' in row
      ? [row.format, '-', '-', '-', '-', row.refused]
      : [
          row.format,
          ...[row.header, row.payload, row.total].map(grouped),
          size === 0 ? '-' : `${((100 * row.total) / size).toFixed(1)}%`,
        ],
  );
  return columns([['format', 'header', 'payload', 'total', 'of input'], ...rows], 'lrrrrl');
}

function codeLines({ codes }: Explanation, style: Style): string[] {
  const rows = codes.map(({ byte, symbol, frequency, code }) => [
    byte,
    symbol,
    grouped(frequency),
    code || '-',
    style.accent('█'.repeat(Math.round((LONGEST_BAR * frequency) / codes[0].frequency)) || '▏'),
  ]);
  return columns([['byte', 'symbol', 'count', 'code'], ...rows], 'rlrll');
}

function treeLines(node: TreeNode, style: Style): string[] {
  if ('symbol' in node) {
    return [
      `${style.accent(node.symbol)} (${grouped(node.frequency)})  ${style.faint(node.code)}`.trimEnd(),
    ];
  }
  const branch = (child: TreeNode, first: string, rest: string): string[] =>
    treeLines(child, style).map((line, index) => style.faint(index === 0 ? first : rest) + line);
  return [
    `(${grouped(node.frequency)})`,
    ...branch(node.left, '├─0─ ', '│    '),
    ...branch(node.right, '└─1─ ', '     '),
  ];
}

const entryText = ({ label, frequency }: ForestEntry): string => `${label}:${frequency}`;

function wrapped(words: readonly string[]): string[] {
  const lines: string[] = [];
  for (const word of words) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < LINE_WIDTH - 12) lines[last] += `  ${word}`;
    else lines.push(word);
  }
  return lines;
}

function stepLines({ forest, joined, ties }: MergeStep, index: number, style: Style): string[] {
  const [left, right] = forest.map(entryText);
  return [
    `${index + 1}. join ${left} and ${right} into ${entryText(joined)}`,
    ...wrapped(forest.map(entryText)).map(
      (line, row) => `   ${row ? '      ' : 'forest'}  ${line}`,
    ),
    ...ties.map(({ taken, before, frequency, rule }) =>
      style.accent(`   tie at ${frequency}, ${taken} before ${before}: ${rule}`),
    ),
  ];
}

function mergeLines({ steps, format }: Explanation, style: Style): string[] {
  if (!steps) return [`${format} does not make its code by merging a forest.`];
  if (steps.length === 0) return ['There are not two trees to merge.'];
  return steps.flatMap((step, index) => stepLines(step, index, style));
}

export function renderExplanation(explanation: Explanation, style: Style): string {
  const section = (title: string, lines: readonly string[]): string[] => [
    '',
    style.heading(title),
    ...indented(lines),
  ];
  const { tree, steps } = explanation;
  return asText([
    ...summary(explanation),
    ...section('Compressed size in bytes', sizeTable(explanation)),
    ...(tree ? section('Codes', codeLines(explanation, style)) : []),
    ...(steps === undefined ? [] : section('Merges', mergeLines(explanation, style))),
    ...section('Tree', tree ? treeLines(tree, style) : ['There is none.']),
  ]);
}
