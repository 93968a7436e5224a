// The library's functions for bytes and for files, in Node.

import { constants } from 'node:buffer';
import { fileURLToPath } from 'node:url';
import { compressBytes, decompressBytes, type Host } from '../codec/inMemory';
import {
  type CompressOptions,
  type DecompressOptions,
  parseOptions,
  type SideOutputs,
} from '../codec/options';
import type { Description } from '../formats/description/Description';
import { type Bytes, type IntoOption, toBytes } from '../util/arguments';
import type { FileOptions, FileResult } from './options';
import { compressToFile, decompressToFile } from './transfer';
import { createSyncZlib } from './zlib';

/** What `compressBytes` and `decompressBytes` do differently in Node than in a browser. */
const NODE_HOST: Host = {
  // This avoids the pool that short Buffers share, so that `result.buffer` holds no other data.
  allocate: (length) => Buffer.allocUnsafeSlow(length),
  wrap: (bytes) =>
    Buffer.isBuffer(bytes) ? bytes : Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length),
  maxArrayLength: constants.MAX_LENGTH,
  createZlib: createSyncZlib,
};

/**
 * The type `Buffer<ArrayBuffer>`, which Blob and Response require. It is written this way because
 * Buffer takes no type parameter before TypeScript 5.7.
 */
type OwnBuffer = ReturnType<typeof Buffer.alloc>;

/**
 * Compresses bytes, or a string encoded as UTF-8, and returns the compressed file.
 * @throws HuffmanError if the format can't hold the input, or `into` is too small.
 */
export function compress(
  input: Bytes | string,
  options: CompressOptions & IntoOption = {},
): OwnBuffer & SideOutputs<OwnBuffer> {
  const bytes = typeof input === 'string' ? Buffer.from(input) : toBytes(input);
  return compressBytes(bytes, parseOptions(options), options.into, NODE_HOST) as OwnBuffer;
}

/**
 * Decompresses a whole file, and returns the original bytes. By default the format is detected.
 * @throws HuffmanError if the file is damaged or in an unknown format, or the result is too large.
 */
export function decompress(file: Bytes, options: DecompressOptions & IntoOption = {}): OwnBuffer {
  return decompressBytes(
    toBytes(file),
    parseOptions(options),
    options.into,
    NODE_HOST,
  ) as OwnBuffer;
}

type Path = string | URL;

/** Two overloads: if `format` is an object that describes a format, its name can be any string. */
interface FileFunction<Options> {
  (
    input: Path,
    output: Path,
    options: Options & FileOptions & { readonly format: Description },
  ): Promise<FileResult<string>>;
  (input: Path, output: Path, options?: Options & FileOptions): Promise<FileResult>;
}

/**
 * Compresses the file `input` into the file `output`, without loading it all into memory. If the
 * job fails or is aborted, no new file is left behind, and an existing file is unchanged.
 */
export const compressFile: FileFunction<CompressOptions> = createFileFunction(compressToFile);

/**
 * Decompresses the file `input` into the file `output`, without loading it all into memory. If the
 * job fails or is aborted, no new file is left behind, and an existing file is unchanged.
 */
export const decompressFile: FileFunction<DecompressOptions> = createFileFunction(decompressToFile);

/** Wraps `transfer` in a function that checks its arguments and returns only the public results. */
function createFileFunction(transfer: typeof compressToFile): FileFunction<DecompressOptions> {
  return (async (input: Path, output: Path, options: DecompressOptions & FileOptions = {}) => {
    const settings = parseOptions(options);
    const { onProgress, signal, countsFile, sideFile } = options;
    const sideFilePaths = {
      counts: countsFile === undefined ? undefined : parsePath(countsFile),
      side: sideFile === undefined ? undefined : parsePath(sideFile),
    };
    const allOptions = { ...settings, onProgress, signal, sideFilePaths };
    const { format, ...sizes } = await transfer(parsePath(input), parsePath(output), allOptions);
    return { format: format.name, inputBytes: sizes.inputBytes, outputBytes: sizes.outputBytes };
  }) as FileFunction<DecompressOptions>;
}

function parsePath(path: Path): string {
  if (typeof path === 'string') return path;
  if (path instanceof URL) return fileURLToPath(path);
  throw new TypeError('a path must be a string or a file URL');
}
