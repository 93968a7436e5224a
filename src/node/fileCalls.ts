import { fileURLToPath } from 'node:url';
import { validateOptions } from '../library/validate';
import type { CompressOptions, DecompressOptions, FileOptions, FileResult } from './options';
import { compressBetween, decompressBetween, type TransferOptions } from './transfer';

function toPath(path: string | URL): string {
  if (typeof path === 'string') return path;
  if (path instanceof URL) return fileURLToPath(path);
  throw new TypeError('a path must be a string or a file URL');
}

function transferOptions(options: DecompressOptions & FileOptions): TransferOptions {
  validateOptions(options);
  const { format, maxOutputBytes, counts, countsFile, onProgress, signal } = options;
  return {
    format,
    maxOutputBytes,
    counts,
    onProgress,
    countsFile: countsFile === undefined ? undefined : toPath(countsFile),
    signal,
  };
}

const publicPart = ({ format, inputBytes, outputBytes }: FileResult): FileResult => ({
  format,
  inputBytes,
  outputBytes,
});

/** Compresses one file into another, which appears whole or not at all. */
export async function compressFile(
  input: string | URL,
  output: string | URL,
  options: CompressOptions & FileOptions = {},
): Promise<FileResult> {
  return publicPart(await compressBetween(toPath(input), toPath(output), transferOptions(options)));
}

/** Decompresses one file into another, which appears whole or not at all. */
export async function decompressFile(
  input: string | URL,
  output: string | URL,
  options: DecompressOptions & FileOptions = {},
): Promise<FileResult> {
  return publicPart(
    await decompressBetween(toPath(input), toPath(output), transferOptions(options)),
  );
}
