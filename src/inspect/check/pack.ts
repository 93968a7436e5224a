import { type BitOrder, BitWriter } from '../../coding/BitWriter';
import { ByteBuffer } from '../../coding/ByteBuffer';
import type { CodeTable } from '../../coding/codeTable';
import { slices } from '../../coding/Engine';
import { fastestEngine } from '../../kernel/engines';
import type { Packed } from './Recipe';

/** The payload for any code table that has a code for each byte of `input`. */
export function pack(
  input: Uint8Array,
  codes: CodeTable,
  lastCode: string,
  order: BitOrder,
): Packed {
  const output = new ByteBuffer();
  const writer = new BitWriter(order);
  const encoder = fastestEngine().encoder(codes, input.length, writer);
  for (const slice of slices(input)) encoder.encode(slice, (bytes) => output.append(bytes));
  writer.writeCode(lastCode);
  const lastBits = writer.partialBits || 8;
  writer.padToByte();
  output.append(writer.take());
  return { bytes: output.view(), lastBits, order };
}

/** The same codes, with a character for each bit. */
export function packAsText(input: Uint8Array, codes: CodeTable, lastCode: string): Packed {
  const spelled = codes.map((code) => Buffer.from(code ?? ''));
  const output = new ByteBuffer();
  for (const byte of input) output.append(spelled[byte]);
  output.append(Buffer.from(lastCode));
  return { bytes: output.view(), lastBits: 8, order: 'high-first' };
}

export const sameBytes = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

/** The offset of the first byte that differs, or that only one of them has. */
export function firstDifference(a: Uint8Array, b: Uint8Array): number {
  let offset = 0;
  while (offset < a.length && a[offset] === b[offset]) offset++;
  return offset;
}
