// The engine for the long byte messages of a HuffmanCode. It only counts, encodes and decodes, so it
// runs on a smaller kernel (our WebAssembly module). That saves a web page 5 KB of download.

import type { Emit } from '../util/ByteBuffer';
import type { Engine } from './Engine';
import { coreKernelHex } from './wasm/binary';
import { type ByteTree, decodeBulk } from './wasm/decodeBulk';
import { loadKernel } from './wasm/Kernel';
import { KernelEncoder } from './wasm/KernelEncoder';

export { MAX_KERNEL_NODES } from './wasm/decodeBulk';

export interface CoreEngine extends Pick<Engine, 'addCounts' | 'createEncoder'> {
  decodeBulk(tree: ByteTree, input: Uint8Array, end: number, emit: Emit): number;
}

function createCoreEngine(): CoreEngine {
  const kernel = loadKernel(coreKernelHex);
  return {
    addCounts: (bytes, counts) => kernel.addCounts(bytes, counts),
    createEncoder: (...args) => new KernelEncoder(kernel, ...args),
    decodeBulk: (...args) => decodeBulk(kernel, ...args),
  };
}

let coreEngine: CoreEngine | null | undefined;

/** Returns the engine that all HuffmanCodes share, or null where WebAssembly can't run. */
export function getCoreEngine(): CoreEngine | null {
  try {
    if (coreEngine === undefined) coreEngine = createCoreEngine();
  } catch {
    coreEngine = null;
  }
  return coreEngine;
}
