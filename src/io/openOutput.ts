import { Descriptor } from './Descriptor';
import { FileError, failureTo } from './FileError';
import { Output } from './Output';
import { followLinks, nameOf, type OpenFile, type Place, refuseSameFile } from './Place';
import { codeOf, EXACT, fstat, type Stats, stat } from './system';
import { inPlace, replacing, type Target } from './Target';

export interface OutputOptions {
  /** The other files of the job. A new output is no more readable than the first of them. */
  readonly sources: readonly OpenFile[];
  readonly signal?: AbortSignal;
  /** Compressed bytes would garble a terminal. */
  readonly isBinary?: boolean;
}

async function existing(place: Place): Promise<Stats | undefined> {
  try {
    return await (typeof place === 'number' ? fstat(place, EXACT) : stat(place, EXACT));
  } catch (error) {
    if (codeOf(error) !== 'ENOENT') throw error;
    return undefined;
  }
}

async function refuseTerminal({ channel }: Target, name: string): Promise<void> {
  if (!(channel instanceof Descriptor) || !(await import('node:tty')).isatty(channel.fd)) return;
  await channel.close();
  const why = 'it is a terminal; name an output file, or redirect it';
  throw new FileError('EINVAL', `write compressed bytes to ${name}`, why);
}

async function outputTo(given: Place, name: string, options: OutputOptions): Promise<Output> {
  const { sources, signal, isBinary } = options;
  const place = await followLinks(given);
  const stats = await existing(place);
  if (place === '') throw new FileError('ENOENT', `write ${name}`, 'a file needs a name');
  if (stats?.isDirectory() || String(place).endsWith('/')) {
    throw new FileError('EISDIR', `write ${name}`);
  }
  if (stats) for (const source of sources) refuseSameFile({ name, stats }, source);

  if (stats && (typeof place === 'number' || !stats.isFile())) {
    const target = await inPlace({ place, name, signal }, stats);
    if (isBinary && stats.isCharacterDevice()) await refuseTerminal(target, name);
    return new Output(target, { name, stats });
  }
  const target = await replacing({ place: String(place), name, signal }, stats, sources[0]?.stats);
  return new Output(target, stats && { name, stats });
}

/** Opens the output for `work`, which commits it. Otherwise the old file stays as it was. */
export async function withOutput<Result>(
  place: Place,
  options: OutputOptions,
  work: (output: Output) => Promise<Result>,
): Promise<Result> {
  const name = nameOf(place);
  const output = await outputTo(place, name, options).catch(failureTo(`write ${name}`));
  try {
    return await work(output);
  } finally {
    await output.release();
  }
}
