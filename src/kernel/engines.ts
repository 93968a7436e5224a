import { type Engine, slices } from '../coding/Engine';
import { plainEngine } from '../coding/plainEngine';
import { countInKernel } from './countInKernel';
import { Kernel } from './Kernel';
import { KernelDecoder } from './KernelDecoder';
import { KernelEncoder } from './KernelEncoder';

/** gzip's blocks go to the kernel directly, where there is one. */
type FastEngine = Engine & { readonly kernel?: Kernel };

export function kernelEngine(): FastEngine {
  const kernel = new Kernel();
  return {
    kernel,
    count: (bytes, counts) => countInKernel(kernel, bytes, counts),
    encoder: (codes, size, writer) => new KernelEncoder(kernel, codes, size, writer),
    decoder: (payload) => new KernelDecoder(kernel, payload),
    checksum(bytes, previous): number {
      let sum = previous;
      for (const slice of slices(bytes)) {
        kernel.setInput(slice);
        sum = kernel.run.checksum(slice.length, sum);
      }
      return sum;
    },
  };
}

let fastest: FastEngine | undefined;

export function fastestEngine(): FastEngine {
  try {
    fastest ??= kernelEngine();
  } catch {
    // `node --jitless` has no WebAssembly, `ulimit -v` can deny it its address space, and a
    // Content Security Policy can forbid it.
    fastest = plainEngine;
  }
  return fastest;
}
