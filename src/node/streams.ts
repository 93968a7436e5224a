import { addAbortSignal, type Transform } from 'node:stream';
import { validateOptions } from '../library/validate';
import { type Job, JobStream } from './JobStream';
import { compressJob, decompressJob } from './jobs';
import type { Abortable, CompressOptions, DecompressOptions } from './options';

const streamOf = (job: Job, signal: AbortSignal | undefined): Transform =>
  signal ? addAbortSignal(signal, new JobStream(job)) : new JobStream(job);

/** A stream that compresses. For `raw` it emits "counts" before its end, as decoding needs them. */
export function createCompressStream(options: CompressOptions & Abortable = {}): Transform {
  validateOptions(options);
  const { format } = options;
  const stream: Transform = streamOf(async (input, output) => {
    const { counts } = await compressJob(input, output, { format });
    if (format === 'raw') stream.emit('counts', counts);
  }, options.signal);
  return stream;
}

/** A stream that decompresses. Some damage shows only at the end, so wait for it. */
export function createDecompressStream(options: DecompressOptions & Abortable = {}): Transform {
  validateOptions(options);
  const { format, maxOutputBytes, counts } = options;
  return streamOf(
    (input, output) => decompressJob(input, output, { format, maxOutputBytes, counts }),
    options.signal,
  );
}
