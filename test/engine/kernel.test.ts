// The WebAssembly engine must give the same results as the plain engine: for any tree, for any bits,
// and however the input is split into slices.

import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  compressBytes,
  decompressBytes,
  PORTABLE_HOST,
  ResultBuffer,
} from '../../src/codec/inMemory';
import { type Engine, type Payload, SLICE_BYTES, splitIntoSlices } from '../../src/engine/Engine';
import { createWasmEngine, getFastestEngine } from '../../src/engine/fastestEngine';
import { plainEngine } from '../../src/engine/plain/plainEngine';
import { cs246, cs246With256 } from '../../src/formats/courses';
import { DYNAMIC_BLOCK, readLiteralLengths } from '../../src/formats/gzip/blockHeader';
import { Block } from '../../src/formats/gzip/GzipCompressor';
import { BitReader } from '../../src/huffman/BitReader';
import { BitWriter } from '../../src/huffman/BitWriter';
import { codeTable } from '../../src/huffman/codeTable';
import { createCounts } from '../../src/huffman/frequencies';
import { joinTrees } from '../../src/huffman/tree';
import { ByteBuffer } from '../../src/util/ByteBuffer';
import { concat, toHex } from '../../src/util/bytes';
import {
  anyChunkSizes,
  anyInput,
  createDeepInput,
  randomBytes,
  range,
  STORY,
  splitIntoChunks,
} from '../support/samples';
import { expectSameBytes } from '../support/scratch';

const wasmEngine = createWasmEngine();

/** Builds the tree in which symbol n has the code `codes[n]`. */
function buildTree(codes, path = '') {
  const ch = codes.indexOf(path);
  if (ch >= 0) return { ch, frequency: 0 };
  return joinTrees(buildTree(codes, `${path}0`), buildTree(codes, `${path}1`));
}

/** For 2 bits: 00, 01, 10, 11. */
const listFixedCodes = (bits) =>
  range(2 ** bits).map((code) => code.toString(2).padStart(bits, '0'));
/** For 4 leaves: 0, 10, 110, 111. No tree with that many leaves is deeper. */
const listUnaryCodes = (leafCount) =>
  range(leafCount).map((ones) => '1'.repeat(ones) + (ones < leafCount - 1 ? '0' : ''));

// The fast decoder starts at several anyOffset at once, and must synchronise with the codes from each.
const WORST_CASE_CODES = [
  // If the lengths have a common factor, a decoder that starts at a wrong bit may never synchronise.
  listFixedCodes(8),
  [...listFixedCodes(3).slice(1), ...listFixedCodes(3).map((code) => `000${code}`)],
  // The same is usually true of a code that is also a prefix code when read backwards.
  ['000', '01', '0010', '0011', '100', '1010', '1011', '110', '111'],
  // This code synchronises, but slowly.
  [...listFixedCodes(7).slice(1), '00000000', '00000001'],
  // This gives the most output for each bit of input.
  listFixedCodes(1),
  // These codes are many times longer than one table lookup.
  listUnaryCodes(256),
];

/** Grows a random tree, by repeatedly replacing one leaf with two. */
const randomCodes = fc.array(fc.nat(), { minLength: 1, maxLength: 255, size: 'max' }).map((picks) =>
  picks.reduce(
    (codes, pick) => {
      const index = pick % 3 ? pick % codes.length : codes.length - 1;
      return codes.toSpliced(index, 1, `${codes[index]}0`, `${codes[index]}1`);
    },
    [''],
  ),
);
const anyCodes = fc.oneof(randomCodes, fc.constantFrom(...WORST_CASE_CODES));
const anyBitOrder = fc.constantFrom('high-first', 'low-first');

/** A mix of random bytes, repeated patterns and runs of ones. No encoder wrote these bits. */
const anyBits = fc
  .array(
    fc.oneof(
      anyInput(60_000),
      fc
        .tuple(fc.nat(60_000), fc.uint8Array({ minLength: 1, maxLength: 13 }))
        .map(([length, unit]) => Buffer.alloc(length, unit)),
      fc.nat(9000).map((length) => Buffer.alloc(length, 0xff)),
    ),
    { minLength: 1, maxLength: 4 },
  )
  .map((parts) => Buffer.concat(parts));

