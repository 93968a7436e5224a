import { grouped } from '../src/common/words';
import type { BothWays } from './inMemory';
import type { Figures } from './measure';

export type Row = readonly [what: string, target: string, measured: string, verdict: string];

const WAYS = ['compress', 'decompress'] as const;
const times = (ratio: number): string => `${ratio.toFixed(2)}×`;
const verdict = (met: boolean): string => (met ? 'met' : '**missed**');

const atLeast = (what: string, target: number, ratio: number): Row => [
  what,
  `≥ ${target}×`,
  times(ratio),
  verdict(ratio >= target),
];
const atMost = (what: string, target: number, ratio: number): Row => [
  what,
  `≤ ${target}×`,
  times(ratio),
  verdict(ratio <= target),
];

const faster = (what: string, ours: BothWays, peer: BothWays, targets: readonly number[]): Row[] =>
  WAYS.map((way, index) => atLeast(`${what}, ${way}`, targets[index], ours[way] / peer[way]));

/** The slowest of `rivals` against `base`, each way. */
const slowest = (
  what: string,
  target: number,
  base: BothWays,
  rivals: readonly (readonly [string, BothWays])[],
): Row[] =>
  WAYS.map((way) => {
    const [name, speeds] = rivals.toSorted(([, a], [, b]) => a[way] - b[way])[0];
    return atMost(`${what}, ${way} (${name})`, target, base[way] / speeds[way]);
  });

function sizeRows({ gzipSizes, jpegSizes }: Figures): Row[] {
  const growth = 100 * (gzipSizes.ours / gzipSizes.pigz - 1);
  const jpeg = 'gzip size of `fireworks.jpeg`, over the input';
  const allowed = jpegSizes ? Math.floor(jpegSizes.input / 1000 + 64) : 0;
  const extra = jpegSizes ? jpegSizes.ours - jpegSizes.input : 0;
  return [
    [
      'gzip size of the text, over `pigz -H`',
      '≤ 0.5%',
      `${growth.toFixed(2)}%`,
      verdict(growth <= 0.5),
    ],
    jpegSizes
      ? [jpeg, `≤ ${allowed} bytes`, `${grouped(extra)} bytes`, verdict(extra <= allowed)]
      : [jpeg, '≤ 0.1% + 64 bytes', 'no such file', 'skipped'],
  ];
}

export function targetRows(figures: Figures): Row[] {
  const { inMemory, processes, formats, onATenth, startUp } = figures;
  const { '40 MB': text, '1 KB': tiny } = inMemory.text;
  const kinds = Object.entries(inMemory).map(
    ([kind, sizes]) => [kind, sizes['40 MB'].kernel] as const,
  );
  const smallKinds = Object.entries(inMemory).flatMap(([kind, { '1 KB': small }]) =>
    small ? [[kind, small] as const] : [],
  );
  const formatsWhere = (wanted: (name: string) => boolean): [string, BothWays][] =>
    Object.entries(formats).filter(([name]) => wanted(name));
  const memory = Math.max(...Object.values(formats).map((format) => format.memory));
  return [
    ...faster('Kernel against huff0', text.kernel, text.huff0, [1.1, 0.8]),
    ...faster("Library call against Node's zlib", text.library, text.zlib, [6, 5]),
    ...faster('Process against pigz', processes.text.huffman, processes.text.pigz, [3, 4]),
    atLeast(
      '`--format gzip` against `pigz -H`',
      2,
      formats.gzip.compress / processes.text.pigz.compress,
    ),
    ...sizeRows(figures),
    ...slowest('Time a byte of the slowest kind, over text', 3, text.kernel, kinds),
    ...WAYS.map((way) =>
      atMost(
        `Library call's time on 1 KB of text, over zlib's, ${way}`,
        5,
        tiny.zlib[way] / tiny.library[way],
      ),
    ),
    ...WAYS.map((way) => {
      const [[kind, ratio]] = smallKinds
        .map(([name, { zlib, library }]) => [name, zlib[way] / library[way]] as const)
        .sort(([, a], [, b]) => b - a);
      return atMost(`The same on the worst kind, ${way} (${kind})`, 5, ratio);
    }),
    ...slowest(
      'Slowest course format, over `cs246`',
      1.3,
      formats.cs246,
      formatsWhere((name) => !/gzip|rank|^cs246$/.test(name)),
    ),
    ...slowest(
      'Fixed codes, over `cs246`',
      3,
      formats.cs246,
      formatsWhere((name) => name.endsWith('rank')),
    ),
    ...WAYS.map((way) =>
      atMost(`Time on 320 MB, over 32 MB, ${way}`, 11, (10 * onATenth[way]) / formats.cs246[way]),
    ),
    ...WAYS.map((way) =>
      atMost(`Tiny file, over an empty Node script, ${way}`, 1.5, startUp[way] / startUp.empty),
    ),
    [
      'Peak memory, in any format, from a file or a pipe',
      '≤ 128 MB',
      `${memory.toFixed(0)} MB`,
      verdict(memory <= 128),
    ],
  ];
}
