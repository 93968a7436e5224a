// Times library calls on messages that are cut from a file, and prints their speeds as JSON.
// Usage: node calls.js FILE MESSAGE_BYTES ROUNDS [--no-peers]
//
// This runs as a small process of its own, as a user's program would. In a process that has just
// freed gigabytes, page faults slow every library down and hide the differences between them.

import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import * as fflate from 'fflate';
import type * as Library from '../src';
import {
  type Codec,
  createCodecTimers,
  cutMessages,
  measureSpeeds,
  type Timer,
  ZLIB,
} from './timing';

const [path, size, rounds, flag] = process.argv.slice(2);
/** The built package, as a user gets it. */
const { compress, decompress } = require(resolve('dist/index.js')) as typeof Library;
const messages = cutMessages(readFileSync(path), Number(size));
/** huff0 repeats one message, so the calls that are compared with it do too. */
const [input] = messages;
/** The option `into` makes a call reuse this buffer, in place of allocating its result. */
const into = new Uint8Array(input.length + input.length / 100 + 2000);

/** huff0 is zstd's Huffman coder. One run of its C program times both directions. */
function createHuff0Timers(): Record<string, Timer> {
  writeFileSync('bench/work/message', input);
  let times = { compress: 0, decompress: 0 };
  return {
    'huff0 compress'(): number {
      times = JSON.parse(
        execFileSync('bench/work/huff0', ['bench/work/message', '0.01'], { encoding: 'utf8' }),
      );
      return times.compress;
    },
    'huff0 decompress': () => times.decompress,
  };
}

/** Returns timers for the other libraries, and for our calls that allocate their result as they do. */
function createComparisonTimers(): Record<string, Timer> {
  const gzip: Codec = { compress: (bytes) => compress(bytes, { format: 'gzip' }), decompress };
  const fflateGzip: Codec = {
    compress: (bytes) => fflate.gzipSync(bytes, { level: 1, mtime: 0 }),
    decompress: fflate.gunzipSync,
  };
  return {
    ...createHuff0Timers(),
    ...createCodecTimers('gzip', messages, gzip),
    ...createCodecTimers('zlib', messages, ZLIB),
    // fflate cannot write a file that uses only Huffman coding, so it decompresses ours.
    ...createCodecTimers('fflate', messages, fflateGzip, gzip.compress),
  };
}

const timers = {
  ...createCodecTimers('gzip into', messages, {
    compress: (bytes) => compress(bytes, { format: 'gzip', into }),
    decompress: (file) => decompress(file, { into }),
  }),
  ...createCodecTimers('cs246 into', [input], {
    compress: (bytes) => compress(bytes, { into }),
    decompress: (file) => decompress(file, { into }),
  }),
  ...(flag === '--no-peers' ? {} : createComparisonTimers()),
};
console.log(JSON.stringify(measureSpeeds(input.length, Number(rounds), timers)));