const cutIntoSlices = (bytes, sizes) =>
  splitIntoChunks(bytes, sizes).flatMap((chunk) => [...splitIntoSlices(chunk)]);

function countBytes(engine: Engine, bytes) {
  const counts = createCounts();
  engine.addCounts(bytes, counts);
  return counts;
}

function encodeSlices(engine: Engine, codes, order, input, sizes) {
  const pieces = [];
  const writer = new BitWriter(order);
  // This stands for a header, so that the payload can start at any bit of a byte.
  writer.writeCode('10110'.repeat(sizes[0] % 8));
  const encoder = engine.createEncoder(codes, input.length, writer);
  for (const slice of cutIntoSlices(input, sizes)) {
    encoder.encode(slice, (piece) => pieces.push(Buffer.from(piece)));
  }
  writer.padToByte();
  return Buffer.concat([...pieces, writer.takeBytes()]);
}

function decodeSlices(engine: Engine, payload: Payload, bits, sizes) {
  const pieces = [];
  const decoder = engine.createDecoder(payload);
  let bitsRead = 0;
  for (const slice of cutIntoSlices(bits, sizes)) {
    const reader = new BitReader(slice, payload.bitOrder);
    decoder.decode(reader, (piece) => pieces.push(Buffer.from(piece)));
    bitsRead += reader.position;
  }
  const { decodedBytes: decoded, isFinished: finished, stopLeaf: stoppedAt } = decoder;
  return {
    decoder,
    output: Buffer.concat(pieces),
    state: { decoded, finished, stoppedAt, bitsRead },
  };
}

test('the WebAssembly engine is the default', () => {
  expect(getFastestEngine()).not.toBe(plainEngine);
});

test('both engines give the same counts', () => {
  fc.assert(
    fc.property(anyInput(1_200_000), (input) => {
      expect(countBytes(wasmEngine, input)).toEqual(countBytes(plainEngine, input));
    }),
    { numRuns: 30 },
  );
});

test('both engines encode the same bits', () => {
  fc.assert(
    fc.property(
      anyCodes,
      anyBitOrder,
      anyInput(150_000),
      anyChunkSizes,
      (codeList, order, bytes, sizes) => {
        const input = bytes.map((byte) => byte % codeList.length);
        const codes = codeTable(buildTree(codeList));
        expectSameBytes(
          encodeSlices(wasmEngine, codes, order, input, sizes),
          encodeSlices(plainEngine, codes, order, input, [sizes[0]]),
        );
      },
    ),
  );
});

test('both engines decode the same bytes, and wrong counts are detected', () => {
  // A payload ends either after a number of bytes, or at a symbol outside the alphabet.
  const anyEnding = fc.oneof(
    fc.tuple(fc.oneof(fc.nat(300_000), fc.constant(1e9)), fc.constant(256)),
    fc.tuple(fc.constant(Infinity), fc.integer({ min: 1, max: 256 })),
  );
  // The estimate decides the width of the lookup table.
  const anyEstimate = fc.constantFrom(1, 1e5, 1e9);
  fc.assert(
    fc.property(
      anyCodes,
      anyBitOrder,
      anyEnding,
      anyEstimate,
      anyBits,
      anyChunkSizes,
      (codeList, order, [size, alphabet], estimatedBits, bits, sizes) => {
        const payload: Payload = {
          treeOrLengths: buildTree(codeList),
          bitOrder: order,
          outputSize: size,
          alphabetSize: alphabet,
          estimatedBits,
        };
        const plain = decodeSlices(plainEngine, payload, bits, []);
        const fast = decodeSlices(wasmEngine, payload, bits, sizes.length % 2 ? sizes : []);
        expectSameBytes(fast.output, plain.output);
        expect(fast.state).toEqual(plain.state);

        const counts = countBytes(plainEngine, plain.output);
        expect(fast.decoder.matchesCounts(counts)).toBe(true);
        expect(
          fast.decoder.matchesCounts(counts.with(0, counts[0] + 1).with(1, counts[1] - 1)),
        ).toBe(false);
      },
    ),
    { numRuns: 500 },
  );
});

