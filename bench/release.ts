// Prints the speed of library calls, divided by their speed in another build of this project.
// Usage: tsx bench/release.ts FOLDER
//
// The differences are small, so the two builds take turns, and each figure is the median ratio.

import { resolve } from 'node:path';
import type * as Library from '../src';
import { TEXT } from './inputs';
import { createCodecTimers, cutMessages, type Timer } from './timing';

const ROUNDS = 61;
const [ours, theirs] = ['.', process.argv[2]].map(
  (folder) => require(resolve(folder, 'dist/index.js')) as typeof Library,
);

function findMedianRatio(ourTimer: Timer, theirTimer: Timer): string {
  const ratios = Array.from({ length: ROUNDS }, (_, round) => {
    // They swap places, because the second one may pay to collect the first one's garbage.
    if (round % 2 === 0) return theirTimer() / ourTimer();
    const ourSeconds = ourTimer();
    return theirTimer() / ourSeconds;
  });
  return ratios.sort((a, b) => a - b)[ROUNDS >> 1].toFixed(2);
}

for (const format of ['gzip', 'cs246'] as const) {
  for (const size of [100, 1000, 16_000, 30e6]) {
    const messages = cutMessages(TEXT.subarray(9e6), size);
    const [withoutInto, withInto] = [undefined, new Uint8Array(size + 2000)].map((into) => {
      const [ourTimers, theirTimers] = [ours, theirs].map(({ compress, decompress }) =>
        Object.values(
          createCodecTimers(format, messages, {
            compress: (bytes) => compress(bytes, { format, into }),
            decompress: (file) => decompress(file, { into }),
          }),
        ),
      );
      return ourTimers
        .map((timer, index) => findMedianRatio(timer, theirTimers[index]))
        .join(' / ');
    });
    console.log(`${format}, ${size} bytes: ${withoutInto}; with into: ${withInto}`);
  }
}
