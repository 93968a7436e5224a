// The library's Transform streams. Each runs a job: an async function that compresses or
// decompresses from an `Input` to an `Output`. The functions for files run the same jobs.

import { addAbortSignal, finished, Transform, type TransformCallback } from 'node:stream';
import type { Output } from '../codec/Coder';
import { type CompressOptions, type DecompressOptions, parseOptions } from '../codec/options';
import { isGzip } from '../formats/Format';
import { GzipCompressor } from '../formats/gzip/GzipCompressor';
import type { Counts } from '../huffman/frequencies';
import { CHUNK_BYTES } from './files/Descriptor';
import { type Input, PipeInput } from './files/inputs';
import { ignore, sleep } from './files/system';
import { compressGzip } from './gzipJobs';
import { compressJob, decompressJob } from './jobs';
import type { Abortable } from './options';

type Callback = (error?: Error | null) => void;

export interface FlushableTransform extends Transform {
  /** Outputs everything written so far, so that a reader can decode it before the stream ends. */
  flush(done?: Callback): void;
  /** The same. `kind` is accepted for compatibility with Node's zlib, and is ignored. */
  flush(kind?: number, done?: Callback): void;
}

/** Creates a stream that compresses to gzip. Its output starts before its input ends. */
export function createCompressStream(
  options: Abortable & { readonly format: 'gzip' },
): FlushableTransform;
/**
 * Creates a stream that compresses. Except with gzip, its output starts only when its input ends,
 * because all the bytes must be counted first. If the format keeps its counts or codes in a second
 * file, the stream emits that file's data in a "counts" or "side" event before it ends.
 */
export function createCompressStream(options?: CompressOptions & Abortable): Transform;
export function createCompressStream(options: CompressOptions & Abortable = {}): Transform {
  const settings = parseOptions(options);
  const { format } = settings;
  if (isGzip(format)) return attachSignal(createGzipStream(settings.counts), options);
  const stream: Transform = new JobStream(async (input, output) => {
    const { counts, sideFileBytes } = await compressJob(input, output, settings);
    if (format?.sideFiles.includes('counts')) stream.emit('counts', counts);
    if (sideFileBytes) stream.emit('side', Buffer.from(sideFileBytes));
  });
  return attachSignal(stream, options);
}

/**
 * Creates a stream that decompresses. By default the format is detected. Some damage can be found
 * only at the end of the input, so don't trust the output until the stream has ended without error.
 */
export function createDecompressStream(options: DecompressOptions & Abortable = {}): Transform {
  const settings = parseOptions(options);
  const stream = new JobStream((input, output) => decompressJob(input, output, settings));
  return attachSignal(stream, options);
}

function createGzipStream(expectedCounts: Counts | undefined): FlushableTransform {
  let compressor: GzipCompressor | undefined;
  const stream = new JobStream((input, output) => {
    compressor = new GzipCompressor(output.emit);
    return compressGzip(input.readSinglePass(), output, expectedCounts, compressor);
  });
  const flush = (kind?: number | Callback, done?: Callback): void =>
    stream.queueAction(() => compressor?.flush(), typeof kind === 'function' ? kind : done);
  return Object.assign(stream, { flush });
}

const attachSignal = (stream: Transform, { signal }: Abortable): Transform =>
  signal ? addAbortSignal(signal, stream) : stream;

const createDestroyedError = (): Error =>
  Object.assign(new Error('the stream was destroyed'), { code: 'ERR_STREAM_DESTROYED' });

/**
 * Runs a job as a Transform. A job asks for its input when it is ready, but a Transform is given its
 * input at any time. So the job sleeps in `waitUntil`, and the stream's methods wake it.
 */
class JobStream extends Transform {
  private runningJob: Promise<void> | undefined;
  /** The write that the job is reading. Node sends no more until its callback has been called. */
  private currentWrite: { bytes: Uint8Array; callback: TransformCallback } | undefined;
  /** This is set when the input ends, and called when the job is complete. */
  private endCallback: TransformCallback | undefined;
  private readonly outputQueue: Buffer[] = [];
  private isReaderFull = false;
  private bytesSincePause = 0;
  /** `queueAction` writes an empty array, and this maps that array to the action to run in its turn. */
  private readonly actions = new WeakMap<Uint8Array, () => void>();
  private wakeJob: () => void = ignore;