test.for([
  ['its size', 99_990, 256],
  ['an end marker', Infinity, 39],
])('a payload with many long codes is decoded up to %s', ([, size, alphabet]) => {
  const tree = buildTree(listUnaryCodes(40));
  const symbols = Buffer.concat([randomBytes(100_000).map((byte) => byte % 39), Buffer.of(39, 0)]);
  const bits = encodeSlices(plainEngine, codeTable(tree), 'high-first', symbols, [0]);
  const payload: Payload = {
    treeOrLengths: tree,
    bitOrder: 'high-first',
    outputSize: size,
    alphabetSize: alphabet,
    estimatedBits: 1e9,
  };
  const plain = decodeSlices(plainEngine, payload, bits, []);
  const fast = decodeSlices(wasmEngine, payload, bits, [20_001]);
  expectSameBytes(fast.output, symbols.subarray(0, Math.min(size, 100_000)));
  expect(fast.state).toEqual(plain.state);
  expect(fast.decoder.matchesCounts(countBytes(plainEngine, plain.output))).toBe(true);
});

test("the largest possible output of a slice fits in the kernel's memory", () => {
  const ones = Buffer.alloc(128 * 1024, 0xff);
  const deepest = codeTable(buildTree(listUnaryCodes(256)));
  expectSameBytes(
    encodeSlices(wasmEngine, deepest, 'low-first', ones, [0]),
    Buffer.alloc((255 * ones.length) / 8, 0xff),
  );

  const bits = randomBytes(128 * 1024);
  const payload: Payload = {
    treeOrLengths: buildTree(listFixedCodes(1)),
    bitOrder: 'low-first',
    outputSize: 1e9,
    alphabetSize: 256,
    estimatedBits: 1e9,
  };
  expectSameBytes(
    decodeSlices(wasmEngine, payload, bits, []).output,
    decodeSlices(plainEngine, payload, bits, []).output,
  );
});

/** The CRC-32 is the first field of a gzip file's trailer. */
const computeCrcWithZlib = (bytes) => gzipSync(bytes, { level: 0 }).subarray(-8).readUInt32LE();

test.for([
  ['WebAssembly', wasmEngine],
  ['plain', plainEngine],
])("the %s engine's CRC-32 is zlib's, at every short length and in pieces", ([, engine]) => {
  for (const length of range(900)) {
    const bytes = randomBytes(length);
    expect(engine.updateCrc(bytes, 0)).toBe(computeCrcWithZlib(bytes));
  }
  fc.assert(
    fc.property(anyInput(400_000), anyChunkSizes, (input, sizes) => {
      const chunks = splitIntoChunks(input, sizes);
      const crc = chunks.reduce((previous, chunk) => engine.updateCrc(chunk, previous), 0);
      expect(crc).toBe(computeCrcWithZlib(input));
    }),
    { numRuns: 30 },
  );
});

test('a byte above 127 is counted wherever it is in a long ASCII input', () => {
  for (const offset of [0, 1, 15, SLICE_BYTES + 6, 5 * SLICE_BYTES - 1]) {
    const input = Buffer.alloc(5 * SLICE_BYTES, STORY).fill(200, offset, offset + 1);
    expect(countBytes(wasmEngine, input)).toEqual(countBytes(plainEngine, input));
  }
});

