import { existsSync } from 'node:fs';
import type { Settings } from '../../codec/options';
import { raw } from '../../formats/courses/raw';
import type { Format, Need } from '../../formats/Format';
import { type Style, styleWith } from '../../inspect/Style';
import { readAllBeside, usualPlace } from '../../node/besideFiles';
import { readAll, withInput } from '../../node/files/openInput';
import { withOutput } from '../../node/files/openOutput';
import { type OpenFile, type PathOrFd, STDIN, STDOUT } from '../../node/files/paths';
import { type BesideFlags, besideFilesFrom } from '../besideFlags';
import { confirmReplacing, unlessItBegins } from '../confirm';
import { UsageError } from '../exitStatus';
import { fileArgument } from '../fileArgument';
import { interruptible } from '../interruptible';
import { isTerminal } from '../terminal';

export interface InspectFlags {
  readonly format?: Format;
  readonly json?: boolean;
}

/** Bits are counted in 32-bit numbers. */
const LARGEST_FILE = 256 * 1024 * 1024;

export const readWhole = (file: PathOrFd, limit: number = LARGEST_FILE): Promise<Uint8Array> =>
  withInput(file, undefined, ({ input }) => readAll(input, limit));

/** The format to read `path` as, with what lies beside it. An original can stand in for counts. */
export async function settingsFor(
  path: string,
  flags: BesideFlags,
  hasOriginal: boolean = false,
): Promise<Settings> {
  // Nothing inside a raw file says that it is one, so go by what is around it.
  const { format = flags.counts !== undefined || path.endsWith('.raw') ? raw : undefined } = flags;
  const isThere = (need: Need): boolean =>
    flags[need] !== undefined || existsSync(usualPlace(need, path));
  const needs =
    format?.needs.filter((need) => need === 'side' || !hasOriginal || isThere(need)) ?? [];
  const files = besideFilesFrom({ ...flags, format }, fileArgument(path, STDIN), needs);
  return { format, ...(await readAllBeside(needs, path, files)) };
}

/** A picture, a page or a report that a command writes on request. */
export interface Extra {
  readonly flag: string;
  readonly path: string | undefined;
  /** How one that we wrote begins. */
  readonly start: RegExp;
}

/** Asks about each before any work is done. Says whether one of them takes stdout. */
export async function confirmExtras(
  all: readonly Extra[],
  flags: { readonly json?: boolean; readonly force?: boolean },
  from?: PathOrFd,
): Promise<boolean> {
  const paths = all.flatMap(({ path }) => path ?? []);
  if (new Set(paths).size < paths.length)
    throw new UsageError(`${all.map(({ flag }) => flag).join(', ')} need a file each`);
  if (flags.json && paths.includes('-')) throw new UsageError('--json already uses stdout');
  for (const { flag, path, start } of flags.force ? [] : all) {
    await confirmReplacing(
      fileArgument(path, STDOUT),
      `the output of ${flag}`,
      unlessItBegins(start),
      from,
    );
  }
  return paths.includes('-');
}

export const save = (
  path: string,
  text: string,
  sources: readonly OpenFile[] = [],
): Promise<void> =>
  interruptible((signal) =>
    withOutput(fileArgument(path, STDOUT), { sources, signal }, (output) => {
      output.emit(Buffer.from(text));
      return output.commit();
    }),
  );

export const stdoutStyle = (): Style =>
  styleWith(isTerminal(STDOUT) && !process.env.NO_COLOR && process.env.TERM !== 'dumb');
