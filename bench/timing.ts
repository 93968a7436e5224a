import zlib from 'node:zlib';

/** Does the work once or more, checks its result, and gives the seconds that once takes. */
export type Measure = () => number;

/** Short work is repeated, to take at least so long. */
const SHORTEST_SAMPLE_SECONDS = 0.01;

export function timed<Result>(work: () => Result, isRight: (result: Result) => boolean): Measure {
  let repeats = 1;
  return () => {
    const start = performance.now();
    let result = work();
    for (let done = 1; done < repeats; done++) result = work();
    const seconds = (performance.now() - start) / 1000 / repeats;
    if (!isRight(result)) throw new Error(`a wrong result from ${work}`);
    repeats = Math.ceil(SHORTEST_SAMPLE_SECONDS / seconds);
    return seconds;
  };
}

export type Call = (bytes: Uint8Array) => Uint8Array;

export const ZLIB: Readonly<Record<'pack' | 'unpack', Call>> = {
  pack: (bytes) => zlib.gzipSync(bytes, { strategy: zlib.constants.Z_HUFFMAN_ONLY }),
  unpack: zlib.gunzipSync,
};

export function bothWays(
  name: string,
  input: Buffer,
  pack: Call,
  unpack: Call,
  packed: Buffer = Buffer.from(pack(input)),
): Record<string, Measure> {
  const expected = Buffer.from(pack(input));
  return {
    [`${name} compress`]: timed(
      () => pack(input),
      (result) => expected.equals(result),
    ),
    [`${name} decompress`]: timed(
      () => unpack(packed),
      (result) => input.equals(Buffer.from(result)),
    ),
  };
}

/** The best time of each. They take turns, so that a busy spell on the machine slows all alike. */
export function race<Name extends string>(
  rounds: number,
  measures: Readonly<Record<Name, Measure>>,
): Record<Name, number> {
  const best = {} as Record<Name, number>;
  for (let round = 0; round < rounds; round++) {
    for (const name of Object.keys(measures) as Name[]) {
      best[name] = Math.min(best[name] ?? Infinity, measures[name]());
    }
  }
  return best;
}

/** In MB/s. */
export interface BothWays {
  readonly compress: number;
  readonly decompress: number;
}

export type Speeds = Readonly<Record<string, BothWays>>;

/** From the seconds of "NAME compress" and "NAME decompress". */
export function speedsOf(size: number, seconds: Readonly<Record<string, number>>): Speeds {
  const speed = (measure: string): number => size / seconds[measure] / 1e6;
  const names = Object.keys(seconds).map((measure) => measure.replace(/ \w+$/, ''));
  return Object.fromEntries(
    names.map((name) => [
      name,
      { compress: speed(`${name} compress`), decompress: speed(`${name} decompress`) },
    ]),
  );
}
