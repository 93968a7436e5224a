// This folder holds small helpers that have nothing to do with Huffman coding: errors, text and,
// in this file, byte arrays.

/** A file in pieces. Each chunk is borrowed: it is valid only until the next one is requested. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** A file that can be read more than once. */
export interface Source {
  /** Undefined if the size is not known in advance, as for a pipe. */
  readonly size: number | undefined;
  /** Reads from the start. The caller may stop early, and may then read from the start again. */
  peek(): Chunks;
  /** Reads from the start, for the last time. */
  read(): Chunks;
}

/**
 * The type `Uint8Array<ArrayBuffer>`, which Blob and Response require. It is written this way
 * because Uint8Array takes no type parameter before TypeScript 5.7.
 */
export type ArrayBufferBytes = ReturnType<Uint8Array['slice']>;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

export const sumLengths = (parts: readonly Uint8Array[]): number =>
  parts.reduce((length, part) => length + part.length, 0);

/** Copies the parts into one new array. With a single part, this makes a copy of it. */
export function concat(...parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(sumLengths(parts));
  let offset = 0;
  for (const part of parts) {
    whole.set(part, offset);
    offset += part.length;
  }
  return whole;
}

/** Reads the first `length` bytes, or all of them if there are fewer. */
export async function readHead(chunks: Chunks, length: number): Promise<Uint8Array> {
  let firstBytes = NO_BYTES;
  for await (const chunk of chunks) {
    firstBytes = concat(firstBytes, chunk.subarray(0, length - firstBytes.length));
    if (firstBytes.length === length) break;
  }
  return firstBytes;
}

export const toDataView = (bytes: Uint8Array): DataView =>
  new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Returns the offset of the first byte that differs, or the shorter length if none does. */
export function findFirstDifference(a: Uint8Array, b: Uint8Array): number {
  const length = Math.min(a.length, b.length);
  const viewA = toDataView(a);
  const viewB = toDataView(b);
  let offset = 0;
  // Comparing four bytes at a time is faster.
  while (offset + 4 <= length && viewA.getInt32(offset, true) === viewB.getInt32(offset, true))
    offset += 4;
  while (offset < length && a[offset] === b[offset]) offset++;
  return offset;
}

export const startsWith = (bytes: Uint8Array, start: Uint8Array): boolean =>
  findFirstDifference(bytes, start) === start.length;

export const equalBytes = (a: Uint8Array, b: Uint8Array): boolean =>
  a.length === b.length && startsWith(a, b);

export const toHex = (bytes: Iterable<number>): string =>
  Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0')).join('');

export function fromHex(digits: string): Uint8Array {
  const bytes = new Uint8Array(digits.length >> 1);
  for (let index = 0; index < bytes.length; index++)
    bytes[index] = Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);
  return bytes;
}

export function fromBase64(text: string): Uint8Array {
  const characters = atob(text);
  const bytes = new Uint8Array(characters.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = characters.charCodeAt(index);
  return bytes;
}

/** Reverses the lowest `bitCount` bits of `value`, up to 16 of them: 0b110 becomes 0b011. */
export function reverseBits(value: number, bitCount: number): number {
  // Swap neighbouring bits, then pairs of bits, then groups of four, and last the two bytes.
  const pairs = ((value & 0x5555) << 1) | ((value >> 1) & 0x5555);
  const fours = ((pairs & 0x3333) << 2) | ((pairs >> 2) & 0x3333);
  const eights = ((fours & 0x0f0f) << 4) | ((fours >> 4) & 0x0f0f);
  return (((eights & 0xff) << 8) | (eights >> 8)) >> (16 - bitCount);
}
