// Compressing and decompressing from an Input to a Output. Files, streams and the command share these.

import { slices } from '../coding/Engine';
import type { Counts } from '../coding/frequencies';
import { Census } from '../formats/Census';
import type { Coder } from '../formats/Coder';
import { Compressor } from '../formats/Compressor';
import { Decompressor } from '../formats/Decompressor';
import { Detector, type Verdict } from '../formats/Detector';
import { GzipCompressor } from '../formats/gzip/GzipCompressor';
import { gunzipChunks } from '../formats/gzip/gunzip';
import { readerFor } from '../formats/list';
import type { FormatName } from '../formats/names';
import { planFor } from '../formats/plan';
import { checkStatedSize, limited } from '../library/limit';
import type { Input } from './files/Input';
import type { Output } from './files/Output';
import type { CompressOptions, DecompressOptions, FileOptions } from './options';

type Watching = Pick<FileOptions, 'onProgress'>;

export interface Compressed {
  readonly format: FormatName;
  readonly inputBytes: number;
  /** From the first pass, which gzip does without. */
  readonly counts?: Counts;
  readonly nonAscii?: string;
}

export interface Decompressed {
  readonly format: FormatName;
  readonly inputBytes: number;
  /** The original's mode, where the format records it. */
  readonly mode?: number;
}

/** Counts the bytes that pass, and tells whoever is watching. */
class Meter {
  done = 0;
  private readonly total: number | undefined;

  constructor(
    input: Input,
    passes: number,
    private readonly watching: Watching,
  ) {
    this.total = input.size && passes * input.size;
  }

  async *over(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
    for await (const chunk of chunks) {
      yield chunk;
      this.done += chunk.length;
      this.watching.onProgress?.({
        done: this.done,
        total: this.total && Math.max(this.total, this.done),
      });
    }
  }
}

/** A pipe may keep us waiting for its next chunk, and the output so far shouldn't wait with us. */
async function* flushing(
  chunks: AsyncIterable<Uint8Array>,
  input: Input,
  output: Output,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield chunk;
    if (input.size === undefined) await output.flush();
  }
}

async function pump(
  chunks: AsyncIterable<Uint8Array>,
  coder: Coder,
  output: Output,
): Promise<void> {
  for await (const chunk of chunks) {
    for (const slice of slices(chunk)) {
      coder.write(slice);
      await output.drain();
    }
  }
  while (!coder.end()) await output.drain();
}

export async function compressJob(
  input: Input,
  output: Output,
  options: CompressOptions & Watching & { readonly mode?: number },
): Promise<Compressed> {
  if (options.format === 'gzip') {
    const meter = new Meter(input, 1, options);
    await pump(
      flushing(meter.over(input.readAsItComes()), input, output),
      new GzipCompressor(output.emit),
      output,
    );
    return { format: 'gzip', inputBytes: meter.done };
  }
  const meter = new Meter(input, 2, options);
  const census = new Census(options.format);
  census.checkSize(input.size ?? 0);
  for await (const chunk of meter.over(input.peek())) census.add(chunk);

  const { format, counts, size, nonAscii } = census;
  const compressor = new Compressor(planFor(format, counts, options.mode), output.emit);
  await pump(meter.over(input.read()), compressor, output);
  return { format: format.name, inputBytes: size, counts, nonAscii };
}

export async function recognise(
  input: Input,
  { format, counts }: DecompressOptions,
): Promise<Verdict> {
  if (format === 'gzip') return format;
  const detector = new Detector(input.size, readerFor(format, counts));
  for await (const chunk of input.peek()) {
    const verdict = detector.push(chunk);
    if (verdict) return verdict;
  }
  return detector.end();
}

export async function decompressJob(
  input: Input,
  output: Output,
  options: DecompressOptions & Watching & { readonly partial?: boolean },
): Promise<Decompressed> {
  const { maxOutputBytes = Infinity, partial } = options;
  const verdict = await recognise(input, options);
  const meter = new Meter(input, 1, options);
  const chunks = flushing(meter.over(input.read()), input, output);
  const emit = limited(output.emit, maxOutputBytes);
  if (verdict === 'gzip') {
    await gunzipChunks(chunks, emit, () => output.drain());
    return { format: 'gzip', inputBytes: meter.done };
  }
  const decompressor = new Decompressor(verdict, emit, { length: input.size, partial });
  checkStatedSize(verdict, maxOutputBytes);
  await pump(chunks, decompressor, output);
  return { format: verdict.name, inputBytes: meter.done, mode: verdict.header.mode };
}
