// Times two jobs that have only one direction, and prints their speeds as JSON: the example that
// inflates with BitReader, and gzip in a browser.
// Usage: node jobs.js TEXT_FILE

import { execSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { deflateRawSync, gunzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { inflateSync } from 'fflate';
import { chromium } from 'playwright-core';
import { inflate } from '../examples/inflate';
import { createTimer, findBestTimes, type Timer } from './timing';

/** Our speed and that of the peer (the other library), in MB/s of uncompressed data. */
interface Comparison {
  readonly ours: number;
  readonly peer: number;
  readonly peerName: string;
}

export type JobFigures = Readonly<Record<string, Comparison>>;

const ROUNDS = 12;
const text = readFileSync(process.argv[2]).subarray(0, 1e7);
const toSpeed = (seconds: number): number => text.length / seconds / 1e6;

function compareInflate(): Comparison {
  const stream = deflateRawSync(text);
  const time = (decode: (bytes: Uint8Array) => Uint8Array): Timer =>
    createTimer(
      () => decode(stream),
      (result) => text.equals(result),
    );
  const { ours, peer } = findBestTimes(ROUNDS, { ours: time(inflate), peer: time(inflateSync) });
  return { ours: toSpeed(ours), peer: toSpeed(peer), peerName: "fflate's `inflateSync`" };
}

/** This runs in the page. It returns each compressor's best time, and its file in base64. */
const PAGE_SCRIPT = `
  import { gzip } from 'huffman/gzip';
  import * as pako from 'pako';
  globalThis.compare = (text) => {
    const bytes = new TextEncoder().encode(text);
    const runs = [gzip, (input) => pako.gzip(input, { strategy: pako.Z_HUFFMAN_ONLY })].map((compress) => ({ compress, seconds: Infinity }));
    for (let round = 0; round < ${ROUNDS}; round++) {
      for (const run of runs) {
        const start = performance.now();
        run.file = run.compress(bytes);
        run.seconds = Math.min(run.seconds, (performance.now() - start) / 1000);
      }
    }
    return runs.map(({ seconds, file }) => ({ seconds, file: file.toBase64() }));
  };`;

async function compareInChromium(): Promise<Comparison> {
  const executablePath = execSync('command -v chromium', { encoding: 'utf8' }).trim();
  const browser = await chromium.launch({ executablePath, args: ['--disable-gpu'] });
  try {
    const page = await browser.newPage();
    const stdin = { contents: PAGE_SCRIPT, resolveDir: '.' };
    await page.evaluate(buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text);
    const runs: { seconds: number; file: string }[] = await page.evaluate(
      `compare(${JSON.stringify(String(text))})`,
    );
    if (!runs.every(({ file }) => text.equals(gunzipSync(Buffer.from(file, 'base64')))))
      throw new Error('wrong result in Chromium');
    const [ours, peer] = runs.map(({ seconds }) => toSpeed(seconds));
    return { ours, peer, peerName: 'pako, Huffman only' };
  } finally {
    await browser.close();
  }
}

const inflating = compareInflate();
compareInChromium().then((inChromium) => {
  const figures: JobFigures = {
    "`examples/inflate.ts`, on zlib's default output": inflating,
    '`gzip` from `huffman/gzip`, in Chromium': inChromium,
  };
  console.log(JSON.stringify(figures));
});
