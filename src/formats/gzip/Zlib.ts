// The interface to the zlib library, and the errors that zlib and our own gzip reader share. zlib
// decodes the blocks that have matches (repeats of earlier bytes). Node has it built in. Elsewhere,
// `portableZlib` uses a JavaScript port. A gzip file is a series of members, each a complete stream.

import type { Emit } from '../../util/ByteBuffer';
import { InputProblem } from '../../util/InputProblem';
import type { InputBuffer } from './InputBuffer';

/** What a reader waits for: more input, the output to drain, or work on another thread. */
export type Pause = 'input' | 'output' | Promise<unknown>;
/** A generator that yields whenever it must wait, so it serves both sync and async callers. */
export type Coroutine<Result = void> = Generator<Pause, Result, void>;

export interface Zlib {
  /** Decodes one deflate stream. Its matches may copy from `history`, the earlier output. */
  inflate(input: InputBuffer, history: Uint8Array, emit: Emit): Coroutine;
  /** Decodes whole gzip members, until the input ends or a zero byte follows a member. */
  gunzip?(input: InputBuffer, emit: Emit): Coroutine;
}

export const truncatedError = (): Error =>
  new InputProblem('TRUNCATED', 'is truncated: it ends inside a gzip member').toError();

export const trailingDataError = (): Error =>
  new InputProblem('TRAILING_DATA', 'is too long: other data follows its gzip members').toError();

export const corruptGzipError = (reason: string): Error =>
  new InputProblem('CORRUPT', `is corrupt: ${reason}`).toError();

/** Converts a data error from zlib to one of ours. Our own reader never calls this. */
export function convertZlibError(zlibMessage: string): Error {
  // zlib has one error code for all bad data. Only its message shows that the bytes after a valid
  // member are not another member.
  if (zlibMessage === 'incorrect header check') return trailingDataError();
  return corruptGzipError(`its gzip data is invalid (zlib reports "${zlibMessage}")`);
}
