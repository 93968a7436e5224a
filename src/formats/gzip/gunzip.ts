// Reading gzip is zlib's job, as other programs' files hold more than Huffman codes.

import { copyOf, type Emit } from '../../coding/ByteBuffer';
import { Fault } from '../../coding/Fault';
import { zlib } from '../../coding/zlib';

const OUTPUT_CHUNK = 256 * 1024;

/** Turns zlib's complaints about the data into ours, and lets any other error be. */
function translated(error: unknown): unknown {
  const { code, message } = error as NodeJS.ErrnoException;
  if (code === 'Z_BUF_ERROR') {
    return new Fault('TRUNCATED', 'is cut short: it ends inside a gzip member').toError();
  }
  if (code !== 'Z_DATA_ERROR') return error;
  if (message === 'incorrect header check') {
    return new Fault(
      'BAD_HEADER',
      "has bytes where a gzip member's magic number belongs",
    ).toError();
  }
  const why =
    message === 'incorrect data check' ? 'its gzip CRC does not match' : `gzip: ${message}`;
  return new Fault('CORRUPT', `is damaged (${why})`).toError();
}

/** zlib stops silently at a zero byte after a member. Padding may follow that; data may not. */
function checkUnread(bytes: Uint8Array): void {
  if (bytes.some(Boolean)) {
    throw new Fault('TRAILING_DATA', 'is too long: other data follows its gzip members').toError();
  }
}

/** Whether the first bytes of a file inflate, as far as they go. */
export function inflates(head: Uint8Array): boolean {
  try {
    zlib().gunzipSync(head, { finishFlush: zlib().constants.Z_SYNC_FLUSH });
    return true;
  } catch {
    return false;
  }
}

/** Gives undefined where the output would be longer than `limit`. */
export function gunzipBytes(bytes: Uint8Array, limit: number): Buffer | undefined {
  try {
    // Node's types don't know what `info` does to the result.
    const { buffer, engine } = zlib().gunzipSync(bytes, {
      info: true,
      maxOutputLength: Math.max(1, limit),
    }) as unknown as { buffer: Buffer; engine: { bytesWritten: number } };
    checkUnread(bytes.subarray(engine.bytesWritten));
    if (buffer.length > limit) return undefined;
    if (buffer.length === buffer.buffer.byteLength) return buffer;
    // A short result is a window on memory that holds other things.
    return copyOf(buffer);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') return undefined;
    throw translated(error);
  }
}

/** Emits what `chunks` inflate to, and goes no faster than `drain` allows. */
export async function gunzipChunks(
  chunks: AsyncIterable<Uint8Array>,
  emit: Emit,
  drain: () => Promise<void>,
): Promise<void> {
  const gunzip = zlib().createGunzip({ chunkSize: OUTPUT_CHUNK });
  let wake = (): void => {};
  for (const event of ['readable', 'error', 'close']) gunzip.on(event, () => wake());

  const readUntil = async (isDone: () => boolean): Promise<void> => {
    for (;;) {
      const piece: Buffer | null = gunzip.read();
      if (piece) {
        emit(piece);
        await drain();
      } else if (gunzip.errored) {
        throw translated(gunzip.errored);
      } else if (isDone()) {
        return;
      } else {
        await new Promise<void>((resolve) => {
          wake = resolve;
        });
      }
    }
  };

  try {
    let stopped = false;
    for await (const chunk of chunks) {
      const before = gunzip.bytesWritten;
      if (!stopped) {
        let taken = false;
        gunzip.write(chunk, () => {
          taken = true;
          wake();
        });
        await readUntil(() => taken);
      }
      const unread = chunk.subarray(gunzip.bytesWritten - before);
      checkUnread(unread);
      stopped ||= unread.length > 0;
    }
    gunzip.end();
    await readUntil(() => gunzip.destroyed);
  } finally {
    gunzip.destroy();
  }
}
