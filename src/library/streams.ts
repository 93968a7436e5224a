import type { Transform } from 'node:stream';
import { JobStream } from './JobStream';
import { compressJob, decompressJob } from './jobs';
import type { CompressOptions, DecompressOptions } from './options';
import { validateOptions } from './validate';

/** A stream that compresses. For `raw` it emits "counts" before its end, as decoding needs them. */
export function createCompressStream(options: CompressOptions = {}): Transform {
  validateOptions(options);
  const { format } = options;
  const stream: Transform = new JobStream(async (input, sink) => {
    const { counts } = await compressJob(input, sink, { format });
    if (format === 'raw') stream.emit('counts', counts);
  });
  return stream;
}

/** A stream that decompresses. Some damage shows only at the end, so wait for it. */
export function createDecompressStream(options: DecompressOptions = {}): Transform {
  validateOptions(options);
  const { format, maxOutputBytes, counts } = options;
  return new JobStream((input, sink) =>
    decompressJob(input, sink, { format, maxOutputBytes, counts }),
  );
}
