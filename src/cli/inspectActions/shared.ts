import { existsSync } from 'node:fs';
import type { Settings } from '../../codec/options';
import { countsFileFor } from '../../formats/countsFile';
import { raw } from '../../formats/courses/raw';
import type { Format } from '../../formats/Format';
import { type Style, styleWith } from '../../inspect/Style';
import { readAll, withInput } from '../../node/files/openInput';
import { type PathOrFd, STDOUT } from '../../node/files/paths';
import { readCounts } from '../../node/transfer';
import { UsageError } from '../exitStatus';
import { isTerminal } from '../terminal';

export interface InspectFlags {
  readonly format?: Format;
  readonly json?: boolean;
}

export interface CountsFlag {
  readonly counts?: string;
}

/** Bits are counted in 32-bit numbers. */
const LARGEST_FILE = 256 * 1024 * 1024;

export const readWhole = (file: PathOrFd, limit: number = LARGEST_FILE): Promise<Uint8Array> =>
  withInput(file, undefined, ({ input }) => readAll(input, limit));

/** The format to read `path` as, with raw's counts if they are there or are `needed`. */
export async function settingsFor(
  path: string,
  flags: InspectFlags & CountsFlag,
  needed: boolean,
): Promise<Settings> {
  // Nothing inside a raw file says that it is one, so go by what is around it.
  const { format = flags.counts !== undefined || path.endsWith('.raw') ? raw : undefined } = flags;
  if (flags.counts !== undefined && !format?.withCounts)
    throw new UsageError('--counts needs --format raw');
  const countsFile = flags.counts ?? countsFileFor(path);
  if (!format?.withCounts || !(needed || flags.counts || existsSync(countsFile))) return { format };
  return { format, counts: (await readCounts(countsFile)).counts };
}

export const stdoutStyle = (): Style =>
  styleWith(isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
