// Matches and CRCs are not our subject. Node has them built in, and elsewhere a library serves.

import type { Emit } from '../../common/ByteBuffer';
import { Fault } from '../../common/Fault';
import type { Incoming } from './Incoming';

/** A reader pauses for more input, to let its output drain, or for work on another thread. */
export type Pause = 'input' | 'output' | Promise<unknown>;
export type Pausing<Result = void> = Generator<Pause, Result, void>;

export type Crc32 = (bytes: Uint8Array, previous: number) => number;

export interface Zlib {
  readonly crc32: Crc32;
  /** Takes one deflate stream from `input`. Its matches may reach back into `history`. */
  inflate(input: Incoming, history: Uint8Array, emit: Emit): Pausing;
  /** Takes whole members until the input ends, or a zero follows one. */
  gunzip?(input: Incoming, emit: Emit): Pausing;
}

export const cutShort = (): Error =>
  new Fault('TRUNCATED', 'is cut short: it ends inside a gzip member').toError();

export const trailingData = (): Error =>
  new Fault('TRAILING_DATA', 'is too long: other data follows its gzip members').toError();

/** Takes zlib's own words for what is wrong. */
export function damaged(complaint: string): Error {
  if (complaint === 'incorrect header check') return trailingData();
  const why =
    complaint === 'incorrect data check' ? 'its gzip CRC does not match' : `gzip: ${complaint}`;
  return new Fault('CORRUPT', `is damaged (${why})`).toError();
}
