import zlib from 'node:zlib';

/** Runs a task, checks its result, and returns the number of seconds that one run takes. */
export type Timer = () => number;

/** A short task is repeated for at least this long, so that the clock can measure it. */
const MIN_SAMPLE_SECONDS = 0.01;

export function createTimer<Result>(
  task: () => Result,
  isCorrect: (result: Result) => boolean,
): Timer {
  let repeats = 1;
  return () => {
    const start = performance.now();
    let result = task();
    for (let done = 1; done < repeats; done++) result = task();
    const seconds = (performance.now() - start) / 1000 / repeats;
    if (!isCorrect(result)) throw new Error(`wrong result from ${task}`);
    repeats = Math.ceil(MIN_SAMPLE_SECONDS / seconds);
    return seconds;
  };
}

export interface Codec {
  readonly compress: (bytes: Uint8Array) => Uint8Array;
  readonly decompress: (file: Uint8Array) => Uint8Array;
}

export const ZLIB: Codec = {
  compress: (bytes) => zlib.gzipSync(bytes, { strategy: zlib.constants.Z_HUFFMAN_ONLY }),
  decompress: zlib.gunzipSync,
};

/** Cuts a text into messages of one size. Varied messages stop the processor from learning one. */
export const cutMessages = (text: Buffer, size: number): Buffer[] =>
  Array.from({ length: Math.min(64, Math.floor(text.length / size)) }, (_, index) =>
    text.subarray(index * size, (index + 1) * size),
  );

/** hpack.js returns a plain array. Other results are not copied, as that would disturb the timing. */
const isEqual = (result: Uint8Array, expected: Buffer): boolean =>
  expected.equals(Array.isArray(result) ? Buffer.from(result) : result);

/** Times `convert` on each input in turn. The timer returns the seconds for one input. */
function createCycleTimer(
  convert: (bytes: Uint8Array) => Uint8Array,
  inputs: Buffer[],
  expected: Buffer[],
): Timer {
  if (!inputs.every((input, index) => isEqual(convert(input), expected[index])))
    throw new Error(`wrong result from ${convert}`);
  const last = inputs.length - 1;
  const timer = createTimer(
    () => {
      for (let index = 0; index < last; index++) convert(inputs[index]);
      return convert(inputs[last]);
    },
    (result) => isEqual(result, expected[last]),
  );
  return () => timer() / inputs.length;
}

/**
 * Returns two timers, called "NAME compress" and "NAME decompress". The second decompresses the
 * output of `createFile`, which by default is the codec's own.
 */
export function createCodecTimers(
  name: string,
  messages: Buffer[],
  { compress, decompress }: Codec,
  createFile: Codec['compress'] = compress,
): Record<string, Timer> {
  const convertAll = (convert: Codec['compress']): Buffer[] =>
    messages.map((message) => Buffer.from(convert(message)));
  return {
    [`${name} compress`]: createCycleTimer(compress, messages, convertAll(compress)),
    [`${name} decompress`]: createCycleTimer(decompress, convertAll(createFile), messages),
  };
}

/** Returns each timer's best time. They take turns, so that a busy machine slows them all alike. */
export function findBestTimes<Name extends string>(
  rounds: number,
  timers: Readonly<Record<Name, Timer>>,
): Record<Name, number> {
  const best = {} as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(timers) as Name[]) {
      best[name] = Math.min(best[name] ?? Infinity, timers[name]());
    }
  }
  return best;
}

/** Both are in MB/s of uncompressed data. */
export interface Speeds {
  readonly compress: number;
  readonly decompress: number;
}

export type SpeedTable = Readonly<Record<string, Speeds>>;

/** Runs timers called "NAME compress" and "NAME decompress", and returns each NAME's best speeds. */
export function measureSpeeds(
  inputBytes: number,
  rounds: number,
  timers: Readonly<Record<string, Timer>>,
): SpeedTable {
  const seconds = findBestTimes(rounds, timers);
  const getSpeed = (timerName: string): number => inputBytes / seconds[timerName] / 1e6;
  const names = Object.keys(timers).map((timerName) => timerName.replace(/ \w+$/, ''));
  return Object.fromEntries(
    names.map((name) => [
      name,
      { compress: getSpeed(`${name} compress`), decompress: getSpeed(`${name} decompress`) },
    ]),
  );
}
