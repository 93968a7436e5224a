// Decompresses deflate data (the contents of a gzip file) on platforms without Node, with pako, a
// JavaScript port of zlib. `inflate` is a generator. It pauses to wait for more input, and to let
// its caller use the output. `history` is the earlier output, which the data may copy from.

import {
  Z_BUF_ERROR,
  Z_NO_FLUSH,
  Z_OK,
  Z_STREAM_END,
  ZStream,
  zlibInflate,
  zlibInflateInit2,
  zlibInflateSetDictionary,
} from 'pako';
import { convertZlibError, type Zlib } from './Zlib';

/** Asks zlib for a window of 2^15 bytes. The minus sign means that the stream has no header. */
const RAW_DEFLATE = -15;

export const portableZlib: Zlib = {
  *inflate(input, history, emit) {
    const stream = new ZStream();
    zlibInflateInit2(stream, RAW_DEFLATE);
    if (history.length > 0) zlibInflateSetDictionary(stream, history);
    const output = new Uint8Array(64 * 1024);
    for (;;) {
      Object.assign(stream, { input: input.bytes, next_in: 0, avail_in: input.bytes.length });
      Object.assign(stream, { output, next_out: 0, avail_out: output.length });
      const status = zlibInflate(stream, Z_NO_FLUSH);
      input.takeBytes(stream.next_in);
      emit(output.subarray(0, stream.next_out));
      if (status === Z_STREAM_END) return;
      if (status !== Z_OK && status !== Z_BUF_ERROR) throw convertZlibError(stream.msg);
      yield 'output';
      // If the output buffer is not full, zlib stopped because it needs more input. Wait for at least
      // one byte more than it has left unread.
      if (stream.avail_out > 0) yield* input.requireBytes(input.bytes.length + 1);
    }
  },
};
