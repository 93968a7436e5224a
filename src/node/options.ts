import type { Counts } from '../coding/frequencies';
import type { FormatName } from '../formats/names';

export interface CompressOptions {
  /** By default `cs246`, or `cs246-256` where the input is not ASCII. */
  readonly format?: FormatName;
}

export interface DecompressOptions {
  /** By default the format is detected. `raw` must be named. */
  readonly format?: FormatName;
  /** By default 1 GiB for `decompress`, and no limit for files and streams. */
  readonly maxOutputBytes?: number;
  /** The input's counts, which `raw` needs. */
  readonly counts?: Counts;
}

export interface Progress {
  /** Bytes of input read so far. An input that is read twice counts twice. */
  readonly done: number;
  /** What `done` will come to, or undefined for a pipe. */
  readonly total: number | undefined;
}

export interface Abortable {
  readonly signal?: AbortSignal;
}

export interface FileOptions extends Abortable {
  readonly onProgress?: (progress: Progress) => void;
  /** For `raw`. By default, the compressed file's path with `.counts` added. */
  readonly countsFile?: string | URL;
}

export interface FileResult {
  readonly format: FormatName;
  readonly inputBytes: number;
  readonly outputBytes: number;
}
