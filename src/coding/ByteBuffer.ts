/** Takes bytes that are only lent: they may be overwritten as soon as the call returns. */
export type Emit = (bytes: Uint8Array) => void;

export const NO_BYTES: Uint8Array = new Uint8Array(0);

/** The same memory with Buffer's methods, whose searches run in C. */
export const asBuffer = (bytes: Uint8Array): Buffer =>
  Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

/** In memory of its own, outside the pool that Node's short Buffers share. */
export function copyOf(bytes: Uint8Array): Buffer {
  const copy = Buffer.allocUnsafeSlow(bytes.length);
  copy.set(bytes);
  return copy;
}

/** Gathers bytes in memory of its own, and grows as needed. */
export class ByteBuffer {
  length = 0;
  private room: Buffer;

  constructor(expectedLength: number = 64) {
    this.room = Buffer.allocUnsafeSlow(expectedLength);
  }

  push(byte: number): void {
    if (this.length === this.room.length) this.grow(1);
    this.room[this.length++] = byte;
  }

  append(bytes: Uint8Array): void {
    if (this.length + bytes.length > this.room.length) this.grow(bytes.length);
    this.room.set(bytes, this.length);
    this.length += bytes.length;
  }

  view(): Buffer {
    return this.room.subarray(0, this.length);
  }

  /** Empties the buffer, and lends out what it held until the next byte arrives. */
  take(): Buffer {
    const bytes = this.view();
    this.length = 0;
    return bytes;
  }

  /** The bytes, for keeps, in memory of exactly their size. The buffer is not used again. */
  finish(): Buffer {
    if (this.length < this.room.length) this.moveTo(this.length);
    return this.room;
  }

  private grow(extra: number): void {
    this.moveTo(Math.max(this.length + extra, Math.min(2 * this.room.length, 2 ** 32 - 1)));
  }

  private moveTo(capacity: number): void {
    const room = Buffer.allocUnsafeSlow(capacity);
    this.room.copy(room, 0, 0, this.length);
    this.room = room;
  }
}
