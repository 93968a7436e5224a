import { statSync } from 'node:fs';
import { naming } from '../../coding/Fault';
import type { FormatName } from '../../formats/names';
import { censusFor } from '../../inspect/Code';
import type { Case } from '../../inspect/conform/cases';
import { conform, type Result } from '../../inspect/conform/conform';
import { renderResult, renderTotals } from '../../inspect/conform/renderText';
import { Template } from '../../inspect/conform/Template';
import type { Direction } from '../../inspect/conform/Trial';
import { renderJson } from '../../inspect/json';
import { nameOf } from '../../node/files/paths';
import { FAILURE, UsageError } from '../exitStatus';
import { interruptible } from '../interruptible';
import { print } from '../terminal';
import { type InspectFlags, readWhole, stdoutStyle } from './shared';

export interface ConformFlags extends InspectFlags {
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

async function caseFrom(path: string, format: FormatName | undefined): Promise<Case> {
  const input = await readWhole(path);
  try {
    censusFor(format).add(input);
  } catch (error) {
    throw naming(nameOf(path), error);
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
  const moreCases: Case[] = [];
  for (const path of furtherFiles(program, files, flags))
    moreCases.push(await caseFrom(path, format));

  const style = stdoutStyle();
  const onResult = (result: Result): void => print(json ? '' : renderResult(result, style));
  const report = await interruptible((signal) =>
    conform({ format, commands, moreCases, timeoutSeconds, signal, onResult }),
  );
  if (report.failed > 0) process.exitCode = FAILURE;
  print(json ? renderJson(report) : renderTotals(report));
}
