// Takes all of the benchmark's measurements. A "peer" is another program or library.

import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { FORMATS } from '../src/formats/catalogue';
import type { CodeFigures } from './codes';
import { INPUT_KINDS, TEXT, WORK_FOLDER } from './inputs';
import type { JobFigures } from './jobs';
import {
  ENV,
  getHuffmanCommands,
  measureCommands,
  measurePeakMemory,
  measureStartUp,
  PEER_COMMANDS,
  runShell,
  type StartUpSeconds,
} from './processes';
import type { SpeedTable } from './timing';

const SIZES = { '100 B': 100, '1 KB': 1000, '16 KB': 16_000, '1 MB': 1e6, '40 MB': TEXT.length };
/** Short samples are taken from here, well past the dictionary's title pages. */
const ORDINARY_TEXT = TEXT.subarray(1e7);

/** Each runs in a process of its own. */
const SCRIPTS = ['calls', 'codes', 'jobs'] as const;

type Table<Row> = Readonly<Record<string, Row>>;

export interface Figures {
  /** Library calls on text, by the size of the input. */
  readonly calls: Table<SpeedTable>;
  readonly codes: CodeFigures;
  readonly jobs: JobFigures;
  /** Library calls on 40 MB, by the kind of input. */
  readonly kinds: Table<SpeedTable>;
  /** Commands on 320 MB of text, by the name of our format or of the peer. */
  readonly commands: SpeedTable;
  readonly peakMegabytes: Table<number>;
  /** The size of the 40 MB text as a gzip file, by the program that wrote it. */
  readonly gzipSizes: Table<number>;
  readonly startUp: StartUpSeconds;
}

function mapValues<From, To>(table: Table<From>, map: (row: From, name: string) => To): Table<To> {
  return Object.fromEntries(Object.entries(table).map(([name, row]) => [name, map(row, name)]));
}

/** Runs one of the scripts that time the library, on `input`. Returns the JSON that it prints. */
function runScript<Result>(
  script: (typeof SCRIPTS)[number],
  input: Buffer,
  ...args: string[]
): Result {
  writeFileSync(`${WORK_FOLDER}/input`, input);
  const argv = [`${WORK_FOLDER}/${script}.js`, `${WORK_FOLDER}/input`, ...args];
  return JSON.parse(execFileSync(process.execPath, argv, { env: ENV, encoding: 'utf8' }));
}

function measureCalls(input: Buffer, size: number, rounds: number, ...flags: string[]): SpeedTable {
  return runScript('calls', input, String(size), String(rounds), ...flags);
}

function measureGzipSizes(): Table<number> {
  writeFileSync(`${WORK_FOLDER}/input`, TEXT);
  const commands = {
    huffman: 'huffman 1 --format gzip',
    'pigz -H': 'pigz -H -n',
    'libdeflate-gzip -1': 'libdeflate-gzip -1',
  };
  return mapValues(commands, (command) => runShell(`${command} < input`).length);
}

export function measureFigures(): Figures {
  buildSync({
    entryPoints: SCRIPTS.map((script) => `bench/${script}.ts`),
    external: ['playwright-core', 'esbuild'],
    bundle: true,
    platform: 'node',
    outdir: WORK_FOLDER,
  });

  console.error('Timing library calls');
  const calls = mapValues(SIZES, (size) =>
    size < TEXT.length
      ? measureCalls(ORDINARY_TEXT.subarray(0, Math.min(64 * size, 4e6)), size, 40)
      : measureCalls(TEXT, size, 8),
  );
  const gzipSizes = measureGzipSizes();
  const kinds = mapValues(INPUT_KINDS, (createInput) =>
    measureCalls(Buffer.alloc(TEXT.length, createInput()), TEXT.length, 10, '--no-peers'),
  );
  const codes = runScript<CodeFigures>('codes', TEXT);
  const jobs = runScript<JobFigures>('jobs', ORDINARY_TEXT);

  console.error('Timing commands');
  // A format that writes ASCII bits takes a byte for each bit, so it would only measure the disk.
  const formats = FORMATS.filter(({ description }) => !description?.payload);
  const ours = Object.fromEntries(formats.map(({ name }) => [name, getHuffmanCommands(name)]));
  const largeText = Buffer.alloc(8 * TEXT.length, TEXT);
  const commands = measureCommands(largeText, { ...ours, ...PEER_COMMANDS }, 6);
  const peakMegabytes = mapValues(ours, (_, format) => measurePeakMemory(format));
  return {
    calls,
    codes,
    jobs,
    kinds,
    commands,
    peakMegabytes,
    gzipSizes,
    startUp: measureStartUp(40),
  };
}
