// Compresses and decompresses gzip in chunks. The command loads this file only when it is needed.

import { type Output, streamCoder } from '../codec/Coder';
import { FrequencyCounter, verifyCounts } from '../codec/FrequencyCounter';
import { GzipCompressor } from '../formats/gzip/GzipCompressor';
import { GzipReader } from '../formats/gzip/GzipReader';
import { gzip } from '../formats/gzip/gzip';
import { InputBuffer } from '../formats/gzip/InputBuffer';
import type { Counts } from '../huffman/frequencies';
import type { Emit } from '../util/ByteBuffer';
import type { Chunks } from '../util/bytes';
import { streamingZlib } from './zlib';

export function compressGzip(
  chunks: Chunks,
  output: Output,
  expectedCounts: Counts | undefined,
  compressor: GzipCompressor = new GzipCompressor(output.emit),
): Promise<void> {
  const input = expectedCounts ? verifyChunks(chunks, expectedCounts) : chunks;
  return streamCoder(compressor, input, output);
}

/** gzip has no counting pass, so this counts the chunks as they go by, and checks at the end. */
async function* verifyChunks(chunks: Chunks, expectedCounts: Counts): AsyncGenerator<Uint8Array> {
  const counter = new FrequencyCounter(gzip);
  for await (const chunk of chunks) {
    counter.add(chunk);
    yield chunk;
  }
  verifyCounts(counter.counts, expectedCounts);
}

/** With `partial`, everything that can be decoded is emitted before any damage is reported. */
export async function decompressGzip(
  chunks: AsyncGenerator<Uint8Array>,
  output: Output,
  emit: Emit,
  partial?: boolean,
): Promise<void> {
  // Node's zlib drops the end of its output when it finds damage, so `partial` needs `portableZlib`.
  const zlib = partial
    ? (await import('../formats/gzip/portableZlib')).portableZlib
    : streamingZlib;
  const buffer = new InputBuffer();
  try {
    // The reader is a generator. It yields what it is waiting for: 'input', 'output' or a promise.
    for (const pause of new GzipReader(buffer, emit, zlib).read()) {
      if (pause === 'input') {
        const { done, value } = await chunks.next();
        if (done) buffer.hasEnded = true;
        else buffer.addChunk(value);
      } else {
        await (pause === 'output' ? output.drain() : pause);
      }
    }
  } finally {
    await chunks.return(undefined);
  }
}
