import { InvalidArgumentError, Option } from 'commander';
import { FORMAT_NAMES } from '../formats/names';

/** Made afresh for each command, as commander keeps state in them. */
export const formatOption = (description: string): Option =>
  new Option('--format <name>', description).argParser((given) => {
    const name = FORMAT_NAMES.find((each) => each === given.toLowerCase());
    if (name) return name;
    throw new InvalidArgumentError(`Allowed choices are ${FORMAT_NAMES.join(', ')}.`);
  });
