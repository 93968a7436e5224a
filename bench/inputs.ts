import { readdirSync, readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';

export const WORK = 'bench/work';

/** Its three non-ASCII bytes become "?", so that the ASCII formats hold it too. */
const gcide = Buffer.from(
  gunzipSync(readFileSync('/usr/share/dictd/gcide.dict.dz')).map((byte) =>
    byte < 128 ? byte : 63,
  ),
);
export const GCIDE_SIZE = gcide.length;

function sourceCode(): Buffer {
  const folder = 'node_modules/assemblyscript/std/assembly';
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  return Buffer.concat(
    names.filter((name) => name.endsWith('.ts')).map((name) => readFileSync(`${folder}/${name}`)),
  );
}

/** `pick` makes a byte of a seeded number from 0 up to 1. */
function generated(pick: (chance: number, index: number) => number): Buffer {
  const bytes = Buffer.alloc(GCIDE_SIZE);
  let state = 246;
  for (let index = 0; index < bytes.length; index++) {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    bytes[index] = pick((state >>> 0) / 2 ** 32, index);
  }
  return bytes;
}

/** Byte n is drawn with the nth weight. */
function weighted(weights: readonly number[]): Buffer {
  const urn = weights.flatMap((weight, byte) => new Array<number>(weight).fill(byte));
  return generated((chance) => urn[Math.floor(chance * urn.length)]);
}

const repeated = (count: number, weight: number): number[] => new Array<number>(count).fill(weight);
const random = (): Buffer => generated((chance) => 256 * chance);

/** Each kind of input is cut or repeated to the size that is wanted. */
export const KINDS: Readonly<Record<string, () => Buffer>> = {
  text: () => gcide,
  'source code': sourceCode,
  // Like a table of small 32-bit integers.
  'skewed binary': () => generated((chance, index) => (index % 4 ? 0 : -20 * Math.log(chance))),
  base64: () => Buffer.from(random().toString('base64').replace(/.{76}/g, '$&\n')),
  random,
  // The rest are made to be hard on the decoder's lanes, or on the counters.
  'nearly one symbol': () => weighted([9990, ...repeated(10, 1)]),
  'lengths of 3 and 6': () => weighted([...repeated(7, 8), ...repeated(8, 1)]),
  // These counts give a code that is a prefix code backwards too, so a wrong start stays wrong.
  'never in step': () => weighted([60, 61, 62, 63, 120, 123, 126, 127, 245]),
  // Like compressed data: nearly every code has 8 bits.
  'slowly in step': () => weighted([4, ...repeated(253, 2), 1, 1]),
};
