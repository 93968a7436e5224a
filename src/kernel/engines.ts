import type { Engine } from '../coding/Engine';
import { plainEngine } from '../coding/plainEngine';
import { countInKernel } from './countInKernel';
import { Kernel } from './Kernel';
import { KernelDecoder } from './KernelDecoder';
import { KernelEncoder } from './KernelEncoder';

export function kernelEngine(): Engine {
  const kernel = new Kernel();
  return {
    count: (bytes, counts) => countInKernel(kernel, bytes, counts),
    encoder: (codes, size, writer) => new KernelEncoder(kernel, codes, size, writer),
    decoder: (payload) => new KernelDecoder(kernel, payload),
  };
}

let fastest: Engine | undefined;

export function fastestEngine(): Engine {
  try {
    fastest ??= kernelEngine();
  } catch {
    // `node --jitless` has no WebAssembly, and `ulimit -v` can deny it its address space.
    fastest = plainEngine;
  }
  return fastest;
}
