// The library's public bit writer. Unlike the textbook one in `src/huffman`, it checks its
// arguments, accepts a HuffmanCode, and appends up to 24 bits in one step.

import type { CodeSymbol } from '../codes/symbolTable';
import type { BitOrder } from '../huffman/BitWriter';
import { type ArrayBufferBytes, toDataView } from '../util/bytes';
import { type BitOptions, checkWholeNumber, getCodebook, readBitOrder } from './bitArguments';
import { MAX_APPENDED_BITS, SLOW_ENTRY } from './Codebook';
import type { HuffmanCode } from './HuffmanCode';
import { getBitShift } from './Trie';
import type { SymbolArray } from './typedArrays';

/**
 * Packs numbers and the codes of symbols into bytes.
 *
 * @example
 * const writer = new BitWriter({ bitOrder: 'low-first' });
 * writer.writeBits(5, 3);
 * writer.writeSymbol(code, 'a');
 * const bytes = writer.finish();
 */
export class BitWriter {
  private readonly order: BitOrder;
  /** All the bits after the written ones are 0. */
  private bytes = new Uint8Array(64);
  // The written bits end `endBit` bits into the byte `endByte`.
  private endByte = 0;
  private endBit = 0;
  /** How far `position` is from that end. */
  private bitsToOverwrite = 0;

  constructor(options: BitOptions = {}) {
    this.order = readBitOrder(options);
  }

  /** The number of bits before the next one to write. Set it back to overwrite earlier bits. */
  get position(): number {
    return 8 * this.endByte + this.endBit - this.bitsToOverwrite;
  }

  set position(position: number) {
    const end = 8 * this.endByte + this.endBit;
    checkWholeNumber('position', position, end);
    this.bitsToOverwrite = end - position;
  }

  /** Writes a whole number in `bitCount` bits, from 0 to 32. The number must fit in them. */
  writeBits(value: number, bitCount: number): void {
    checkWholeNumber('the number of bits', bitCount, 32);
    checkWholeNumber('the value', value, bitCount === 32 ? 2 ** 32 - 1 : ~(-1 << bitCount));
    if (bitCount <= MAX_APPENDED_BITS && this.bitsToOverwrite === 0) this.append(value, bitCount);
    else this.writeBitsSlowly(value, bitCount);
  }

  /** Writes the code of a symbol. Throws `UNKNOWN_SYMBOL` if it has none. */
  writeSymbol<S extends CodeSymbol>(code: HuffmanCode<S>, symbol: S): void {
    const codebook = getCodebook(code);
    const entry = codebook.getEntry(symbol, this.order);
    if (entry !== SLOW_ENTRY && this.bitsToOverwrite === 0) this.append(entry >> 5, entry & 31);
    else this.writeCode(codebook.getCode(symbol));
  }

  /** Writes zeros up to the start of the next byte, unless the position is already at one. */
  alignToByte(): void {
    this.writeBits(0, -this.position & 7);
  }

  /** Returns a copy of all that has been written. The last byte is padded with zeros. */
  finish(): ArrayBufferBytes {
    return this.bytes.slice(0, this.endByte + Math.ceil(this.endBit / 8));
  }

  /** @internal Writes a code such as "1101", one bit at a time. */
  writeCode(code: string): void {
    for (let index = 0; index < code.length; index++) this.writeBit(code.charCodeAt(index) & 1);
  }

  /**
   * @internal A faster `writeSymbol` for the symbols from `start` on. The writer must be high-first,
   * and at the end of its output. Returns the index of the first symbol that was not written.
   */
  appendSymbols({ codebook }: HuffmanCode, symbols: SymbolArray, start: number): number {
    const entries = codebook.getEntries('high-first');
    if (!codebook.symbolsAreIds) return start;
    const { minId } = codebook;
    const view = toDataView(this.bytes);
    const lastByte = this.bytes.length - 8;
    let { endByte, endBit } = this;
    // The low `endBit` bits of `pending` are the bits of the last, incomplete byte.
    let pending = this.bytes[endByte] >> (8 - endBit);
    let index = start;
    for (; index < symbols.length && endByte <= lastByte; index++) {
      const entry = entries[symbols[index] - minId] ?? SLOW_ENTRY;
      if (entry === SLOW_ENTRY) break;
      pending = (pending << (entry & 31)) | (entry >> 5);
      endBit += entry & 31;
      view.setInt32(endByte, pending << (32 - endBit));
      endByte += endBit >> 3;
      endBit &= 7;
    }
    this.endByte = endByte;
    this.endBit = endBit;
    return index;
  }

  private writeBit(bit: number): void {
    if (this.bitsToOverwrite === 0) {
      this.append(bit, 1);
      return;
    }
    const { bytes, position } = this;
    const offset = Math.floor(position / 8);
    const shift = getBitShift(position, this.order);
    bytes[offset] = (bytes[offset] & ~(1 << shift)) | (bit << shift);
    this.bitsToOverwrite--;
  }

  private writeBitsSlowly(value: number, bitCount: number): void {
    for (let index = 0; index < bitCount; index++)
      this.writeBit((value >>> (this.order === 'high-first' ? bitCount - 1 - index : index)) & 1);
  }

  /**
   * Appends up to 24 bits. This always stores four bytes, because a branch on the number of bytes
   * would be hard to predict.
   */
  private append(value: number, bitCount: number): void {
    const { endByte, endBit } = this;
    if (endByte + 8 > this.bytes.length) this.grow();
    const { bytes } = this;
    if (this.order === 'high-first') {
      const word = value << (32 - endBit - bitCount);
      bytes[endByte] |= word >> 24;
      bytes[endByte + 1] = word >> 16;
      bytes[endByte + 2] = word >> 8;
      bytes[endByte + 3] = word;
    } else {
      const word = value << endBit;
      bytes[endByte] |= word;
      bytes[endByte + 1] = word >> 8;
      bytes[endByte + 2] = word >> 16;
      bytes[endByte + 3] = word >> 24;
    }
    this.endByte = endByte + ((endBit + bitCount) >> 3);
    this.endBit = (endBit + bitCount) & 7;
  }

  private grow(): void {
    const larger = new Uint8Array(Math.max(2 * this.bytes.length, 1024));
    larger.set(this.bytes);
    this.bytes = larger;
  }
}
