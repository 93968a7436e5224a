import { type Allocate, ByteBuffer, type Emit } from '../common/ByteBuffer';
import { Fault } from '../common/Fault';
import { grouped, plural } from '../common/words';
import { overLimit } from './limit';

/** Where a call's output goes: into the caller's memory, or into new memory of just its size. */
export class Result {
  /** The most bytes that it takes. */
  readonly room: number;
  private length = 0;
  private expected = 0;
  private fresh: ByteBuffer | undefined;

  constructor(
    private readonly into: Uint8Array | undefined,
    private readonly limit: number,
    private readonly allocate: Allocate,
  ) {
    this.room = Math.min(limit, into?.length ?? Infinity);
  }

  /** Refuses, before any work, a size that is certain and too large. */
  reserve(size: number): void {
    if (size > this.room) throw this.tooLarge(size);
    this.expected = size;
  }

  guess(size: number): void {
    this.expected = Math.min(size, this.room);
  }

  readonly emit: Emit = (bytes) => {
    if (this.length + bytes.length > this.room) throw this.tooLarge();
    if (this.into) this.into.set(bytes, this.length);
    else this.memory().append(bytes);
    this.length += bytes.length;
  };

  finish(): Uint8Array {
    return this.into?.subarray(0, this.length) ?? this.memory().finish();
  }

  /** Whether it is `into` that is too small, and not the limit. */
  get isCramped(): boolean {
    return this.room < this.limit;
  }

  tooLarge(size?: number): Error {
    if (!this.isCramped) return overLimit(this.limit);
    const needed = size === undefined ? 'far more' : grouped(size);
    const problem = `needs more room: into has ${plural(this.room, 'byte')}, and it takes ${needed}`;
    return new Fault('OUTPUT_TOO_LARGE', problem).toError();
  }

  private memory(): ByteBuffer {
    this.fresh ??= new ByteBuffer(this.expected, this.allocate);
    return this.fresh;
  }
}
