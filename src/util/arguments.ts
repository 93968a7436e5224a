// Checks the arrays that callers pass to the library, and puts results in them.

import type { ArrayBufferBytes } from './bytes';
import { encodeText } from './encoding';
import { formatNumber } from './formatting';
import { HuffmanError } from './HuffmanError';

export type Bytes = Uint8Array | ArrayBuffer | SharedArrayBuffer | DataView;

export interface IntoOption {
  /** An array to write the result into. The call then returns a view of the part that it filled. */
  readonly into?: Uint8Array;
}

/** Used in place of `instanceof`, which fails on values from an iframe or from Jest's sandbox. */
export const getTypeName = (value: unknown): string | undefined =>
  (value as { [Symbol.toStringTag]?: string } | null | undefined)?.[Symbol.toStringTag];

export const isBytes = (value: unknown): value is Uint8Array => getTypeName(value) === 'Uint8Array';

/** Returns a Uint8Array over the same memory. Throws a TypeError if `value` is not bytes. */
export function toBytes(value: Bytes): Uint8Array {
  const type = getTypeName(value);
  if (type === 'Uint8Array') return value as Uint8Array;
  if (type === 'ArrayBuffer' || type === 'SharedArrayBuffer')
    return new Uint8Array(value as ArrayBuffer);
  if (type !== 'DataView')
    throw new TypeError('the input must be a Uint8Array, Buffer, ArrayBuffer or DataView');
  const { buffer, byteOffset, byteLength } = value as DataView;
  return new Uint8Array(buffer, byteOffset, byteLength);
}

/** Like `toBytes`, but also accepts a string, which is encoded as UTF-8. */
export const textToBytes = (value: Bytes | string): Uint8Array =>
  typeof value === 'string' ? encodeText(value) : toBytes(value);

/** Throws a TypeError unless the `into` option is bytes. If `input` is given, it must not overlap. */
export function checkInto(into: Uint8Array, input?: Uint8Array): void {
  if (!isBytes(into)) throw new TypeError('into must be a Uint8Array or Buffer');
  if (!input) return;
  const start = Math.max(into.byteOffset, input.byteOffset);
  const end = Math.min(into.byteOffset + into.length, input.byteOffset + input.length);
  if (into.buffer === input.buffer && start < end)
    throw new TypeError('into must not overlap the input');
}

/** Returns the first `length` elements of the `into` option. Throws if it has fewer. */
export function trimResult<
  Into extends { length: number; subarray(start: number, end: number): unknown },
>(into: Into, length: number): Into {
  if (length > into.length)
    throw new HuffmanError(
      'OUTPUT_TOO_LARGE',
      `into is too small: its length is ${formatNumber(into.length)}, but the result needs ${formatNumber(length)}`,
    );
  return into.subarray(0, length) as Into;
}

/** Returns the array for a result of a known length: the start of `into`, or else a new array. */
export const createResult = (length: number, into?: Uint8Array): ArrayBufferBytes =>
  (into ? trimResult(into, length) : new Uint8Array(length)) as ArrayBufferBytes;

/** The first `length` bytes of `buffer`. They are valid only until the next call. */
export interface BorrowedBytes {
  readonly buffer: Uint8Array;
  readonly length: number;
}

/** Copies a result to `into`, an array that the caller wants to reuse, or else to a new array. */
export function copyResult({ buffer, length }: BorrowedBytes, into?: Uint8Array): ArrayBufferBytes {
  if (!into) return buffer.slice(0, length);
  const result = createResult(length, into);
  result.set(buffer.subarray(0, length));
  return result;
}

const isShared = (view: ArrayBufferView): boolean =>
  getTypeName(view.buffer) === 'SharedArrayBuffer';

/** Two SharedArrayBuffer objects can stand for the same memory, so any two may overlap. */
export const mayOverlap = (input: Uint8Array, into: ArrayBufferView | undefined): boolean =>
  into !== undefined && (input.buffer === into.buffer || (isShared(input) && isShared(into)));
