import { NO_BYTES } from './bytes';

/** Receives output. The bytes are borrowed: they may be overwritten as soon as the call returns. */
export type Emit = (bytes: Uint8Array) => void;

/** Returns an `Emit` that fills `array` from its start. */
export function createArrayEmit(array: Uint8Array): Emit {
  let length = 0;
  return (bytes) => {
    array.set(bytes, length);
    length += bytes.length;
  };
}

/** Returns new memory, which may hold old data. */
export type Allocate = (length: number) => Uint8Array;

export const allocateZeros: Allocate = (length) => new Uint8Array(length);

/** V8 keeps an array of up to this size on its own heap. A copy of one is much faster than a view. */
const SMALL_ARRAY_BYTES = 64;

/** An array of bytes that grows as needed. */
export class ByteBuffer {
  length = 0;
  private memory: Uint8Array;

  constructor(
    expectedLength: number = SMALL_ARRAY_BYTES,
    private readonly allocate: Allocate = allocateZeros,
  ) {
    this.memory = allocate(expectedLength);
  }

  push(byte: number): void {
    if (this.length === this.memory.length) this.grow(1);
    this.memory[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.memory.length) this.grow(bytes.length);
    this.memory.set(bytes, this.length);
    this.length += bytes.length;
  }

  /** Returns the contents, which are valid until the buffer changes. */
  view(): Uint8Array {
    const { memory, length } = this;
    if (length === 0) return NO_BYTES;
    return memory.length <= SMALL_ARRAY_BYTES
      ? memory.slice(0, length)
      : memory.subarray(0, length);
  }

  /** Empties the buffer and returns its contents, which are valid until more bytes are added. */
  take(): Uint8Array {
    const bytes = this.view();
    this.length = 0;
    return bytes;
  }

  /** Returns the contents in memory of exactly their size. Don't use the buffer afterwards. */
  finish(): Uint8Array {
    if (this.length < this.memory.length) this.reallocate(this.length);
    return this.memory;
  }

  /** Doubles the capacity, up to the largest possible array, or more if `extra` bytes need it. */
  private grow(extra: number): void {
    this.reallocate(Math.max(this.length + extra, Math.min(2 * this.memory.length, 2 ** 32 - 1)));
  }

  private reallocate(capacity: number): void {
    const memory = this.allocate(capacity);
    memory.set(this.view());
    this.memory = memory;
  }
}
