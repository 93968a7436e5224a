// Runs the fuzzer's cases: damaged compressed files, format descriptions, saved codes and tables of
// weights. Each case must give a correct result or a HuffmanError. main.ts starts this thread.

import assert from 'node:assert';
import { parentPort, workerData } from 'node:worker_threads';
import { gunzipSync } from 'node:zlib';
import { compress, countBytes, decompress, HuffmanError } from '../../src';
import { Decompressor } from '../../src/codec/Decompressor';
import { detectFromBytes } from '../../src/codec/Detector';
import { getFastestEngine } from '../../src/engine/fastestEngine';
import { plainEngine } from '../../src/engine/plain/plainEngine';
import { FORMATS } from '../../src/formats/catalogue';
import { isGzip } from '../../src/formats/Format';
import { GzipReader } from '../../src/formats/gzip/GzipReader';
import { InputBuffer } from '../../src/formats/gzip/InputBuffer';
import { portableZlib } from '../../src/formats/gzip/portableZlib';
import { HuffmanCode } from '../../src/symbols/HuffmanCode';
import { solveExercise } from '../../src/tools/exercise/exercise';
import { decodeTableFile, readTable } from '../../src/tools/exercise/table/readTable';

const { seconds, maxCases, seed } = workerData;
const MAX_OUTPUT_BYTES = 1e6;
const CASES_PER_ROUND = 500;
// Most cases end in an error, and capturing its stack trace would take longer than the case.
Error.stackTraceLimit = 0;

let state = seed * 2654435761 || 1;
/** Returns an integer from 0 to `limit - 1`, from a seeded xorshift generator. */
function randomInt(limit) {
  state ^= state << 13;
  state ^= state >>> 17;
  state ^= state << 5;
  return (state >>> 0) % limit;
}
const pick = (items) => items[randomInt(items.length)];

/** Most inputs are short. One in 40 may be long enough for the WebAssembly decoder's fast path. */
function createInput(alphabet) {
  const symbols = 2 + randomInt(alphabet - 1);
  const length = 2 + randomInt(randomInt(40) ? 150 : 8000);
  return Buffer.from(
    Array.from({ length }, (_, index) => (index < 2 ? index : randomInt(1 + randomInt(symbols)))),
  );
}

/** Makes one to three random changes: flips a bit, overwrites, truncates, or cuts and rejoins. */
function damage(original) {
  let file = Buffer.from(original);
  for (let left = 1 + randomInt(3); left > 0 && file.length > 0; left--) {
    // Damage is most interesting in the header and in the last codes, so favour both ends.
    const offset = pick([
      randomInt(Math.min(file.length, 40)),
      randomInt(file.length),
      file.length - 1 - randomInt(Math.min(file.length, 60)),
    ]);
    const kind = randomInt(6);
    if (kind < 2) file[offset] ^= 1 << randomInt(8);
    else if (kind === 2)
      file.fill(
        pick([0, 0xff, 0x7f, randomInt(256)]),
        offset,
        Math.min(file.length, offset + 1 + randomInt(8)),
      );
    else if (kind === 3) file = file.subarray(0, offset);
    else
      file = Buffer.concat([
        file.subarray(0, offset + 1),
        file.subarray(kind === 4 ? offset + 2 : randomInt(file.length)),
      ]);
  }
  return file;
}

/** Returns the result of `action`, or the code of its HuffmanError. Any other error ends the run. */
function catchErrorCode(action) {
  try {
    return action();
  } catch (error) {
    if (error instanceof HuffmanError) return error.code;
    throw error;
  }
}

function decodeFile(engine, file, format, sideData) {
  const chunks = [];
  const emit = (bytes) => chunks.push(Buffer.from(bytes));
  const status = catchErrorCode(() => {
    const header = detectFromBytes(file, format, sideData);
    if (isGzip(header)) {
      // The reader is a generator, so it runs only while it is iterated.
      Array.from(new GzipReader(new InputBuffer(file, true), emit, portableZlib, engine).read());
      return 'complete';
    }
    const decompressor = new Decompressor(header, emit, { engine });
    decompressor.write(file);
    return decompressor.end() ? 'complete' : 'more output';
  });
  return { status, bytes: Buffer.concat(chunks) };
}

/** The two engines must agree on a damaged file, and zlib must agree on any gzip that they accept. */
function fuzzFile({ file: original, counts }, format) {
  const damagesSideFile = original.side && randomInt(2);
  const file = damagesSideFile ? original : damage(original);
  const sideData = { counts, side: damagesSideFile ? damage(original.side) : original.side };
  const [fast, plain] = [getFastestEngine(), plainEngine].map((engine) =>
    decodeFile(engine, file, format, sideData),
  );
  const describeCase = () => `${format.name}: ${file.toString('hex')}`;
  if (fast.status !== plain.status || !fast.bytes.equals(plain.bytes))
    assert.fail(`the engines disagree on ${describeCase()}`);
  if (isGzip(format) && fast.status === 'complete' && !gunzipSync(file).equals(fast.bytes))
    assert.fail(`zlib disagrees on ${describeCase()}`);
  if (randomInt(4) === 0)
    catchErrorCode(() => decompress(file, { maxOutputBytes: MAX_OUTPUT_BYTES }));
}

const DESCRIPTIONS = FORMATS.flatMap(({ description }) => description ?? []);
/** Lists an [object, key] pair for every property inside `value`, at any depth. */
const listProperties = (value) =>
  typeof value === 'object' && value
    ? Object.keys(value).flatMap((key) => [[value, key], ...listProperties(value[key])])
    : [];
