// Checks the arguments of the library's BitReader and BitWriter.

import { formatValue } from '../codes/symbolTable';
import type { BitOrder } from '../huffman/BitWriter';
import { formatNumber } from '../util/formatting';
import type { Codebook } from './Codebook';

export interface BitOptions {
  /**
   * Which end of a byte comes first. The default is 'high-first', as in JPEG and HPACK. With
   * 'low-first', as in deflate, a number starts at its low bit, but a code still at its first bit.
   */
  readonly bitOrder?: BitOrder;
}

export function readBitOrder(options: BitOptions): BitOrder {
  if (typeof options !== 'object' || options === null)
    throw new TypeError("options must be an object, such as { bitOrder: 'low-first' }");
  const { bitOrder = 'high-first' } = options;
  // The literals are returned because they compare faster than a string that was built at run time.
  if (bitOrder === 'high-first') return 'high-first';
  if (bitOrder === 'low-first') return 'low-first';
  throw new TypeError(`bitOrder must be 'high-first' or 'low-first', not ${formatValue(bitOrder)}`);
}

export function checkWholeNumber(name: string, value: number, max: number): void {
  if (!(Number.isInteger(value) && value >= 0 && value <= max))
    throw createNumberError(name, value, max);
}

const createNumberError = (name: string, value: number, max: number): Error =>
  new TypeError(
    `${name} must be a whole number from 0 to ${formatNumber(max)}, not ${formatValue(value)}`,
  );

export function getCodebook(code: { readonly codebook: Codebook }): Codebook {
  const codebook = code?.codebook;
  if (codebook === undefined) throw new TypeError('the first argument must be a HuffmanCode');
  return codebook;
}
