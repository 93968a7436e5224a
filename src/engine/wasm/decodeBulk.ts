// Decodes the bulk of a HuffmanCode's message with the kernel, our WebAssembly module. The message is
// all in memory, and the caller decodes its last codes, so this needs much less than KernelDecoder.

import type { Emit } from '../../util/ByteBuffer';
import { SLICE_BYTES } from '../Engine';
import { FIRST_STOP_SYMBOL, type Kernel, MAX_OVERRUN_BITS } from './Kernel';

/** The kernel holds a tree of up to this many internal nodes. */
export const MAX_KERNEL_NODES = 256;
/** A code passes one internal node for each of its bits, so no code is longer than this. */
const MAX_CODE_BITS = MAX_KERNEL_NODES;
/** A range must end this far before the input does, because the kernel may read past its end. */
const MARGIN_BITS = MAX_OVERRUN_BITS + MAX_CODE_BITS;

/** A tree in an array. Each slot has an internal node's number, ~i for the leaf `bytes[i]`, or 0. */
export interface ByteTree {
  readonly slots: Int32Array;
  readonly bytes: readonly number[];
}

/**
 * Decodes from the high bit of the first byte, and stops shortly before the bit `end`, or at an
 * invalid code. Returns the position of the next code. `emit` must not use the kernel.
 */
export function decodeBulk(
  kernel: Kernel,
  { slots, bytes }: ByteTree,
  input: Uint8Array,
  end: number,
  emit: Emit,
): number {
  const { wasm, tree, leafOffset } = kernel;
  // An empty slot becomes a stop leaf, in front of which the kernel stops.
  for (const [index, slot] of slots.subarray(0, tree.length).entries())
    tree[index] = slot > 0 ? slot : leafOffset + (slot < 0 ? bytes[~slot] : FIRST_STOP_SYMBOL);
  kernel.prepareDecoder(end);

  let position = 0;
  while (position + MARGIN_BITS < end) {
    const firstByte = Math.floor(position / 8);
    const slice = input.subarray(firstByte, firstByte + SLICE_BYTES);
    kernel.setInput(slice);
    // The kernel reads the low bit of each byte first.
    wasm.reverseBits(kernel.inputAddress, slice.length);
    const rangeEnd = Math.min(8 * slice.length, end - 8 * firstByte) - MARGIN_BITS;
    position = 8 * firstByte + wasm.decodeRange(position & 7, rangeEnd);
    for (const segment of kernel.getDecodedSegments()) emit(segment);
    if (wasm.isAtStop.value) break;
  }
  return position;
}
