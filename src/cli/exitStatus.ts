import { printable } from '../coding/words';
import { tell } from './terminal';

export const FAILURE = 1;
const BAD_USAGE = 2;
/** What a shell reports for a program that SIGPIPE ended. */
const CLOSED_PIPE = 141;

export class UsageError extends Error {
  override readonly name = 'UsageError';
}

/** Says what went wrong. Errors go by name here, as the two bundles each have their own classes. */
export function reportError(error: unknown): number {
  const { name, code, message, exitCode } = error as NodeJS.ErrnoException & { exitCode?: number };
  if (code === 'EPIPE') return CLOSED_PIPE;
  if (String(code).startsWith('commander.')) {
    if (exitCode === 0) return 0;
    // Commander quotes arguments as they came, and puts its suggestion on a line of its own.
    const problem = message.replace(/^error: /, '').replace(/\n(?=\(Did you mean)/, ' ');
    if (code !== 'commander.help') tell(`${printable(problem)}\nTry 'huffman --help'.`);
    return BAD_USAGE;
  }
  if (name === 'UsageError') {
    tell(`${printable(message)}\nTry 'huffman --help'.`);
    return BAD_USAGE;
  }
  const hint = code === 'UNKNOWN_FORMAT' ? ' (a raw file needs --format raw)' : '';
  tell(printable(message) + hint);
  return FAILURE;
}
