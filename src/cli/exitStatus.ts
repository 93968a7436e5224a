import { printable } from '../common/words';
import { NOTHING_KNOWN, PLAIN_TEXT } from '../formats/foreign';
import { tell } from './terminal';

export const FAILURE = 1;
const BAD_USAGE = 2;
/** What a shell reports for a program that SIGPIPE ended. */
const CLOSED_PIPE = 141;

/** What to try next, by how the message about a file of no known format ends. */
const WAYS_ON = [
  [NOTHING_KNOWN, "; some formats need --format, as 'huffman formats' shows"],
  [PLAIN_TEXT, "; 'huffman 1' compresses it, and a course's text format needs --format"],
  ['is empty', '; the formats that write an empty file need --format'],
];

export class UsageError extends Error {}

/** Says what went wrong, and gives the exit status. */
export function reportError(error: unknown): number {
  const { code, message, exitCode } = error as NodeJS.ErrnoException & { exitCode?: number };
  if (code === 'EPIPE') return CLOSED_PIPE;
  if (String(code).startsWith('commander.')) {
    if (exitCode === 0) return 0;
    // Commander quotes arguments as they came, and puts its suggestion on a line of its own.
    const problem = message.replace(/^error: /, '').replace(/\n(?=\(Did you mean)/, ' ');
    if (code !== 'commander.help') tell(`${printable(problem)}\nTry 'huffman --help'.`);
    return BAD_USAGE;
  }
  if (error instanceof UsageError) {
    tell(`${printable(message)}\nTry 'huffman --help'.`);
    return BAD_USAGE;
  }
  const wayOn = code === 'UNKNOWN_FORMAT' && WAYS_ON.find(([end]) => message.endsWith(end));
  tell(printable(message) + (wayOn ? wayOn[1] : ''));
  return FAILURE;
}
