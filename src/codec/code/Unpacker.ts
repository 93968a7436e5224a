// Why it is fast: one look-up of the next bits gives two bytes, where both codes fit in them. Longer
// codes, other symbols and the last bits go down the tree.

import { HuffmanError } from '../../common/HuffmanError';
import { grouped } from '../../common/words';
import type { Sym } from './tables';

const WIDTH = 12;

/** Results are copied out of it before anything else can run, so all codes can share it. */
const shared = new Uint8Array(64 * 1024);

function spelt(bytes: Uint8Array, from: number, to: number): string {
  const bits = Array.from({ length: Math.min(to - from, 40) }, (_, index) =>
    bitAt(bytes, from + index),
  );
  return `${bits.join('')}${to - from > 40 ? '…' : ''}, at bit ${grouped(from)},`;
}

const bitAt = (bytes: Uint8Array, position: number): number =>
  (bytes[Math.floor(position / 8)] >> (~position & 7)) & 1;

/** Reads codes that were packed high bit first. */
export class Unpacker {
  /** Where the code that was read last ends. */
  private position = 0;
  /** From the low end: the bits used, the number of bytes given, and those bytes. */
  private pairs: Int32Array | undefined;

  constructor(
    private readonly children: Int32Array,
    private readonly symbols: readonly Sym[],
  ) {}

  /** The bits from `end` on are padding, and so may those be from `leastEnd` on. */
  symbolsIn(bytes: Uint8Array, leastEnd: number, end: number): Sym[] {
    const message: Sym[] = [];
    for (this.position = 0; this.position < leastEnd; ) message.push(this.next(bytes, end));
    return message;
  }

  /** The same, where all symbols are bytes. They are only lent. */
  bytesIn(bytes: Uint8Array, leastEnd: number, end: number): { bytes: Uint8Array; length: number } {
    this.pairs ??= this.pairTable();
    const { pairs } = this;
    const output =
      end + 2 <= shared.length ? shared : new Uint8Array(Math.ceil(end / this.shortest) + 2);
    // A look-up reads three bytes, and positions are 32-bit numbers.
    const safe = Math.min(end - 24, 2 ** 31 - 32);
    let [length, position] = [0, 0];
    while (position < leastEnd) {
      while (position < safe) {
        const at = position >> 3;
        const entry =
          pairs[
            (((bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8)) <<
              (position & 7)) >>>
              (32 - WIDTH)
          ];
        if (entry === 0) break;
        output[length] = entry >> 8;
        output[length + 1] = entry >> 16;
        length += (entry >> 4) & 3;
        position += entry & 15;
      }
      this.position = position;
      output[length++] = this.next(bytes, end) as number;
      position = this.position;
    }
    return { bytes: output, length };
  }

  private shortest = WIDTH;

  private next(bytes: Uint8Array, end: number): Sym {
    const { children, position: start } = this;
    let [node, position] = [0, start];
    do {
      if (position === end)
        throw new HuffmanError(
          'TRUNCATED',
          `the bits ${spelt(bytes, start, end)} end inside a code`,
        );
      node = children[2 * node + bitAt(bytes, position++)];
    } while (node > 0);
    if (node === 0)
      throw new HuffmanError('CORRUPT', `the bits ${spelt(bytes, start, position)} begin no code`);
    this.position = position;
    return this.symbols[~node];
  }

  private pairTable(): Int32Array {
    return Int32Array.from({ length: 1 << WIDTH }, (_, bits) => {
      let [entry, node, count] = [0, 0, 0];
      for (let used = 1; used <= WIDTH && count < 2; used++) {
        node = this.children[2 * node + ((bits >> (WIDTH - used)) & 1)];
        if (node === 0) break;
        if (node > 0) continue;
        this.shortest = Math.min(this.shortest, used);
        entry =
          (entry & ~0xff) |
          ((this.symbols[~node] as number) << (8 * ++count)) |
          (count << 4) |
          used;
        node = 0;
      }
      return entry;
    });
  }
}
