import { grouped, plural, printable, rounded } from '../../common/words';
import { asText, columns } from '../columns';
import type { Style } from '../Style';
import { labelOfSymbol } from '../tree/Picture';
import { mergeLines, section, treeLines } from '../tree/renderText';
import type { Exercise, Figures } from './exercise';
import type { Judgement } from './verdict';

export const VERDICTS: Readonly<Record<Judgement['verdict'], string>> = {
  optimal: 'Your code is optimal.',
  'not-optimal': 'Your code is not optimal.',
  'not-prefix-free': 'Your code is not prefix-free.',
};

/** Each has a name, a value and a unit. */
export function figureRows({
  averageLength,
  entropy = 0,
  efficiency = 0,
  variance = 0,
  fixedLength = 0,
  totalBits,
  fixedLengthBits = 0,
}: Partial<Figures>): string[][] {
  if (averageLength === undefined) return [];
  return [
    [
      'average length',
      averageLength.toFixed(3),
      `bits a symbol, where a fixed-length code takes ${fixedLength}`,
    ],
    ['entropy', entropy.toFixed(3), 'bits a symbol'],
    ['efficiency', `${(100 * efficiency).toFixed(1)}%`, ''],
    ['variance', variance.toFixed(3), ''],
    ...(totalBits === undefined
      ? []
      : [
          [
            'total',
            grouped(totalBits),
            `bits, where a fixed-length code takes ${grouped(fixedLengthBits)}`,
          ],
        ]),
  ];
}

export const spellOut = (symbols: readonly string[], isOfWords: boolean): string =>
  symbols.join(isOfWords ? ' ' : '');

export function renderExercise({ answer, isOfWords }: Exercise, style: Style): string {
  const { codes, tree, steps, verdict, reasons = [], encoded, decoded, notes } = answer;
  const [{ weight: hasWeights, ours: hasOurs }] = codes;
  const rows = codes.map(({ symbol, weight, length, code, ours = '' }) => [
    labelOfSymbol(symbol),
    weight ? rounded(weight) : '',
    length,
    code,
    ours,
  ]);
  const figures = figureRows(answer);
  return asText([
    ...section(
      'Codes',
      columns(
        [
          [
            'symbol',
            hasWeights ? 'weight' : '',
            'length',
            hasOurs ? 'yours' : 'code',
            hasOurs ? 'ours' : '',
          ],
          ...rows,
        ],
        'lrrll',
      ),
      style,
    ).slice(1),
    ...(steps ? section('Merges', mergeLines(steps, style), style) : []),
    ...(tree ? section('Tree', treeLines(tree, style), style) : []),
    ...(figures.length > 0 ? section('Figures', columns(figures, 'lrl'), style) : []),
    ...notes.flatMap((note) => ['', note]),
    ...(encoded === undefined
      ? []
      : section('Encoded', [encoded, plural(encoded.length, 'bit')], style)),
    ...(decoded ? section('Decoded', [printable(spellOut(decoded, isOfWords))], style) : []),
    ...(verdict
      ? ['', (verdict === 'optimal' ? style.good : style.bad)(VERDICTS[verdict]), ...reasons]
      : []),
  ]);
}
