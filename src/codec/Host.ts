import type { Allocate } from '../common/ByteBuffer';
import type { Crc32, Zlib } from '../formats/gzip/Zlib';
import type { Result } from './Result';

/** What differs between Node and a browser. */
export interface Host {
  readonly allocate: Allocate;
  readonly longestArray: number;
  readonly crc32: Crc32;
  zlibFor(likelySize: number, result: Result): Zlib;
}