  constructor(private readonly job: (input: Input, output: Output) => Promise<unknown>) {
    super();
  }

  /** Runs `action` once the job has read all that was written so far, and sends any new output. */
  queueAction(action: () => void, done: Callback = ignore): void {
    if (this.writableFinished) process.nextTick(done);
    else if (this.writableEnded) finished(this, { readable: false }, done);
    else {
      const placeholder = Buffer.alloc(0);
      this.actions.set(placeholder, action);
      this.write(placeholder, done);
    }
  }

  /** Used in place of `_transform`, whose callbacks Node may delay, and then lose on `destroy`. */
  override _write(bytes: Uint8Array, _encoding: string, callback: TransformCallback): void {
    this.currentWrite = { bytes, callback };
    this.startOrWakeJob();
  }

  override _flush(callback: TransformCallback): void {
    this.endCallback = callback;
    this.startOrWakeJob();
  }

  override _read(): void {
    this.isReaderFull = false;
    this.wakeJob();
  }

  /** Waits for the job to stop, so that its temporary file is gone before the "close" event. */
  override _destroy(error: Error | null, done: (error: Error | null) => void): void {
    this.wakeJob();
    Promise.resolve(this.runningJob).then(() => {
      const pendingCallback = this.currentWrite?.callback ?? this.endCallback;
      this.currentWrite = this.endCallback = undefined;
      done(error);
      pendingCallback?.(error ?? createDestroyedError());
    });
  }

  private startOrWakeJob(): void {
    this.runningJob ??= this.runJob().then(
      () => {
        if (this.destroyed) return;
        const callback = this.endCallback;
        this.endCallback = undefined;
        callback?.();
      },
      (error: Error) => void this.destroy(error),
    );
    this.wakeJob();
  }

  private async runJob(): Promise<void> {
    const input = new PipeInput(this.readChunks());
    const send = (): Promise<void> => this.sendOutput();
    try {
      await this.job(input, { emit: (bytes) => this.queueOutput(bytes), drain: send, flush: send });
      await send();
    } finally {
      await input.close();
    }
  }

  /** Yields the bytes that are written to the stream. */
  private async *readChunks(): AsyncGenerator<Uint8Array> {
    for (;;) {
      await this.waitUntil(() => Boolean(this.currentWrite ?? this.endCallback));
      if (!this.currentWrite) return;
      const { bytes, callback } = this.currentWrite;
      for (let start = 0; start < bytes.length; start += CHUNK_BYTES) {
        this.throwIfDestroyed();
        yield bytes.subarray(start, start + CHUNK_BYTES);
      }
      this.actions.get(bytes)?.();
      await this.sendOutput();
      this.throwIfDestroyed();
      this.currentWrite = undefined;
      callback();
    }
  }

  /**
   * Output is not pushed at once, because `push` can run the reader's code. If that code called the
   * library, it would overwrite the WebAssembly memory that this job is still using.
   */
  private queueOutput(bytes: Uint8Array): void {
    if (bytes.length === 0) return;
    // This avoids the pool that short Buffers share, so that `copy.buffer` holds no other data.
    const copy = Buffer.allocUnsafeSlow(bytes.length);
    copy.set(bytes);
    this.outputQueue.push(copy);
  }

  /** Pushes the queued output to the stream's reader, and waits whenever the reader is full. */
  private async sendOutput(): Promise<void> {
    for (const chunk of this.outputQueue.splice(0)) {
      await this.waitUntil(() => !this.isReaderFull);
      // The flag is set first, because `push` may call `_read`, which clears it.
      this.isReaderFull = true;
      if (this.push(chunk)) this.isReaderFull = false;
      this.bytesSincePause += chunk.length;
    }
    // Without a pause, a reader that is never full would keep the event loop from running.
    if (this.bytesSincePause < CHUNK_BYTES) return;
    this.bytesSincePause = 0;
    await sleep(0);
  }

  private async waitUntil(isReady: () => boolean): Promise<void> {
    while (!this.destroyed && !isReady()) {
      await new Promise<void>((resolve) => {
        this.wakeJob = resolve;
      });
    }
    this.throwIfDestroyed();
  }

  private throwIfDestroyed(): void {
    if (this.destroyed) throw createDestroyedError();
  }
}
