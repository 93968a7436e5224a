// A job between two files, with the guarantees that the command and the library share.

import type { Settings } from '../codec/options';
import type { Counts } from '../coding/frequencies';
import { Fault } from '../common/Fault';
import { HuffmanError } from '../common/HuffmanError';
import {
  countsFileFor,
  formatCounts,
  LONGEST_COUNTS_FILE,
  parseCounts,
} from '../formats/countsFile';
import { throwIfAborted } from './files/abort';
import type { FileOutput } from './files/FileOutput';
import { readAll, withInput } from './files/openInput';
import { withOutput } from './files/openOutput';
import { hasChanged, nameOf, type OpenFile, type PathOrFd, sameFile } from './files/paths';
import { Replacement } from './files/Replacement';
import { type Compressed, compressJob, type Decompressed, decompressJob } from './jobs';
import type { FileOptions } from './options';

export interface TransferOptions extends Settings, Omit<FileOptions, 'countsFile'> {
  readonly countsFile?: PathOrFd;
  /** Keep what could be decoded from a damaged file. The damage is still thrown. */
  readonly partial?: boolean;
}

/** The mode that CSE 13S records for a pipe. */
const PRIVATE_FILE = 0o100600;

interface Written {
  readonly outputBytes: number;
}

interface CompressedFile extends Compressed, Written {
  /** The output is whole, but it holds the input only as that was when it was read. */
  readonly inputChanged: boolean;
}

function countsBeside(file: PathOrFd, isRegular: boolean): string {
  if (typeof file === 'string' && isRegular) return countsFileFor(file);
  const problem = "is no regular file, so raw's counts can't be beside it; name a counts file";
  throw new Fault('BAD_COUNTS', problem).toError(nameOf(file));
}

export function compressBetween(
  from: PathOrFd,
  to: PathOrFd,
  options: TransferOptions,
): Promise<CompressedFile> {
  const { signal } = options;
  return withInput(from, signal, (source) =>
    withOutput(to, { sources: [source], signal, isBinary: true }, async (output) => {
      const run = async (countsOutput?: FileOutput): Promise<CompressedFile> => {
        const mode = source.stats.isFile() ? Number(source.stats.mode) : PRIVATE_FILE;
        const result = await compressJob(source.input, output, { ...options, mode });
        const { fd, stats } = source;
        const inputChanged = fd !== undefined && stats.isFile() && (await hasChanged(fd, stats));
        countsOutput?.emit(Buffer.from(formatCounts(result.counts ?? [])));
        // Neither file takes its place until both are whole.
        await output.finish();
        await countsOutput?.finish();
        throwIfAborted(signal);
        await countsOutput?.commit();
        await output.commit();
        return { ...result, outputBytes: output.size, inputChanged };
      };
      if (!options.format?.withCounts) return run();

      const isRegular = output instanceof Replacement;
      const countsFile = options.countsFile ?? countsBeside(to, isRegular);
      const sources = output.existing ? [source, output.existing] : [source];
      return withOutput(countsFile, { sources, signal }, (countsOutput) => {
        if (
          isRegular &&
          countsOutput instanceof Replacement &&
          countsOutput.identity === output.identity
        ) {
          throw sameFile(nameOf(countsFile), nameOf(to));
        }
        return run(countsOutput);
      });
    }),
  );
}

export function readCounts(
  file: PathOrFd,
  signal?: AbortSignal,
): Promise<OpenFile & { counts: Counts }> {
  return withInput(file, signal, async ({ input, ...opened }) => ({
    ...opened,
    counts: parseCounts(await readAll(input, LONGEST_COUNTS_FILE)),
  }));
}

export function decompressBetween(
  from: PathOrFd,
  to: PathOrFd,
  options: TransferOptions,
): Promise<Decompressed & Written> {
  const { signal, format, countsFile, partial } = options;
  return withInput(from, signal, async (source) => {
    const needsCounts = format?.withCounts && !options.counts;
    const beside = needsCounts
      ? await readCounts(countsFile ?? countsBeside(from, source.stats.isFile()), signal)
      : undefined;
    const counts = beside?.counts ?? options.counts;

    return withOutput(
      to,
      { sources: beside ? [source, beside] : [source], signal },
      async (output) => {
        try {
          const result = await decompressJob(source.input, output, { ...options, counts });
          const permissions = (result.mode ?? 0) & 0o777;
          if (permissions !== 0) await output.setMode(permissions);
          await output.commit();
          return { ...result, outputBytes: output.size };
        } catch (error) {
          if (partial && error instanceof HuffmanError && output.size > 0) await output.commit();
          throw error;
        }
      },
    );
  });
}
