// The library's public bit reader. Unlike the textbook one in `src/huffman`, it checks its
// arguments, accepts a HuffmanCode, and reads up to 25 bits in one step.

import type { CodeSymbol } from '../codes/symbolTable';
import type { BitOrder } from '../huffman/BitWriter';
import { type Bytes, toBytes } from '../util/arguments';
import { toDataView } from '../util/bytes';
import { formatCount, formatNumber } from '../util/formatting';
import { HuffmanError } from '../util/HuffmanError';
import { type BitOptions, checkWholeNumber, getCodebook, readBitOrder } from './bitArguments';
import type { Codebook } from './Codebook';
import type { HuffmanCode } from './HuffmanCode';
import { lookUpHighFirst, lookUpLowFirst, MAX_LOOKUP_BITS } from './lookupTable';
import { getBit } from './Trie';

/**
 * Reads numbers and symbols from bytes. A read that throws leaves the position as it was.
 *
 * @example
 * const reader = new BitReader(bytes, { bitOrder: 'low-first' });
 * reader.readBits(3); // 5
 * reader.readSymbol(code); // 'a'
 */
export class BitReader {
  private readonly bytes: Uint8Array;
  private readonly view: DataView;
  private readonly order: BitOrder;
  /** The fast paths load four bytes and don't check `end`, so they stop here, before the last byte. */
  private readonly fastEnd: number;
  // The next bit is `bitOffset` bits into the byte `byteOffset`.
  private byteOffset = 0;
  private bitOffset = 0;
  /** @internal The position after the last bit to read. It may be lowered, within the last byte. */
  end: number;

  constructor(bytes: Bytes, options: BitOptions = {}) {
    this.bytes = toBytes(bytes);
    this.view = toDataView(this.bytes);
    this.fastEnd = this.bytes.length - 4;
    this.order = readBitOrder(options);
    this.end = 8 * this.bytes.length;
  }

  /** The number of bits before the next one to read. Setting it past the end throws `TRUNCATED`. */
  get position(): number {
    return 8 * this.byteOffset + this.bitOffset;
  }

  set position(position: number) {
    checkWholeNumber('position', position, Number.MAX_SAFE_INTEGER);
    this.checkBitsLeft(position - this.position);
    this.byteOffset = Math.floor(position / 8);
    this.bitOffset = position & 7;
  }

  /** Reads an unsigned number of `bitCount` bits, from 0 to 32. Throws `TRUNCATED` past the end. */
  readBits(bitCount: number): number {
    const isShort = bitCount >>> 0 === bitCount && bitCount <= MAX_LOOKUP_BITS;
    if (!isShort || this.byteOffset >= this.fastEnd) return this.readBitsSlowly(bitCount);
    const value =
      this.order === 'high-first'
        ? (this.peekHighFirst() >>> 1) >>> (31 - bitCount)
        : this.peekLowFirst() & ~(-1 << bitCount);
    this.skipBits(bitCount);
    return value;
  }

  /** Reads one code, and returns its symbol. Throws `CORRUPT` if the bits match no code. */
  readSymbol<S extends CodeSymbol>(code: HuffmanCode<S>): S {
    const codebook = getCodebook(code);
    const table = codebook.requestLookupTable(this.order);
    const entry =
      table === undefined || this.byteOffset >= this.fastEnd ? 0 : this.lookUpNextCode(table);
    if (entry === 0) return this.readSymbolSlowly(codebook) as S;
    this.skipBits(entry & 31);
    return codebook.getSymbol(entry >> 5) as S;
  }

  /** Skips to the start of the next byte, unless the position is already at one. */
  alignToByte(): void {
    this.skipBits(-this.bitOffset & 7);
  }

  private lookUpNextCode(table: Int32Array): number {
    return this.order === 'high-first'
      ? lookUpHighFirst(table, this.peekHighFirst())
      : lookUpLowFirst(table, this.peekLowFirst());
  }

  /** Returns the next 25 bits or more, with the first one highest. */
  private peekHighFirst(): number {
    return this.view.getInt32(this.byteOffset) << this.bitOffset;
  }

  /** Returns the next 25 bits or more, with the first one lowest. */
  private peekLowFirst(): number {
    return this.view.getInt32(this.byteOffset, true) >> this.bitOffset;
  }

  private skipBits(bitCount: number): void {
    const bits = this.bitOffset + bitCount;
    this.byteOffset += bits >> 3;
    this.bitOffset = bits & 7;
  }

  private readBitsSlowly(bitCount: number): number {
    checkWholeNumber('the number of bits', bitCount, 32);
    const { bytes, position, order } = this;
    this.checkBitsLeft(bitCount);
    let value = 0;
    for (let index = 0; index < bitCount; index++) {
      const shift = order === 'high-first' ? bitCount - 1 - index : index;
      value |= getBit(bytes, position + index, order) << shift;
    }
    this.skipBits(bitCount);
    return value >>> 0;
  }

  private readSymbolSlowly(codebook: Codebook): CodeSymbol {
    const { position } = this;
    const trie = codebook.getTrie();
    const symbol = trie.readSymbol(this.bytes, position, this.end, this.order);
    this.skipBits(trie.nextPosition - position);
    return symbol;
  }

  private checkBitsLeft(bitCount: number): void {
    if (this.position + bitCount > this.end)
      throw new HuffmanError(
        'TRUNCATED',
        `the input is truncated: ${formatNumber(this.position + bitCount)} bits are needed, but it has ${formatCount(this.end, 'bit')}`,
      );
  }
}
