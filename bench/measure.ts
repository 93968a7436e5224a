import { existsSync, readFileSync } from 'node:fs';
import { FORMAT_NAMES } from '../src/formats/names';
import { type BothWays, type Contest, contest, library, speed, stepTimes } from './inMemory';
import { GCIDE_SIZE, HARD_KINDS, KINDS, sizeName } from './inputs';
import {
  ours,
  PEERS,
  type Program,
  peakMemory,
  raceProcesses,
  raceStartUp,
  shell,
} from './processes';

const LARGE = 8 * GCIDE_SIZE;
const JPEG = '../shared/corpus/fireworks.jpeg';

type Table<Row> = Readonly<Record<string, Row>>;

export interface Figures {
  /** By kind of input, then by size. */
  readonly inMemory: Table<Table<Contest>>;
  readonly steps: Table<ReturnType<typeof stepTimes>>;
  /** On 320 MB: by kind of input, then by program. */
  readonly processes: Table<Table<BothWays>>;
  readonly formats: Table<BothWays & { readonly memory: number }>;
  readonly onATenth: BothWays;
  readonly startUp: ReturnType<typeof raceStartUp>;
  readonly gzipSizes: { readonly ours: number; readonly pigz: number };
  readonly jpegSizes: { readonly ours: number; readonly input: number } | undefined;
}

function mapped<From, To>(table: Table<From>, change: (row: From, name: string) => To): Table<To> {
  return Object.fromEntries(Object.entries(table).map(([name, row]) => [name, change(row, name)]));
}

function processSpeeds(input: Buffer, programs: Table<Program>, rounds: number): Table<BothWays> {
  const best = raceProcesses(input, programs, rounds);
  return mapped(programs, (_, name) => ({
    compress: speed(input.length, best[`${name} compress`]),
    decompress: speed(input.length, best[`${name} decompress`]),
  }));
}

function contests(make: () => Buffer, kind: string): Table<Contest> {
  console.error(`in memory: ${kind}`);
  const source = make();
  const sizes = kind in HARD_KINDS ? [GCIDE_SIZE] : [1000, 1e6, GCIDE_SIZE];
  if (kind === 'text') sizes.push(LARGE);
  const rounds = (size: number): number =>
    size === LARGE ? 2 : kind === 'text' || size < 1e7 ? 20 : 6;
  return Object.fromEntries(
    sizes.map((size) => [sizeName(size), contest(Buffer.alloc(size, source), rounds(size))]),
  );
}

export function measure(): Figures {
  const text = KINDS.text();
  const gzipped = (input: Buffer): number => library.compress(input, { format: 'gzip' }).length;
  const inMemory = mapped({ ...KINDS, ...HARD_KINDS }, contests);
  const steps = {
    kernel: stepTimes('kernel', text, 10),
    'plain path': stepTimes('plain', text, 2),
  };

  const processes = mapped(KINDS, (make, kind) => {
    console.error(`whole processes: ${kind}`);
    const input = Buffer.alloc(LARGE, make());
    return processSpeeds(input, { huffman: ours(), ...PEERS }, kind === 'text' ? 10 : 2);
  });

  console.error('formats, memory and start-up');
  const programs = Object.fromEntries(FORMAT_NAMES.map((format) => [format, ours(format)]));
  const formats = mapped(
    processSpeeds(Buffer.alloc(LARGE, text), programs, 6),
    (speeds, format) => ({
      ...speeds,
      memory: peakMemory(format),
    }),
  );
  const onATenth = processSpeeds(Buffer.alloc(LARGE / 10, text), { huffman: ours() }, 6).huffman;

  raceProcesses(text, { pigz: PEERS.pigz }, 1);
  const gzipSizes = { ours: gzipped(text), pigz: shell('cat packed').length };
  const jpeg = existsSync(JPEG) ? readFileSync(JPEG) : undefined;
  const jpegSizes = jpeg && { ours: gzipped(jpeg), input: jpeg.length };
  return {
    inMemory,
    steps,
    processes,
    formats,
    onATenth,
    startUp: raceStartUp(40),
    gzipSizes,
    jpegSizes,
  };
}
