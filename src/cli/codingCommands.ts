// The main job, and the same under the names that other courses use.

import type { Command } from 'commander';
import { cse13s } from '../formats/courses/cse13s';
import { ece368 } from '../formats/courses/ece368';
import { withBesideFlags } from './besideFlags';
import { compressAction, decompressAction, type Flags } from './codingActions';
import { UsageError } from './exitStatus';
import { formatOption } from './formatOption';
import { type TableFlags, tableAction } from './tableAction';

/** The commands that a symlink can be named for. */
export const COURSE_COMMANDS = ['encode', 'decode', 'huff', 'unhuff'];

type FileFlags = Flags & { readonly input?: string; readonly output?: string };

const TRACE = "a row for each of the first N characters, from the whole file's table";

const withSharedFlags = (command: Command): Command =>
  withBesideFlags(command)
    .option('-f, --force', 'replace any file without asking')
    .option('-v, --verbose', 'print the sizes and the saving')
    .option('-q, --quiet', 'print no notices and no progress bar');

const compressing = (command: Command, defaultFormat: string): Command =>
  withSharedFlags(
    command.addOption(formatOption(`the format to write, by default ${defaultFormat}`)),
  ).option('-d, --debug', "print the frequencies, the root's total and the codes");

const decompressing = (command: Command): Command =>
  withSharedFlags(
    command.addOption(formatOption('the format to read, by default detected')),
  ).option('--partial', 'keep what can be decoded from a damaged file, and still exit 1');

const withFileFlags = (command: Command): Command =>
  command
    .option('-i, --input <infile>', 'the file to read (default: stdin)')
    .option('-o, --output <outfile>', 'the file to write (default: stdout)')
    .allowExcessArguments()
    .hook('preAction', ({ args: [input, output] }) => {
      if (input === undefined) return;
      const meant = `${command.name()} -i ${input}${output === undefined ? '' : ` -o ${output}`}`;
      throw new UsageError(`${command.name()} takes its files after -i and -o: ${meant}`);
    });

const beside = (file: string, ending: string): string => (file === '-' ? file : file + ending);

export function addMainCommands(program: Command): void {
  program.commandsGroup('The main job (Bryn Mawr CS 246):');
  compressing(program.command('1 [in] [out]'), 'cs246')
    .alias('compress')
    .description('compress')
    .action((input: string | undefined, output: string | undefined, flags: Flags) =>
      compressAction({ ...flags, input, output }),
    );
  decompressing(program.command('2 [in] [out]'))
    .alias('decompress')
    .description('decompress')
    .action((input: string | undefined, output: string | undefined, flags: Flags) =>
      decompressAction({ ...flags, input, output }),
    );
  program
    .command('table <file> <N>')
    .description(
      'print the code table to stderr, for the first N bytes or with -1 for all; the word "table" can be left out',
    )
    .addOption(formatOption('whose table to print, by default cs246'))
    .option('--trace', TRACE)
    .action(tableAction);
}

export function addCourseCommands(program: Command): void {
  program.commandsGroup("Other courses' programs:");
  compressing(withFileFlags(program.command('encode')), 'cse13s')
    .description('compress as CSE 13S does')
    .action(({ input, output, format = cse13s, ...flags }: FileFlags) =>
      compressAction({ ...flags, input, output, format, courseStatistics: true }),
    );
  decompressing(withFileFlags(program.command('decode')))
    .description('decompress as CSE 13S does')
    .action(({ input, output, ...flags }: FileFlags) =>
      decompressAction({ ...flags, input, output, courseStatistics: true }),
    );
  compressing(program.command('huff <file> [N]'), 'ece368')
    .description('write FILE.huff as ECE 368 does; with N, print the table instead')
    .option('--trace', `with N: ${TRACE}`)
    .action((input: string, n: string | undefined, flags: Flags & TableFlags) => {
      if (n !== undefined) return tableAction(input, n, flags);
      if (flags.trace) throw new UsageError('--trace needs N');
      return compressAction({ format: ece368, ...flags, input, output: beside(input, '.huff') });
    });
  decompressing(program.command('unhuff <file>'))
    .description('write FILE.unhuff as ECE 368 does')
    .action((input: string, flags: Flags) =>
      decompressAction({ ...flags, input, output: beside(input, '.unhuff') }),
    );
}
