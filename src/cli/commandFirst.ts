import type { Command } from 'commander';
import { COURSE_COMMANDS } from './codingCommands';
import { UsageError } from './exitStatus';

const isNumber = (word: string | undefined): boolean => /^-?\d+$/.test(word ?? '');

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
  const isCommand = program.commands.some((command) => command.name() === first);
  // `huffman check -1` can only mean the table of a file that is named "check".
  const isTable = places.length === 2 && (isCommand ? second === '-1' : /^-?[\d.]+$/.test(second));
  if (isTable) return ['table', ...args];
  if (isCommand) return [first, ...args.toSpliced(places[0], 1)];
  if (places.length === 1 && isNumber(first)) return ['table', '-', ...args];
  throw new UsageError(
    `unknown command '${first}': use 1 to compress, 2 to decompress, or FILE -1 for a file's code table`,
  );
}
