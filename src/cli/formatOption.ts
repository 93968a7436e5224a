import { existsSync } from 'node:fs';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { CourseFormat } from '../formats/Format';
import { FORMATS, formatNamed } from '../formats/list';
import { readAll, withInput } from '../node/files/openInput';
import { closest } from './closest';

class DescriptionFile {
  constructor(readonly path: string) {}
}

export const looksLikeFile = (given: string): boolean => /[./\\]/.test(given) || existsSync(given);

export async function formatDescribedIn(path: string): Promise<CourseFormat> {
  const { formatFromFile, LONGEST_DESCRIPTION } = await import('../formats/descriptionFile');
  return withInput(path, undefined, async ({ input, name }) =>
    Object.assign(formatFromFile(await readAll(input, LONGEST_DESCRIPTION), name), { file: path }),
  );
}

export function unknownFormat(given: string): string {
  const names = FORMATS.map(({ name }) => name);
  const meant = closest(given, names);
  const choices = `Allowed choices are ${names.join(', ')}, or a description's file.`;
  return meant ? `Did you mean ${meant}? ${choices}` : choices;
}

/** Gives a Format, or one of `words`. Made afresh for each command, as commander keeps state. */
export const formatOption = (description: string, words: readonly string[] = []): Option =>
  new Option('--format <name|file>', description).argParser((given) => {
    const name = given.toLowerCase();
    const known = formatNamed(name) ?? words.find((word) => word === name);
    if (known) return known;
    if (looksLikeFile(given)) return new DescriptionFile(given);
    throw new InvalidArgumentError(unknownFormat(given));
  });

/** Puts the format that a file describes in the place of that file's name. */
export async function loadDescription(command: Command): Promise<void> {
  const given: unknown = command.getOptionValue('format');
  if (given instanceof DescriptionFile) {
    command.setOptionValue('format', await formatDescribedIn(given.path));
  }
}
