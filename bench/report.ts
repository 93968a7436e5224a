import { cpus } from 'node:os';
import { grouped } from '../src/common/words';
import { type BothWays, speed } from './inMemory';
import { GCIDE_SIZE } from './inputs';
import type { Figures } from './measure';
import { shell } from './processes';
import { targetRows } from './targets';

const rounded = (value: number): string => grouped(Math.round(value));
const pair = ({ compress, decompress }: BothWays): string =>
  `${rounded(compress)} / ${rounded(decompress)}`;

const table = (
  title: string,
  heading: readonly string[],
  rows: readonly (readonly string[])[],
): string =>
  [
    `### ${title}\n`,
    ...[heading, heading.map(() => '---'), ...rows].map((row) => `| ${row.join(' | ')} |`),
  ].join('\n');

function machine(): string {
  const versionOf = (name: string): string =>
    shell(`dpkg-query -W -f='\${Version}' ${name}`)
      .toString()
      .replace(/[+-].*/, '');
  return (
    `Measured on ${cpus().length} cores of ${cpus()[0].model}, with Node ${process.versions.node}, ` +
    `zstd ${versionOf('libzstd-dev')}, pigz ${versionOf('pigz')} and ISA-L ${versionOf('isal')}. ` +
    'Speeds are MB/s of uncompressed data, as compress / decompress.'
  );
}

export function report(figures: Figures): string {
  const { inMemory, steps, processes, formats } = figures;
  const stepSpeed = (seconds: number): string => rounded(speed(GCIDE_SIZE, seconds));
  return [
    machine(),
    table('Targets', ['Measure', 'Target', 'Measured', ''], targetRows(figures)),
    table(
      'In memory',
      ['Input', 'Size', 'Kernel', 'huff0', 'Library', "Node's zlib", 'Copy'],
      Object.entries(inMemory).flatMap(([kind, sizes]) =>
        Object.entries(sizes).map(([size, { kernel, huff0, library, zlib, copy }]) => [
          kind,
          size,
          ...[kernel, huff0, library, zlib, copy].map(pair),
        ]),
      ),
    ),
    table(
      'Each step, on the 40 MB text',
      ['Engine', 'Count', 'Tree and codes', 'Encode', 'Decode'],
      Object.entries(steps).map(([engine, { count, tree, encode, decode }]) => [
        engine,
        stepSpeed(count),
        `${rounded(1e6 * tree)} µs`,
        stepSpeed(encode),
        stepSpeed(decode),
      ]),
    ),
    table(
      'Whole processes, on 320 MB',
      ['Input', '`huffman`', '`pigz -H` / `pigz -d`', '`igzip -d`', '`cat`'],
      Object.entries(processes).map(([kind, { huffman, pigz, igzip, cat }]) => [
        kind,
        pair(huffman),
        pair(pigz),
        rounded(igzip.decompress),
        rounded(cat.compress),
      ]),
    ),
    table(
      'Each format, as a whole process on the 320 MB text',
      ['Format', 'Speed', 'Peak MB'],
      Object.entries(formats).map(([name, format]) => [
        `\`${name}\``,
        pair(format),
        rounded(format.memory),
      ]),
    ),
  ].join('\n\n');
}
