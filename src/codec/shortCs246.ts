// A short call in the main job's format is mostly the building of its code, so here the kernel does
// that too. The header is the kernel's own table of counts. Anything unusual or damaged is left to
// the general path, which these are tested against.

import { SLICE_BYTES } from '../coding/Engine';
import { totalLength } from '../common/bytes';
import { cs246 } from '../formats/courses/cs246';
import { tallyInKernel } from '../kernel/countInKernel';
import { fastestEngine } from '../kernel/engines';
import type { Kernel } from '../kernel/Kernel';
import { ROOT, STRIDE_BITS } from '../kernel/KernelDecoder';
import type { Result } from './Result';

const HEADER_BYTES = 4 * cs246.alphabet;
const LONGEST_CODE = 32;

/** Jobs that are under way must load their tables again. */
function borrowedKernel(): Kernel | undefined {
  const { kernel } = fastestEngine();
  if (kernel) kernel.encoder = kernel.decoder = kernel.block = undefined;
  return kernel;
}

/** Says whether it did. With `mayWiden`, input that is not ASCII gets 256 counts. */
export function writeShortCs246(input: Uint8Array, mayWiden: boolean, result: Result): boolean {
  const kernel = input.length <= SLICE_BYTES && borrowedKernel();
  if (!kernel) return false;
  const { run, memory, output, counts } = kernel;
  tallyInKernel(kernel, input);
  const asciiBits = run.treeFromCounts(cs246.alphabet);
  const isAscii = run.countedBytes.value === input.length;
  const [headerBytes, bits] = isAscii
    ? [HEADER_BYTES, asciiBits]
    : [counts.byteLength, mayWiden ? run.treeFromCounts(256) : 0];
  if (bits === 0) return false;
  const payloadBytes = (bits + 7) >> 3;
  result.reserve(headerBytes + payloadBytes);
  result.emit(memory.subarray(counts.byteOffset, counts.byteOffset + headerBytes));
  memory[output] = 0;
  if (kernel.preparePairs(run.codesFromTree(), input.length)) run.encodePairs(input.length, 0);
  else run.encodeBytes(0, input.length, 0);
  run.reverseBits(output, payloadBytes);
  result.emit(memory.subarray(output, output + payloadBytes));
  return true;
}

/** Says whether `file` was such a file, exact and sound. If not, whatever was emitted is to be dropped. */
export function readShortCs246(file: Uint8Array, result: Result): boolean {
  const payloadBytes = file.length - HEADER_BYTES;
  const kernel = payloadBytes > 0 && payloadBytes <= SLICE_BYTES && borrowedKernel();
  if (!kernel) return false;
  const { run, memory, output } = kernel;
  memory.set(file.subarray(0, HEADER_BYTES), kernel.counts.byteOffset);
  const bits = run.treeFromCounts(cs246.alphabet);
  const size = run.countedBytes.value;
  if ((bits + 7) >> 3 !== payloadBytes || size > result.room) return false;
  kernel.setInput(file.subarray(HEADER_BYTES));
  run.reverseBits(kernel.input, payloadBytes);
  kernel.beginPayload(bits);
  const reached = run.decode(0, Math.max(0, bits - STRIDE_BITS - LONGEST_CODE));
  const [pieces, weight] = [kernel.decodedPieces(), run.weight.value];
  const left = size - totalLength(pieces);
  if (left < 0) return false;
  result.reserve(size);
  for (const piece of pieces) result.emit(piece);
  const end = run.walk(ROOT, reached, bits, left);
  result.emit(memory.subarray(output, output + run.bytesWalked.value));
  return (
    end === bits &&
    result.length === size &&
    ((weight + run.weight.value) | 0) === run.countedWeight.value
  );
}
