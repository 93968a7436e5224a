import type { Emit } from '../common/ByteBuffer';
import type { BitReader } from './BitReader';
import type { BitOrder, BitWriter } from './BitWriter';
import type { CodeTable } from './codeTable';
import type { Counts } from './frequencies';
import type { Joined, Leaf } from './tree';

/** An encoder or decoder takes at most this many bytes at a time, which bounds what it emits. */
export const SLICE_BYTES = 128 * 1024;

/** The loops that touch every byte, for any prefix code and either bit order. */
export interface Engine {
  /** Adds to `counts`. */
  count(bytes: Uint8Array, counts: number[]): void;
  /** `size` says how many bytes are to come, so that tables can be sized to the work. */
  encoder(codes: CodeTable, size: number, writer: BitWriter): Encoder;
  decoder(payload: Payload): Decoder;

  /** Shows whether two passes read the same chunks. Each engine has its own. */
  checksum(bytes: Uint8Array, previous: number): number;
}

export interface Encoder {
  /** Emits all whole bytes. The unfinished one stays in the BitWriter. */
  encode(slice: Uint8Array, emit: Emit): void;
}

export interface Payload {
  /** Or the lengths of a canonical code that has no gap. */
  readonly tree: Joined | Uint8Array;
  readonly order: BitOrder;
  /** Decoding stops after so many bytes, which may be Infinity. */
  readonly size: number;
  /** It also stops at any leaf whose symbol is not below this, such as an end marker. */
  readonly alphabet: number;
  /** A guess at its length, for sizing tables. */
  readonly likelyBits: number;
}

export interface Decoder {
  /** Reads until the slice or the payload ends. A code may span two slices. */
  decode(slice: BitReader, emit: Emit): void;
  readonly decoded: number;
  readonly finished: boolean;
  readonly isInsideCode: boolean;
  readonly stoppedAt: Leaf | undefined;
  addsUpTo(counts: Counts): boolean;
}

export function* slices(bytes: Uint8Array): Generator<Uint8Array> {
  for (let start = 0; start < bytes.length; start += SLICE_BYTES) {
    yield bytes.subarray(start, start + SLICE_BYTES);
  }
}
