import { statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { Counter } from '../../codec/Counter';
import { planFor } from '../../codec/plan';
import { aboutFile } from '../../common/Fault';
import { printable } from '../../common/words';
import { type Format, gzip, isGzip } from '../../formats/Format';
import { renderJson } from '../../inspect/json';
import type { Case } from '../../node/conform/cases';
import { conform } from '../../node/conform/conform';
import type { Direction } from '../../node/conform/Result';
import { renderConformance } from '../../node/conform/renderText';
import { Template } from '../../node/conform/Template';
import { nameOf } from '../../node/files/paths';
import { FAILURE, UsageError } from '../exitStatus';
import { interruptible } from '../interruptible';
import { isTerminal, print, printToStderr, STDERR } from '../terminal';
import { readWhole, stdoutStyle } from './shared';

export interface ConformFlags {
  readonly format?: Format | 'any';
  readonly json?: boolean;
  readonly compress?: string;
  readonly decompress?: string;
  readonly timeout: string;
}

const MODES: readonly (readonly [Direction, string])[] = [
  ['compress', '1'],
  ['decompress', '2'],
];

const isExecutable = (path: string): boolean => {
  const stats = statSync(path, { throwIfNoEntry: false });
  return stats?.isFile() === true && (stats.mode & 0o111) !== 0;
};

/** A student's `huffman` in this folder must not be mistaken for ours on the PATH. */
const located = (program: string): string =>
  !program.includes('/') && isExecutable(program) ? `./${program}` : program;

/** Courses with a program for each direction: their usual names, and their usual arguments. */
const PAIRS = [
  ['encode', 'decode', '-i {in} -o {out}'],
  ['huff', 'dehuff', '-i {in} -o {out}'],
  ['huff', 'unhuff', '{in}'],
  ['hencode', 'hdecode', '{in} {out}'],
];

/** `./encode 1 in out` can't be meant where `./decode` stands beside it. */
function lineMeant(program: string, { format }: ConformFlags): string | undefined {
  const beside = (name: string): string => `${dirname(program)}/${name}`;
  const pairs = PAIRS.filter((names) => names.includes(basename(program)));
  const isNamed = format !== undefined && format !== 'any' && format.description?.ties !== 'ch';
  const pair =
    pairs.find((names) => names.slice(0, 2).every((name) => isExecutable(beside(name)))) ??
    (isNamed ? pairs.at(-1) : undefined);
  if (!pair) return undefined;
  const [compressor, decompressor, words] = pair;
  const named = format ? ` --format ${format === 'any' ? format : format.name}` : '';
  return `huffman conform${named} --compress '${beside(compressor)} ${words}' --decompress '${beside(decompressor)} ${words}'`;
}

function commandsFor(program: string | undefined, flags: ConformFlags): Map<Direction, Template> {
  const commands = new Map<Direction, Template>();
  for (const [direction, mode] of MODES) {
    const given = flags[direction];
    if (given !== undefined) {
      const template = Template.parse(given);
      if (typeof template === 'string') throw new UsageError(`bad --${direction}: ${template}`);
      commands.set(direction, template);
    } else if (program) {
      commands.set(direction, new Template(located(program), [mode, '{in}', '{out}']));
    }
  }
  if (commands.size === 0)
    throw new UsageError('name a program, or give --compress or --decompress');
  return commands;
}

async function caseFrom(path: string, named: Format | undefined): Promise<Case> {
  const input = await readWhole(path);
  try {
    const { format, counts } = new Counter(named).add(input);
    if (!isGzip(format)) planFor(format, counts);
  } catch (error) {
    throw aboutFile(nameOf(path), error);
  }
  return { name: path, input };
}

/** With both commands given no program is needed, so the first argument may be a further file. */
function furtherFiles(program: string | undefined, files: string[], flags: ConformFlags): string[] {
  if (!program || flags.compress === undefined || flags.decompress === undefined) return files;
  const namesProgram =
    `${flags.compress} ${flags.decompress}`.includes(program) || isExecutable(program);
  return namesProgram ? files : [program, ...files];
}

export async function conformAction(
  program: string | undefined,
  files: string[],
  flags: ConformFlags,
): Promise<void> {
  const { format, json } = flags;
  const timeoutSeconds = Number(flags.timeout);
  if (!(timeoutSeconds > 0)) throw new UsageError('--timeout takes a number of seconds above 0');
  const commands = commandsFor(program, flags);
  if (format === 'any' && commands.size < 2)
    throw new UsageError('--format any needs both --compress and --decompress');
  const moreCases: Case[] = [];
  for (const path of furtherFiles(program, files, flags))
    moreCases.push(await caseFrom(path, format === 'any' ? gzip : format));

  const showCase = (name: string): void =>
    printToStderr(isTerminal(STDERR) ? `\r\x1b[K${printable(name).slice(0, 60)}` : '');
  const report = await interruptible((signal) =>
    conform({
      format,
      commands,
      cases: (builtIn) => [...builtIn, ...moreCases],
      timeoutSeconds,
      signal,
      onCase: showCase,
    }),
  ).finally(() => showCase(''));
  if (report.failed > 0) process.exitCode = FAILURE;
  const isMisused =
    program !== undefined && flags.compress === undefined && report.passed < report.failed;
  const meant = isMisused ? lineMeant(program, flags) : undefined;
  const hint = meant
    ? `\nIf it does not take the arguments 1 IN OUT, you may mean:\n  ${printable(meant)}\n`
    : '';
  print(json ? renderJson({ ...report, meant }) : renderConformance(report, stdoutStyle()) + hint);
}
