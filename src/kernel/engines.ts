import { type Engine, slices } from '../coding/Engine';
import { limitedLengths } from '../coding/limitedCode';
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
    lengthsFor(counts, limit): number[] {
      const { weights, run } = kernel;
      for (let symbol = 0; symbol < counts.length; symbol++) weights[symbol] = counts[symbol];
      if (run.huffmanLengths(counts.length) > limit) return limitedLengths(counts, limit);
      const lengths = counts.slice();
      for (let symbol = 0; symbol < counts.length; symbol++) lengths[symbol] = weights[symbol];
      return lengths;
    },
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

let fastest: Engine | undefined;

export function fastestEngine(): Engine {
  try {
    fastest ??= kernelEngine();
  } catch {
    // `node --jitless` has no WebAssembly, `ulimit -v` can deny it its address space, and a
    // Content Security Policy can forbid it.
    fastest = plainEngine;
  }
  return fastest;
}
