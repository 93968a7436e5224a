import { SLICE_BYTES, slices } from '../coding/Engine';
import type { Kernel } from './Kernel';

/** Below this, summing the pair tables costs more than counting by pairs saves. */
const WORTH_PAIRS = 512 * 1024;
/** The kernel's counters have 32 bits. */
const MOST_AT_ONCE = 2 ** 30;

export function countInKernel(kernel: Kernel, bytes: Uint8Array, counts: number[]): void {
  for (let start = 0; start < bytes.length; start += MOST_AT_ONCE) {
    const part = bytes.subarray(start, start + MOST_AT_ONCE);
    const byPairs = part.length >= WORTH_PAIRS;
    kernel.counts.fill(0);
    for (const slice of slices(part)) {
      kernel.setInput(slice);
      if (byPairs && slice.length === SLICE_BYTES) kernel.run.tallyPairs(slice.length);
      else kernel.run.countBytes(slice.length);
    }
    if (byPairs) kernel.run.sumPairs();
    for (let byte = 0; byte < 256; byte++) counts[byte] += kernel.counts[byte];
  }
}
