// The entry point `huffman/gzip`, a small gzip compressor for Node and browsers. It has no decoder,
// because every runtime has one. Every name exported here is public, and must keep working.

import { splitIntoSlices } from './engine/Engine';
import { GzipCompressor, planBlocks } from './formats/gzip/GzipCompressor';
import {
  type Bytes,
  checkInto,
  createResult,
  type IntoOption,
  textToBytes,
  toBytes,
} from './util/arguments';
import { createArrayEmit } from './util/ByteBuffer';
import type { ArrayBufferBytes } from './util/bytes';

/**
 * Compresses bytes, or a string encoded as UTF-8, to a gzip file that uses only Huffman coding.
 * @throws HuffmanError if `into` is too small.
 */
export function gzip(input: Bytes | string, options: IntoOption = {}): ArrayBufferBytes {
  const bytes = textToBytes(input);
  const { into } = options;
  if (into !== undefined) checkInto(into, bytes);
  const { blocks, length } = planBlocks(bytes);
  const result = createResult(length, into);
  new GzipCompressor(createArrayEmit(result)).writeFinalBlocks(blocks);
  return result;
}

/** React Native and Jest's jsdom have no Web Streams, but must still be able to import `gzip`. */
const BaseStream: typeof TransformStream =
  globalThis.TransformStream ??
  class {
    constructor() {
      throw new TypeError('GzipStream needs TransformStream, which this runtime does not have');
    }
  };

/**
 * A Web Stream that compresses chunks of bytes to one gzip member. It gives the same bytes as `gzip`,
 * however the input is divided, and buffers up to 512 KiB of it.
 */
export class GzipStream extends BaseStream<Bytes, ArrayBufferBytes> {
  constructor() {
    let compressor: GzipCompressor;
    super({
      start(controller): void {
        compressor = new GzipCompressor((bytes) => {
          // The compressor reuses its memory, so the reader gets a copy.
          if (bytes.length > 0) controller.enqueue(new Uint8Array(bytes));
        });
      },
      transform(chunk): void {
        for (const slice of splitIntoSlices(toBytes(chunk))) compressor.write(slice);
      },
      flush(): void {
        compressor.end();
      },
    });
  }
}