test('the checksum detects a changed byte, and two swapped bytes, at any offset', () => {
  const bytes = randomBytes(300_001);
  const sum = wasmEngine.updateChecksum(bytes, 0);
  expect(wasmEngine.updateChecksum(Buffer.from(bytes), 0)).toBe(sum);
  const anyOffset = fc.oneof(fc.nat(bytes.length - 1), fc.constant(bytes.length - 1));
  fc.assert(
    fc.property(anyOffset, fc.nat(200), (first, second) => {
      fc.pre(bytes[first] !== bytes[second]);
      const changed = bytes.with(first, bytes[second]);
      expect(wasmEngine.updateChecksum(changed, 0)).not.toBe(sum);
      expect(wasmEngine.updateChecksum(changed.with(second, bytes[first]), 0)).not.toBe(sum);
    }),
  );
});

test('both engines write the same gzip block, and decode it from its code lengths', () => {
  const writeBlock = (input, engine, startBit) => {
    const writer = new BitWriter('low-first');
    const bytes = new ByteBuffer();
    const block = new Block(input, 0, engine);
    // A second block overwrites the kernel's tables, so the first must load its own again.
    if (startBit % 2) new Block(STORY, 0, engine);
    writer.writeNumber(0, startBit);
    block.write(true, writer, (piece) => bytes.append(piece));
    expect(8 * bytes.length + writer.bitLength).toBe(block.findEndBit(startBit));
    writer.padToByte();
    return concat(bytes.view(), writer.takeBytes());
  };
  fc.assert(
    fc.property(
      fc.oneof(anyInput(300), anyInput(200_000), fc.constant(createDeepInput(20))),
      fc.nat(7),
      (input, startBit) => {
        const block = writeBlock(input, wasmEngine, startBit);
        expectSameBytes(block, writeBlock(input, plainEngine, startBit));
        const header = new BitReader(block, 'low-first', startBit + 1);
        if (header.readNumber(2) !== DYNAMIC_BLOCK || input.length > SLICE_BYTES) return;
        const tree = readLiteralLengths(header);
        for (const engine of [plainEngine, getFastestEngine()]) {
          const output = new ByteBuffer();
          const decoder = engine.createDecoder({
            treeOrLengths: tree,
            bitOrder: 'low-first',
            outputSize: Infinity,
            alphabetSize: 256,
            estimatedBits: 8 * block.length,
          });
          decoder.decode(new BitReader(block, 'low-first', header.position), (bytes) =>
            output.append(bytes),
          );
          expectSameBytes(output.view(), input);
        }
      },
    ),
  );
});

test('the fast path for short cs246 calls matches the general path, on valid and corrupt files', () => {
  // The fast path is taken only for the cs246 object itself, so a copy takes the general path.
  const generalCs246 = { ...cs246 };
  const manyTies = fc.array(fc.nat(40), { maxLength: 200 }).map((bytes) => Uint8Array.from(bytes));
  const getHexOrErrorCode = (action) => {
    try {
      return toHex(action());
    } catch (error) {
      return error.code;
    }
  };
  fc.assert(
    fc.property(
      fc.oneof(manyTies, anyInput(3000), anyInput(140_000), fc.constant(createDeepInput(24))),
      fc.nat(),
      (bytes, seed) => {
        const expectedFormat = bytes.some((byte) => byte > 127) ? cs246With256 : generalCs246;
        expectSameBytes(compressBytes(bytes, {}), compressBytes(bytes, { format: expectedFormat }));

        const input = bytes.map((byte) => byte & 127);
        const file = compressBytes(input, { format: generalCs246 });
        expectSameBytes(compressBytes(input, {}), file);
        const result = new ResultBuffer(PORTABLE_HOST, Infinity);
        const isShort = file.length > 512 && file.length <= 512 + SLICE_BYTES;
        expect(wasmEngine.readShortCs246(file, result)).toBe(isShort);
        if (isShort) expectSameBytes(result.finish(), input);

        // Flip one bit.
        file[seed % file.length] ^= 1 << (seed % 7);
        const read = (format) =>
          getHexOrErrorCode(() => decompressBytes(file, { format, maxOutputBytes: 1e6 }));
        expect(read(cs246)).toBe(read(generalCs246));
      },
    ),
    { numRuns: 300 },
  );
});
