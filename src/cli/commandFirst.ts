import { existsSync } from 'node:fs';
import type { Command } from 'commander';
import { closest } from './closest';
import { COURSE_COMMANDS } from './codingCommands';
import { UsageError } from './exitStatus';

const isNumber = (word: string | undefined): boolean => /^-?\d+$/.test(word ?? '');

/** These came before any release, so `huffman 1 5` has always compressed the file "5". */
const FIRST_COMMANDS = ['1', '2', 'table', 'explain', 'check', 'conform', ...COURSE_COMMANDS];

const namesOf = (command: Command): string[] => [command.name(), ...command.aliases()];

export function commandNamed(program: Command, name: string): Command {
  const command = program.commands.find((each) => namesOf(each).includes(name));
  if (command) return command;
  const meant = closest(name, program.commands.flatMap(namesOf));
  const advice = meant
    ? `did you mean '${meant}'?`
    : "use 1 to compress, 2 to decompress, or FILE -1 for a file's code table";
  throw new UsageError(`unknown command '${name}': ${advice}`);
}

/** `huffman FILE N`, also where FILE is named like a command. */
function asksForTable(program: Command, first: string, second: string): boolean {
  if (second === '-1') return true;
  if (!/^-?[\d.]+$/.test(second) || FIRST_COMMANDS.includes(first)) return false;
  return !program.commands.flatMap(namesOf).includes(first) || existsSync(first);
}

/** Where the arguments are that are neither flags nor their values. */
function operandPlaces(program: Command, args: readonly string[]): number[] {
  const takesValue = program.commands
    .flatMap((command) => command.options)
    .flatMap((option) => (option.required ? [option.short, option.long] : []));
  const places: number[] = [];
  let flagsEnded = false;
  for (let index = 0; index < args.length; index++) {
    const word = args[index];
    if (flagsEnded || !/^-./.test(word) || isNumber(word)) places.push(index);
    else if (word === '--') flagsEnded = true;
    else if (takesValue.includes(word)) index++;
  }
  return places;
}

/**
 * Commander wants the command first. It may instead come after flags, be the name that we were
 * started by, or be left out, as in `huffman FILE -1`.
 */
export function commandFirst(
  program: Command,
  startedAs: string,
  args: readonly string[],
): string[] {
  if (COURSE_COMMANDS.includes(startedAs)) return [startedAs, ...args];
  const places = operandPlaces(program, args);
  if (places.length === 0) return [...args];

  const [first, second] = places.map((place) => args[place]);
  if (places.length === 2 && asksForTable(program, first, second)) return ['table', ...args];
  const isLoneN = places.length === 1 && isNumber(first) && !FIRST_COMMANDS.includes(first);
  if (isLoneN) return ['table', '-', ...args];
  return [commandNamed(program, first).name(), ...args.toSpliced(places[0], 1)];
}
