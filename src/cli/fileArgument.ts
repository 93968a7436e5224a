import type { PathOrFd } from '../node/files/paths';

/** "-", or a file left out, is the standard descriptor. */
export const fileArgument = (argument: string | undefined, standard: number): PathOrFd =>
  argument === undefined || argument === '-' ? standard : argument;
