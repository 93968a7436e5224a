import { Option } from 'commander';
import { FORMAT_NAMES } from '../formats/names';

/** Made afresh for each command, as commander keeps state in them. */
export const formatOption = (description: string): Option =>
  new Option('--format <name>', description).choices(FORMAT_NAMES);
