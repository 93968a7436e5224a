import { type PathOrFd, STDIN } from '../node/files/paths';
import { isTerminal, tell } from './terminal';

/** "-", or a file left out, is the standard descriptor. */
export const fileArgument = (argument: string | undefined, standard: number): PathOrFd =>
  argument === undefined || argument === '-' ? standard : argument;

/** Without a word, a command that waits for typing looks as if it had hung. */
export function announced(input: PathOrFd): PathOrFd {
  if (input === STDIN && isTerminal(STDIN)) {
    tell(
      `reading from the terminal; end with ${process.platform === 'win32' ? 'Ctrl-Z and Enter' : 'Ctrl-D'}`,
    );
  }
  return input;
}

export const inputArgument = (argument: string | undefined): PathOrFd =>
  announced(fileArgument(argument, STDIN));
