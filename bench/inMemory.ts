import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { constants, deflateRawSync, inflateRawSync } from 'node:zlib';
import type * as Library from '../src';
import { codeTable } from '../src/coding/codeTable';
import { plainEngine } from '../src/coding/plainEngine';
import { copyOf } from '../src/common/ByteBuffer';
import { kernelEngine } from '../src/kernel/engines';
import { WORK } from './inputs';
import { Steps } from './Steps';
import { type Measure, race, timed } from './timing';

/** The built package, as a user gets it. */
export const library = require('../dist/index.js') as typeof Library;
const kernel = kernelEngine();

/** Speeds in MB/s. */
export interface BothWays {
  readonly compress: number;
  readonly decompress: number;
}

/** `copy` only fills a new Buffer with the result: the limit for a call that returns one. */
export type Contest = Readonly<Record<'kernel' | 'huff0' | 'library' | 'zlib' | 'copy', BothWays>>;

export const speed = (size: number, seconds: number): number => size / seconds / 1e6;

/** The right results, from the library, whose own are checked by a round trip. */
function expectedFor(input: Buffer): { file: Buffer; payload: Buffer; counts: number[] } {
  const file = library.compress(input);
  const headerLength = library.detectFormat(file) === 'cs246' ? 512 : 1024;
  return { file, payload: file.subarray(headerLength), counts: library.countBytes(input) };
}

const equalTo =
  (expected: Buffer) =>
  (actual: Buffer): boolean =>
    actual.equals(expected);

function huff0(input: Buffer): Record<'huff0In' | 'huff0Out', Measure> {
  const path = `${WORK}/huff0-input`;
  writeFileSync(path, input);
  let times = { compress: 0, decompress: 0 };
  return {
    huff0In(): number {
      times = JSON.parse(execFileSync(`${WORK}/huff0`, [path, '0.01'], { encoding: 'utf8' }));
      return times.compress;
    },
    huff0Out: () => times.decompress,
  };
}

export function contest(input: Buffer, rounds: number): Contest {
  const { file, payload, counts } = expectedFor(input);
  const steps = new Steps(kernel, input);
  const deflate = (): Buffer => deflateRawSync(input, { strategy: constants.Z_HUFFMAN_ONLY });
  const deflated = deflate();
  // huff0's harness takes the best of three, so the kernel gets three too.
  const thrice =
    (measure: Measure): Measure =>
    () =>
      Math.min(measure(), measure(), measure());
  const best = race(rounds, {
    kernelIn: thrice(timed(() => steps.compress(), equalTo(payload))),
    ...huff0(input),
    kernelOut: thrice(timed(() => steps.decompress(payload, counts), equalTo(input))),
    libraryIn: timed(() => library.compress(input), equalTo(file)),
    zlibIn: timed(deflate, equalTo(deflated)),
    libraryOut: timed(() => library.decompress(file), equalTo(input)),
    zlibOut: timed(() => inflateRawSync(deflated), equalTo(input)),
    copyIn: timed(() => copyOf(file), equalTo(file)),
    copyOut: timed(() => copyOf(input), equalTo(input)),
  });
  const both = (name: keyof Contest): BothWays => ({
    compress: speed(input.length, best[`${name}In`]),
    decompress: speed(input.length, best[`${name}Out`]),
  });
  return {
    kernel: both('kernel'),
    huff0: both('huff0'),
    library: both('library'),
    zlib: both('zlib'),
    copy: both('copy'),
  };
}

/** The seconds that each step takes alone. */
export function stepTimes(
  engine: 'kernel' | 'plain',
  input: Buffer,
  rounds: number,
): Record<'count' | 'tree' | 'encode' | 'decode', number> {
  const { payload, counts } = expectedFor(input);
  const steps = new Steps(engine === 'kernel' ? kernel : plainEngine, input);
  const tree = steps.tree(counts);
  const codes = codeTable(library.buildTree(counts));
  return race(rounds, {
    count: timed(
      () => steps.count(),
      (result) => String(result) === String(counts),
    ),
    tree: timed(
      () => codeTable(steps.tree(counts)),
      (result) => String(result) === String(codes),
    ),
    encode: timed(() => steps.encode(codes), equalTo(payload)),
    decode: timed(() => steps.decode(payload, tree, counts), equalTo(input)),
  });
}
