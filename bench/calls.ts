// Times library calls on one file, and prints their speeds as JSON: calls.js FILE ROUNDS [ours]
// It is a small process of its own, as a user's would be. In one that has just freed gigabytes,
// page faults slow every side and hide the differences.

import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';

import * as fflate from 'fflate';
import type * as Library from '../src';
import { bothWays, type Call, type Measure, race, speedsOf, ZLIB } from './timing';

const [path, rounds, only] = process.argv.slice(2);
/** The built package, as a user gets it. */
const { compress, decompress } = require(resolve('dist/index.js')) as typeof Library;
const input = readFileSync(path);
const into = new Uint8Array(input.length + input.length / 100 + 2000);

function huff0(): Record<string, Measure> {
  let times = { compress: 0, decompress: 0 };
  return {
    'huff0 compress'(): number {
      times = JSON.parse(execFileSync('bench/work/huff0', [path, '0.01'], { encoding: 'utf8' }));
      return times.compress;
    },
    'huff0 decompress': () => times.decompress,
  };
}

const gzip: Call = (bytes) => compress(bytes, { format: 'gzip' });
const ours = {
  ...bothWays(
    'gzip into',
    input,
    (bytes) => compress(bytes, { format: 'gzip', into }),
    (file) => decompress(file, { into }),
  ),
  ...bothWays(
    'cs246 into',
    input,
    (bytes) => compress(bytes, { into }),
    (file) => decompress(file, { into }),
  ),
};
const others = (): Record<string, Measure> => ({
  ...huff0(),
  ...bothWays('gzip', input, gzip, decompress),
  ...bothWays('zlib', input, ZLIB.pack, ZLIB.unpack),
  ...bothWays(
    'fflate',
    input,
    (bytes) => fflate.gzipSync(bytes, { level: 1, mtime: 0 }),
    fflate.gunzipSync,
    Buffer.from(gzip(input)),
  ),
});
console.log(
  JSON.stringify(
    speedsOf(input.length, race(Number(rounds), { ...ours, ...(only ? {} : others()) })),
  ),
);
