// Damages files of every format, and descriptions too: main.ts [SECONDS] [CASES A FORMAT] [SEED]
// The work is done in a thread with little memory, so that this one can see a hang or a blow-up.

import { Worker } from 'node:worker_threads';
import { buildSync } from 'esbuild';

const [seconds = 5, mostCases = Infinity, seed = 1] = process.argv.slice(2).map(Number);
const LONGEST_SILENCE_MS = 10_000;
const MOST_BYTES = 512 * 2 ** 20;

const [{ text }] = buildSync({
  entryPoints: [`${__dirname}/worker.ts`],
  bundle: true,
  platform: 'node',
  write: false,
}).outputFiles;
const worker = new Worker(text, {
  eval: true,
  workerData: { seconds, mostCases, seed },
  resourceLimits: { maxOldGenerationSizeMb: 128 },
});

let cases = 0;
function fail(why) {
  console.error(`Fuzzing failed after ${cases} cases a format, with seed ${seed}:`, why);
  process.exit(1);
}
const watchdog = setTimeout(() => fail('it hangs'), LONGEST_SILENCE_MS);
worker
  .on('message', (done) => {
    cases = done;
    watchdog.refresh();
    if (process.memoryUsage.rss() > MOST_BYTES) fail('memory grows without bound');
  })
  .on('error', fail)
  .on('exit', () => {
    clearTimeout(watchdog);
    console.log(
      `No fault in ${cases} cases for each format, and as many descriptions, codes and tables.`,
    );
  });
