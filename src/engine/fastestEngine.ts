// Assembles the WebAssembly engine, and falls back to the plain engine where it cannot run. An
// engine counts, encodes and decodes bytes. The kernel is our WebAssembly module.

import type { Engine } from './Engine';
import { plainEngine } from './plain/plainEngine';
import { kernelHex } from './wasm/binary';
import { loadKernel } from './wasm/Kernel';
import { KernelBlockEncoder } from './wasm/KernelBlockEncoder';
import { KernelDecoder } from './wasm/KernelDecoder';
import { KernelEncoder } from './wasm/KernelEncoder';
import { readShortCs246, writeShortCs246 } from './wasm/shortCs246';

export function createWasmEngine(): Engine {
  const kernel = loadKernel(kernelHex);
  return {
    addCounts: (bytes, counts) => kernel.addCounts(bytes, counts),
    createEncoder: (codes, inputBytes, writer) =>
      new KernelEncoder(kernel, codes, inputBytes, writer),
    createDecoder: (payload) => new KernelDecoder(kernel, payload),
    updateChecksum: (bytes, previous) => kernel.updateChecksum(bytes, previous),
    updateCrc: (bytes, previous) => kernel.updateCrc(bytes, previous),
    createBlockEncoder: (bytes, previousCrc) => new KernelBlockEncoder(kernel, bytes, previousCrc),
    writeShortCs246: (input, allowNonAscii, sink) =>
      writeShortCs246(kernel, input, allowNonAscii, sink),
    readShortCs246: (file, sink) => readShortCs246(kernel, file, sink),
  };
}

let fastestEngine: Engine | undefined;

/** Returns the engine that the whole process shares. The first call creates it. */
export function getFastestEngine(): Engine {
  try {
    fastestEngine ??= createWasmEngine();
  } catch {
    // `node --jitless` has no WebAssembly, `ulimit -v` can leave too little address space for it,
    // and a web page's Content Security Policy can forbid it.
    fastestEngine = plainEngine;
  }
  return fastestEngine;
}
