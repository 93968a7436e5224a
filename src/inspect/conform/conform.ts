import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printable } from '../../coding/words';
import { COURSE_FORMATS, chooseFormat } from '../../formats/list';
import type { FormatName } from '../../formats/names';
import { countBytes } from '../../library/teaching';
import { failureTo } from '../../node/files/FileError';
import { builtInCases, type Case } from './cases';
import type { Template } from './Template';
import { type Conditions, type Direction, type Outcome, Trial } from './Trial';

/** After so many time-outs running, the rest would most likely only keep the student waiting. */
const MOST_HANGS = 3;

export interface Result extends Outcome {
  readonly case: string;
  readonly direction: Direction;
  /** For a failure: where its files are kept, and what repeats it. */
  readonly folder?: string;
  readonly command?: string;
}

export interface Conformance {
  readonly format: FormatName;
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly results: readonly Result[];
}

export interface ConformOptions extends Conditions {
  /** A direction with no command is not tested. */
  readonly commands: ReadonlyMap<Direction, Template>;
  readonly moreCases: readonly Case[];
  readonly onResult: (result: Result) => void;
}

/** The cases for gzip are those of any format that holds all 256 bytes. */
const casesFor = (format: FormatName): Case[] =>
  builtInCases(COURSE_FORMATS[format === 'gzip' ? 'cs246-256' : format]);

async function* results(
  root: string,
  cases: readonly Case[],
  options: ConformOptions,
): AsyncGenerator<Result> {
  const hangs = { compress: 0, decompress: 0 };
  const commands = new Map(options.commands);
  for (const [index, { name, input }] of cases.entries()) {
    const format = options.format ?? chooseFormat(undefined, countBytes(input)).name;
    for (const [direction, template] of commands) {
      const folder = join(root, `${index + 1}-${direction}`);
      const trial = new Trial(folder, direction, template, input, { ...options, format });
      const outcome = await trial.run();
      if (outcome.passed) rmSync(folder, { recursive: true });
      const kept = outcome.passed ? {} : { folder, command: trial.command };
      yield { case: name, direction, ...outcome, ...kept };

      hangs[direction] = trial.ending?.kind === 'hung' ? hangs[direction] + 1 : 0;
      if (hangs[direction] === MOST_HANGS) commands.delete(direction);
      if (trial.ending?.kind === 'unstartable') return;
    }
  }
}

/** Tests a program both ways: we read its files, and it reads ours. */
export async function conform(options: ConformOptions): Promise<Conformance> {
  const format = options.format ?? 'cs246';
  const cases = [...casesFor(format), ...options.moreCases];
  const all: Result[] = [];
  let root: string | undefined;
  try {
    root = mkdtempSync(join(tmpdir(), 'huffman-conform-'));
    for await (const result of results(root, cases, options)) {
      all.push(result);
      options.onResult(result);
    }
  } catch (error) {
    if (root) rmSync(root, { recursive: true, force: true });
    return failureTo(`keep test files in ${printable(tmpdir())}`)(error);
  }
  if (readdirSync(root).length === 0) rmSync(root, { recursive: true });

  const passed = all.filter((result) => result.passed).length;
  const skipped = cases.length * options.commands.size - all.length;
  return { format, passed, failed: all.length - passed, skipped, results: all };
}
