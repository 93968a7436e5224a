// Times HuffmanCode, in a process of its own, and prints the figures as JSON: codes.js TEXT

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import hpack from 'hpack.js';
import type * as Library from '../src';
import { bothWays, race, type Speeds, speedsOf, timed, ZLIB } from './timing';

export interface CodeFigures {
  readonly messages: Readonly<Record<string, { readonly peer: string; readonly speeds: Speeds }>>;
  /** Seconds, by option and then by the number of symbols. */
  readonly building: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

const { HuffmanCode, countBytes } = require(resolve('dist/index.js')) as typeof Library;
const text = readFileSync(process.argv[2]);

function reused(size: number): CodeFigures['messages'][string] {
  const message = text.subarray(0, size);
  // The code is built from other text than it is used on, and has every byte.
  const code = HuffmanCode.fromWeights(countBytes(text.subarray(size)).map((count) => count + 1));
  const measures = {
    ...bothWays(
      'ours',
      message,
      (bytes) => code.encode(bytes),
      (bits) => code.decodeBytes(bits),
    ),
    ...bothWays('peer', message, ZLIB.pack, ZLIB.unpack),
  };
  return { peer: '`node:zlib`', speeds: speedsOf(size, race(40, measures)) };
}

/** hpack.js has no call for the code alone, so its side also writes and reads a byte of length. */
function asInHpack(): CodeFigures['messages'][string] {
  const message = Buffer.from('text/html,application/xhtml+xml;q=0.9,*/');
  const code = HuffmanCode.fromLengths(hpack.huffman.encode.slice(0, 256).map(([bits]) => bits));
  const options = { padding: 'ones' } as const;
  const decoder = hpack.decoder.create();
  const measures = {
    ...bothWays(
      'ours',
      message,
      (bytes) => code.encode(bytes, options),
      (bits) => code.decodeBytes(bits, options),
    ),
    ...bothWays(
      'peer',
      message,
      (bytes) => {
        const encoder = hpack.encoder.create();
        encoder.encodeStr(bytes, true);
        return encoder.render()[0];
      },
      (bits) => {
        decoder.push(bits);
        return decoder.decodeStr();
      },
    ),
  };
  return { peer: '`hpack.js`', speeds: speedsOf(message.length, race(40, measures)) };
}

/** The weights are like those of words, by Zipf's law, in no order. */
function building(isLimited: boolean): Record<string, number> {
  const measures = [100_000, 1_000_000].map((size) => {
    const weights = Array.from({ length: size }, (_, at) =>
      Math.ceil(1e9 / (1 + ((at * 7919) % size))),
    );
    // A limit only costs anything where it bites.
    const options = { maxLength: isLimited ? Math.ceil(Math.log2(size)) + 1 : undefined };
    return [
      size,
      timed(
        () => HuffmanCode.fromWeights(weights, options),
        ({ codes }) => codes.size === size,
      ),
    ];
  });
  return race(5, Object.fromEntries(measures));
}

const figures: CodeFigures = {
  messages: {
    '100 B of text': reused(100),
    '1 KB of text': reused(1000),
    "40 B in HPACK's code": asInHpack(),
  },
  building: { 'no limit': building(false), '`maxLength`': building(true) },
};
console.log(JSON.stringify(figures));
