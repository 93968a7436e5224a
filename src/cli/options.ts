import { Option } from 'commander';
import { FORMAT_NAMES } from '../formats/names';
import type { Place } from '../io/Place';

/** Made afresh for each command, as commander keeps state in them. */
export const formatOption = (description: string): Option =>
  new Option('--format <name>', description).choices(FORMAT_NAMES);

/** "-", or a file left out, is the standard descriptor. */
export const placeOf = (argument: string | undefined, standard: number): Place =>
  argument === undefined || argument === '-' ? standard : argument;
