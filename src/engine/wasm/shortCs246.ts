// Fast paths for a short input in the default format, cs246. Building the code takes most of the time
// for such an input, so here the kernel (our WebAssembly module) does that too. A cs246 file is 128
// counts of 32 bits, which are simply copied to and from the kernel, and then the payload (the codes).
//
// Anything unusual or corrupt is left to the general path. The tests compare the two paths.

import { sumLengths } from '../../util/bytes';
import { type Sink, SLICE_BYTES } from '../Engine';
import { type Kernel, MAX_OVERRUN_BITS } from './Kernel';
import { ROOT_NODE } from './KernelDecoder';

const CS246_ALPHABET_SIZE = 128;
const CS246_HEADER_BYTES = 4 * CS246_ALPHABET_SIZE;
/** `buildCs246Tree` rejects counts that are large enough to give a longer code. */
const MAX_SHORT_PATH_CODE_BITS = 32;

/** The fast paths overwrite the kernel's tables, so any job in progress must reload its own. */
function invalidateTables(kernel: Kernel): void {
  kernel.activeEncoder = undefined;
  kernel.activeDecoder = undefined;
  kernel.activeBlock = undefined;
}

/**
 * Compresses `input` as cs246, or as cs246-256 if it is not ASCII and `allowNonAscii` is set.
 * Returns false, with nothing emitted, if the input needs the general path.
 */
export function writeShortCs246(
  kernel: Kernel,
  input: Uint8Array,
  allowNonAscii: boolean,
  sink: Sink,
): boolean {
  if (input.length > SLICE_BYTES) return false;
  invalidateTables(kernel);
  const { wasm, memory, outputAddress, counts } = kernel;

  // This also leaves the input in the kernel, ready to be encoded.
  kernel.countBytes(input);
  let payloadBits = wasm.buildCs246Tree(CS246_ALPHABET_SIZE);
  let headerBytes = CS246_HEADER_BYTES;
  const isAscii = wasm.totalCount.value === input.length;
  if (!isAscii) {
    if (!allowNonAscii) return false;
    payloadBits = wasm.buildCs246Tree(256);
    headerBytes = counts.byteLength;
  }
  // There is no tree, because the input has fewer than two distinct bytes.
  if (payloadBits === 0) return false;

  const payloadBytes = (payloadBits + 7) >> 3;
  sink.reserve(headerBytes + payloadBytes);
  sink.emit(memory.subarray(counts.byteOffset, counts.byteOffset + headerBytes));

  // The encoder adds its first bits to this byte.
  memory[outputAddress] = 0;
  const firstBit = 0;
  const codeCount = wasm.assignTreeCodes();
  if (kernel.tryBuildPairTable(codeCount, input.length)) wasm.encodePairs(input.length, firstBit);
  else wasm.encodeBytes(0, input.length, firstBit);
  // The kernel fills each byte from its low bit, but cs246 fills it from its high bit.
  wasm.reverseBits(outputAddress, payloadBytes);
  sink.emit(kernel.getOutput(payloadBytes));
  return true;
}

/**
 * Decompresses a short, valid cs246 file. Returns false for any other file, and the caller must then
 * discard whatever was emitted.
 */
export function readShortCs246(kernel: Kernel, file: Uint8Array, sink: Sink): boolean {
  const payloadBytes = file.length - CS246_HEADER_BYTES;
  if (payloadBytes <= 0 || payloadBytes > SLICE_BYTES) return false;
  invalidateTables(kernel);
  const { wasm, memory } = kernel;

  memory.set(file.subarray(0, CS246_HEADER_BYTES), kernel.counts.byteOffset);
  const payloadBits = wasm.buildCs246Tree(CS246_ALPHABET_SIZE);
  const size = wasm.totalCount.value;
  if ((payloadBits + 7) >> 3 !== payloadBytes || size > sink.capacity) return false;

  // The fast decoder may overrun its range, so the range ends before the payload does.
  kernel.setInput(file.subarray(CS246_HEADER_BYTES));
  wasm.reverseBits(kernel.inputAddress, payloadBytes);
  kernel.prepareDecoder(payloadBits);
  const rangeBits = Math.max(0, payloadBits - MAX_OVERRUN_BITS - MAX_SHORT_PATH_CODE_BITS);
  const rangeEnd = wasm.decodeRange(0, rangeBits);
  const rangeHashSum = wasm.hashSum.value;
  const segments = kernel.getDecodedSegments();
  const bytesLeft = size - sumLengths(segments);
  if (bytesLeft < 0) return false;
  sink.reserve(size);
  for (const segment of segments) sink.emit(segment);

  // Decode the rest one bit at a time. The hashes of the output must add up as the counts predict.
  const endBit = wasm.walkTree(ROOT_NODE, rangeEnd, payloadBits, bytesLeft);
  sink.emit(kernel.getOutput(wasm.walkedBytes.value));
  return (
    endBit === payloadBits &&
    wasm.walkedBytes.value === bytesLeft &&
    ((rangeHashSum + wasm.hashSum.value) | 0) === wasm.expectedHashSum.value
  );
}
