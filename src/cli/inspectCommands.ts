// The commands for seeing and debugging. What they do is set up only when one is used.

import type { Command } from 'commander';
import { withBesideFlags } from './besideFlags';
import { formatOption } from './formatOption';
import type * as Actions from './inspectActions';

const actions = (): Promise<typeof Actions> => import('./inspectActions');

const JSON_HELP = 'print the result as JSON';
const FORCE_HELP = 'replace any file without asking';

const withPictureFlags = (command: Command): Command =>
  command
    .option('--steps', 'show the forest at each merge, and how ties were broken')
    .option('--svg <out>', 'draw the tree as SVG')
    .option('--html <out>', 'write a web page that steps through it')
    .option('--dot <out>', 'write the tree for Graphviz')
    .option('--json', JSON_HELP)
    .option('-f, --force', FORCE_HELP);

export function addInspectCommands(program: Command): void {
  program.commandsGroup('See it and debug it:');
  withPictureFlags(
    program
      .command('code [weights...]')
      .description("work a textbook's exercise: weights such as a:45 b:13, or 0.4 1/5 40%")
      .option('--table <file>', 'take the weights from two columns, as a spreadsheet saves them')
      .option('--text <string>', "take them from this text's letters")
      .option('--words', 'take words for symbols, and not letters')
      .option('--canonical', 'keep the lengths, and renumber the codes in order')
      .option('--max-length <bits>', 'find the best code that has none longer')
      .option(
        '--codes <table>',
        "use these codes, such as 'a=0 b=10 c=11', and with weights judge them",
      )
      .option('--encode <message>', 'turn a message into bits')
      .option('--decode <bits>', 'turn bits into a message'),
  ).action(async (weights: string[], flags: Actions.CodeFlags) =>
    (await actions()).codeAction(weights, flags),
  );
  withPictureFlags(
    program
      .command('explain [file]')
      .description("show a file's entropy, codes, tree and sizes")
      .option('--text <string>', 'explain this text instead of a file')
      .addOption(formatOption('whose code to show, by default cs246')),
  ).action(async (file: string | undefined, flags: Actions.ExplainFlags) =>
    (await actions()).explainAction(file, flags),
  );
  withBesideFlags(program.command('check <compressed> [original]'))
    .description("say whether your program's file is right, and if not, why")
    .addOption(formatOption('the format that it should be in, by default detected'))

    .option('--json', JSON_HELP)
    .action(async (compressed: string, original: string | undefined, flags: Actions.CheckFlags) =>
      (await actions()).checkAction(compressed, original, flags),
    );
  program
    .command('conform [program] [files...]')
    .description('test your program both ways, on built-in cases and on any files')
    .option('--compress <command>', 'how to compress (default: "PROGRAM 1 {in} {out}")')
    .option('--decompress <command>', 'how to decompress (default: "PROGRAM 2 {in} {out}")')
    .option('--timeout <seconds>', 'how long one run may take', '10')
    .option('--junit <out>', 'write the results as JUnit XML')
    .option('--gradescope <out>', "write them as Gradescope's results.json")
    .option('-f, --force', FORCE_HELP)
    .addOption(formatOption("the format that it should use, or 'any'; by default cs246", ['any']))
    .option('--json', JSON_HELP)
    .action(async (name: string | undefined, files: string[], flags: Actions.ConformFlags) =>
      (await actions()).conformAction(name, files, flags),
    );
  withBesideFlags(program.command('dump [file]'))
    .description('show a compressed file part by part: offset, bits and meaning')
    .option('--all', 'show every code, and not just the first and the last')
    .addOption(formatOption('the format to read, by default detected'))

    .option('--json', JSON_HELP)
    .action(async (file: string | undefined, flags: Actions.DumpFlags) =>
      (await actions()).dumpAction(file, flags),
    );
  program
    .command('describe [files...]')
    .usage('COMPRESSED ORIGINAL [COMPRESSED ORIGINAL...] | --compress <command>')
    .description(
      "work out a course's format from its files or its program, and print a description",
    )
    .option('--compress <command>', 'the program to ask, such as "./solution {in} {out}"')
    .option(
      '--side <file>',
      "each sample's second file, in turn (default: its name + .side)",
      (file, earlier: string[] = []) => [...earlier, file],
    )
    .option('--timeout <seconds>', 'how long one run may take', '10')
    .action(async (files: string[], flags: Actions.DescribeFlags) =>
      (await actions()).describeAction(files, flags),
    );
  program
    .command('formats [name]')
    .description("list the formats, or print one's description to copy and change")
    .action(async (name: string | undefined) => (await actions()).formatsAction(name));
}
