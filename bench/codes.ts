// Times the class HuffmanCode, in a process of its own, and prints the figures as JSON.
// Usage: node codes.js TEXT_FILE

import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import hpack from 'hpack.js';
import type * as Library from '../src';
import {
  type Codec,
  createCodecTimers,
  createTimer,
  cutMessages,
  findBestTimes,
  measureSpeeds,
  type SpeedTable,
  ZLIB,
} from './timing';

/** The speeds called "ours" and "peer" on one message, and the name of the peer (the other library). */
interface Comparison {
  readonly peer: string;
  readonly speeds: SpeedTable;
}

export interface CodeFigures {
  readonly messages: Readonly<Record<string, Comparison>>;
  /** The time to build a code, by option and then by the number of symbols. */
  readonly buildSeconds: Readonly<Record<string, Readonly<Record<string, number>>>>;
}

const { HuffmanCode, compress, countBytes, decompress } = require(
  resolve('dist/index.js'),
) as typeof Library;
const wholeText = readFileSync(process.argv[2]);
/** This skips the dictionary's title pages. */
const text = wholeText.subarray(1e7);

function compareCodecs(messages: Buffer[], ours: Codec, peer: Codec): SpeedTable {
  const { length } = messages[0];
  return measureSpeeds(length, length > 1e6 ? 12 : 40, {
    ...createCodecTimers('ours', messages, ours),
    ...createCodecTimers('peer', messages, peer),
  });
}

function compareWithZlib(messageBytes: number): Comparison {
  // The code is built from the text after the messages. Adding 1 gives every byte a code.
  const weights = countBytes(text.subarray(64 * messageBytes)).map((count) => count + 1);
  const code = HuffmanCode.fromWeights(weights, { canonical: 'by-symbol' });
  const ours: Codec = {
    compress: (bytes) => code.encode(bytes),
    decompress: (bits) => code.decodeBytes(bits),
  };
  return {
    peer: '`node:zlib`',
    speeds: compareCodecs(cutMessages(text, messageBytes), ours, ZLIB),
  };
}

function compareWithCs246(): Comparison {
  const messages = cutMessages(text, 1e7);
  const code = HuffmanCode.fromData(text, { canonical: 'by-symbol' });
  const options = { into: new Uint8Array(1e7) };
  const ours: Codec = {
    compress: (bytes) => code.encode(bytes, options),
    decompress: (bits) => code.decode(bits, options),
  };
  const peer: Codec = {
    compress: (bytes) => compress(bytes, options),
    decompress: (file) => decompress(file, options),
  };
  return { peer: 'our `cs246` call', speeds: compareCodecs(messages, ours, peer) };
}

/** Numbers the text's words by frequency. The words too rare for `kinds` all share the last number. */
function tokenise(count: number, kinds: number): Uint16Array {
  const words = (wholeText.toString('latin1').match(/\w+/g) ?? []).slice(0, count);
  if (words.length < count) throw new Error('the text has too few words');
  const counts = new Map<string, number>();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);
  const ids = new Map([...counts].sort((a, b) => b[1] - a[1]).map(([word], rank) => [word, rank]));
  return Uint16Array.from(words, (word) => Math.min(ids.get(word) ?? 0, kinds - 1));
}

function compareOnTokens(): Comparison {
  const tokens = tokenise(5_000_000, 50_000);
  const code = HuffmanCode.fromData(tokens, { canonical: 'by-symbol' });
  const into = new Uint16Array(tokens.length);
  // zlib takes the tokens' bytes, so ours are viewed as bytes too.
  const ours: Codec = {
    compress: ({ buffer }) => code.encode(new Uint16Array(buffer)),
    decompress: (bits) => new Uint8Array(code.decode(bits, { into }).buffer),
  };
  return { peer: '`node:zlib`', speeds: compareCodecs([Buffer.from(tokens.buffer)], ours, ZLIB) };
}

/** HPACK compresses the headers of HTTP/2 with a fixed Huffman code. */
function compareWithHpack(): Comparison {
  const message = Buffer.from('text/html,application/xhtml+xml;q=0.9,*/');
  const code = HuffmanCode.fromLengths(hpack.huffman.encode.slice(0, 256).map(([bits]) => bits));
  const options = { padding: 'ones' } as const;
  const ours: Codec = {
    compress: (bytes) => code.encode(bytes, options),
    decompress: (bits) => code.decodeBytes(bits, options),
  };
  // hpack.js has no call for the Huffman code alone, so it also writes and reads a length byte.
  const decoder = hpack.decoder.create();
  const peer: Codec = {
    compress(bytes): Uint8Array {
      const encoder = hpack.encoder.create();
      encoder.encodeStr(bytes, true);
      return encoder.render()[0];
    },
    decompress(bits): Uint8Array {
      decoder.push(bits);
      return decoder.decodeStr();
    },
  };
  return { peer: '`hpack.js`', speeds: compareCodecs([message], ours, peer) };
}

/** Returns the seconds that `fromWeights` takes for each number of symbols. */
function timeBuilding(hasMaxLength: boolean): Record<string, number> {
  const timers = [100_000, 1_000_000].map((symbolCount) => {
    // The weights follow Zipf's law, as the counts of words do. The prime 7919 shuffles them.
    const weights = Array.from({ length: symbolCount }, (_, index) =>
      Math.ceil(1e9 / (1 + ((index * 7919) % symbolCount))),
    );
    // The limit is low, because it costs time only if the unlimited code would exceed it.
    const options = { maxLength: hasMaxLength ? Math.ceil(Math.log2(symbolCount)) + 1 : undefined };
    const timer = createTimer(
      () => HuffmanCode.fromWeights(weights, options),
      ({ codes }) => codes.size === symbolCount,
    );
    return [symbolCount, timer];
  });
  return findBestTimes(5, Object.fromEntries(timers));
}

const figures: CodeFigures = {
  messages: {
    '100 B of text': compareWithZlib(100),
    '1 KB of text': compareWithZlib(1000),
    "40 B in HPACK's code": compareWithHpack(),
    '10 MB of text, with `into`': compareWithCs246(),
    '5 million tokens, decoded with `into`': compareOnTokens(),
  },
  buildSeconds: { 'no limit': timeBuilding(false), '`maxLength`': timeBuilding(true) },
};
console.log(JSON.stringify(figures));
