import type { FormatName } from '../../formats/names';
import { type Style, styleWith } from '../../inspect/Style';
import { readAll, withInput } from '../../node/files/openInput';
import { type PathOrFd, STDOUT } from '../../node/files/paths';
import { isTerminal } from '../terminal';

export interface InspectFlags {
  readonly format?: FormatName;
  readonly json?: boolean;
}

/** Looking for a cause takes several copies of the file. */
const LARGEST_FILE = 256 * 1024 * 1024;

export const readWhole = (place: PathOrFd): Promise<Buffer> =>
  withInput(place, undefined, ({ input }) => readAll(input, LARGEST_FILE));

export const stdoutStyle = (): Style =>
  styleWith(isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
