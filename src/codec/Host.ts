import type { Allocate } from '../common/ByteBuffer';
import type { Crc32, Zlib } from '../formats/gzip/Zlib';
import type { Result } from './Result';

/** What differs between Node and a browser. */
export interface Host {
  readonly allocate: Allocate;
  /** The same memory, as the kind of array that the caller expects. */
  wrap(bytes: Uint8Array): Uint8Array;
  readonly longestArray: number;
  readonly crc32: Crc32;
  zlibFor(likelySize: number, result: Result): Zlib;
}
