import type { BitOrder } from './BitWriter';

/** Reads the bits of one chunk of a stream, as BitWriter packed them. */
export class BitReader {
  /** Counted in bits from the start of the chunk, which is therefore under 256 MiB. */
  position = 0;
  private readonly highFirst: boolean;

  constructor(
    readonly bytes: Uint8Array,
    order: BitOrder,
  ) {
    this.highFirst = order === 'high-first';
  }

  get bitsLeft(): number {
    return 8 * this.bytes.length - this.position;
  }

  /** A byte that has been started counts. */
  get bytesRead(): number {
    return Math.ceil(this.position / 8);
  }

  readBit(): number {
    const byte = this.bytes[this.position >> 3];
    const used = this.position++ & 7;
    return (byte >> (this.highFirst ? 7 - used : used)) & 1;
  }

  readNumber(bits: number): number {
    let value = 0;
    for (let index = 0; index < bits; index++) {
      value |= this.readBit() << (this.highFirst ? bits - 1 - index : index);
    }
    return value;
  }
}
