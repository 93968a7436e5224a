// Adapts Node's zlib to our Zlib interface. We use it for the blocks in other programs' gzip files
// that use LZ77 matches as well as Huffman codes. A `Coroutine` is a generator that
// yields whatever it must wait for: 'input', space for its 'output', or a promise.

import type { Transform } from 'node:stream';
import zlib from 'node:zlib';
import type { ResultBuffer } from '../codec/inMemory';
import type { InputBuffer } from '../formats/gzip/InputBuffer';
import { type Coroutine, convertZlibError, truncatedError, type Zlib } from '../formats/gzip/Zlib';
import type { Emit } from '../util/ByteBuffer';

const STREAM_OPTIONS: zlib.ZlibOptions = { chunkSize: 256 * 1024 };

/** Turns zlib's errors about the data into HuffmanErrors. Any other error is returned as it is. */
function translateError(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'Z_BUF_ERROR') return truncatedError();
  return code === 'Z_DATA_ERROR' ? convertZlibError(message) : error;
}

/** `history` is the output so far, which later matches may copy. zlib calls it a dictionary. */
const toZlibOptions = (history: Uint8Array): zlib.ZlibOptions =>
  history.length > 0 ? { dictionary: history } : {};

/** For a file that is all in memory. Throws if the output is too large for `destination`. */
export function createSyncZlib(destination: ResultBuffer): Zlib {
  function* runMethod(
    method: 'inflateRawSync' | 'gunzipSync',
    options: zlib.ZlibOptions,
    input: InputBuffer,
    emit: Emit,
  ): Coroutine {
    let result: { buffer: Buffer; engine: { bytesWritten: number } };
    try {
      // With `info`, the result also says how much input was used. Node's types don't know this.
      result = zlib[method](input.bytes, {
        ...options,
        info: true,
        // If this size is right, all the output fits in one chunk, and is not copied.
        chunkSize: Math.max(destination.expectedSize + 1, 1024),
        maxOutputLength: Math.max(1, destination.capacity),
      }) as never;
    } catch (error) {
      throw (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE'
        ? destination.createSizeError()
        : translateError(error);
    }
    input.takeBytes(result.engine.bytesWritten);
    emit(result.buffer);
    yield 'output';
  }
  return {
    inflate: (input, history, emit) =>
      runMethod('inflateRawSync', toZlibOptions(history), input, emit),
    gunzip: (input, emit) => runMethod('gunzipSync', {}, input, emit),
  };
}

/** Passes input to `stream` and emits its output, until the compressed data or the input ends. */
function* runStream(stream: Transform & zlib.Zlib, input: InputBuffer, emit: Emit): Coroutine {
  let wake = (): void => {};
  for (const event of ['readable', 'error', 'close']) stream.on(event, () => wake());

  /** Emits the stream's output, and sleeps whenever there is none, until `isDone` returns true. */
  function* emitOutput(isDone: () => boolean): Coroutine {
    for (;;) {
      const piece: Buffer | null = stream.read();
      if (piece) {
        emit(piece);
        yield 'output';
      } else if (stream.errored) {
        throw translateError(stream.errored);
      } else if (isDone()) {
        return;
      } else {
        yield new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  }

  try {
    while (yield* input.waitForBytes(1)) {
      const before = stream.bytesWritten;
      let isWritten = false;
      stream.write(input.bytes, () => {
        isWritten = true;
        wake();
      });
      yield* emitOutput(() => isWritten);
      input.takeBytes(stream.bytesWritten - before);
      // zlib leaves input unread only when it has reached the end of the compressed data.
      if (input.bytes.length > 0) return;
    }
    stream.end();
    yield* emitOutput(() => stream.destroyed);
  } finally {
    stream.destroy();
  }
}

/** For files and streams. The work is done on Node's thread pool. */
export const streamingZlib: Zlib = {
  inflate: (input, history, emit) =>
    runStream(zlib.createInflateRaw({ ...toZlibOptions(history), ...STREAM_OPTIONS }), input, emit),
  gunzip: (input, emit) => runStream(zlib.createGunzip(STREAM_OPTIONS), input, emit),
};