const PROPERTIES = DESCRIPTIONS.flatMap(listProperties);
const FIELDS = DESCRIPTIONS.flatMap(({ header, trailer = [], side = [] }) => [
  ...header,
  ...trailer,
  ...side,
]);
const EDGE_VALUES = [
  null,
  -1,
  0,
  1,
  2,
  7,
  9,
  32,
  255,
  256,
  65535,
  2 ** 32,
  1e99,
  0.5,
  '',
  true,
  false,
  [],
  {},
];

/** Mutates a built-in description. If the result is accepted, it must decompress its own files. */
function fuzzDescription() {
  const format = structuredClone(pick(DESCRIPTIONS));
  for (let left = 1 + randomInt(3); left > 0; left--) {
    const [[owner, key], [donor, donorKey]] = [pick(listProperties(format)), pick(PROPERTIES)];
    const kind = randomInt(4);
    if (kind === 0) owner[key] = structuredClone(pick(EDGE_VALUES));
    else if (kind === 1 && Array.isArray(owner)) owner.splice(key, 1);
    else if (kind === 1) delete owner[key];
    else if (Array.isArray(owner)) owner.splice(key, 0, structuredClone(pick(FIELDS)));
    else {
      // Copy a property from another description, to the top level if it belongs there.
      const target = donorKey in format || 'ties' in donor ? format : owner;
      target[donorKey] = structuredClone(donor[donorKey]);
    }
  }
  const input = createInput(128).subarray(randomInt(3), pick([0, 1, 2, 200]));
  const file = catchErrorCode(() => compress(input, { format }));
  if (typeof file === 'string') return;
  const options = {
    format,
    side: file.side,
    counts: file.counts,
    maxOutputBytes: MAX_OUTPUT_BYTES,
  };
  const restored = catchErrorCode(() => decompress(file, options));
  if (!Buffer.from(restored).equals(input))
    assert.fail(`${JSON.stringify(format)} gives ${restored} for ${input.toString('hex')}`);
  catchErrorCode(() => decompress(damage(file), options));
}

const TEXT_FRAGMENTS = [...'ab01 ,;:=\t\n"\'./%-e{}', '45', '0.25', '1e99', 'é', '__proto__', '\\'];

/**
 * Mutates a saved HuffmanCode. If the result is accepted, it must decode what it encodes, and its
 * two decoders must agree on damaged data.
 */
function fuzzCode() {
  const input = createInput(20).subarray(0, 60);
  const saved = HuffmanCode.fromData(input, { maxLength: pick([undefined, 5]) }).toJSON();
  const [owner, key] = pick(listProperties(saved));
  owner[key] = structuredClone(pick([...EDGE_VALUES, '0', '10', '1'.repeat(40)]));
  const code = catchErrorCode(() => HuffmanCode.fromJSON(saved));
  if (typeof code !== 'string') {
    const options = { padding: pick([undefined, 'ones']) };
    const packed = catchErrorCode(() => code.encode(input, options));
    if (typeof packed === 'string') return;
    assert.deepEqual(code.decode(packed, options), [...input]);
    const noise = damage(packed);
    const [slow, fast] = [code.decode, code.decodeBytes].map((read) =>
      catchErrorCode(() => String([...read.call(code, noise, options)])),
    );
    if (fast !== 'BAD_TABLE') assert.equal(fast, slow);
  }
}

const TABLE_FRAGMENTS = [
  ...['a:1 ', 'b=2,', 'c,3\n', 'd;0,5\n', '| e | 4 |\n', '|---|\n', 'f & \\frac12 \\\\', '(g, 1)'],
  ...[
    'symbol ',
    'weight ',
    'x y z\n',
    '1 10 0\n',
    'P = [',
    'P(h)=½ ',
    'Total,4',
    'Table 1\n',
    ' and ',
  ],
];

/** Random text, read as an exercise's table of weights, must give a result or a HuffmanError. */
function fuzzTable() {
  const text = Array.from({ length: randomInt(12) }, () =>
    randomInt(2) ? pick(TEXT_FRAGMENTS) : pick(TABLE_FRAGMENTS),
  ).join('');
  catchErrorCode(() =>
    solveExercise({
      weights: readTable(randomInt(2) ? text : decodeTableFile(Buffer.from(text))),
      codes: randomInt(4) ? undefined : readTable(text, 'code'),
      radix: 2 + randomInt(3),
      block: randomInt(2) ? undefined : 2,
      encode: randomInt(2) ? undefined : 'a b',
      steps: true,
    }),
  );
}

const deadline = Date.now() + 1000 * seconds;
for (
  let cases = CASES_PER_ROUND;
  cases < maxCases + CASES_PER_ROUND && Date.now() < deadline;
  cases += CASES_PER_ROUND
) {
  for (const format of FORMATS) {
    const samples = Array.from({ length: 10 }, () => createInput(format.alphabet)).map((input) => ({
      file: compress(input, { format: format.name }),
      counts: countBytes(input),
    }));
    for (let index = 0; index < CASES_PER_ROUND; index++) fuzzFile(pick(samples), format);
  }
  for (const fuzz of [fuzzDescription, fuzzCode, fuzzTable])
    for (let index = 0; index < CASES_PER_ROUND; index++) fuzz();
  parentPort.postMessage(cases);
}
