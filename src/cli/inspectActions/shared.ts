import type { FormatName } from '../../formats/names';
import { type Style, styleWith } from '../../inspect/Style';
import { readAll, withInput } from '../../io/openInput';
import { type Place, STDOUT } from '../../io/Place';
import { isTerminal } from '../terminal';

export interface InspectFlags {
  readonly format?: FormatName;
  readonly json?: boolean;
}

/** Looking for a cause takes several copies of the file. */
const LARGEST_FILE = 256 * 1024 * 1024;

export const readWhole = (place: Place): Promise<Buffer> =>
  withInput(place, undefined, ({ input }) => readAll(input, LARGEST_FILE));

export const stdoutStyle = (): Style =>
  styleWith(isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
