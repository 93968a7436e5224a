// This folder is the part of the library that codes a caller's own symbols. Its public classes are
// `HuffmanCode` below, `BitReader` and `BitWriter`. A HuffmanCode checks its arguments, and keeps
// its data in a `Codebook`. `messages.ts` encodes and decodes any symbols with the two bit classes,
// and `ByteCoder` has faster ways for bytes.

import { assignCanonicalCodes } from '../codes/canonical';
import { assignCodes, type CodeOptions } from '../codes/lengthLimited';
import { buildOldestFirstTree } from '../codes/queues';
import {
  badTableError,
  type CodeSymbol,
  checkCodeOptions,
  formatValue,
  MAX_CODE_LENGTH,
  type MessageSymbol,
  readCodes,
  readLengths,
  readSavedCode,
  readWeights,
  type SymbolTable,
  sortBySymbol,
  type TableSymbol,
} from '../codes/symbolTable';
import { sumValues } from '../huffman/frequencies';
import {
  type Bytes,
  checkInto,
  copyResult,
  type IntoOption,
  isBytes,
  mayOverlap,
  toBytes,
  trimResult,
} from '../util/arguments';
import type { ArrayBufferBytes } from '../util/bytes';
import { formatNumber } from '../util/formatting';
import { HuffmanError } from '../util/HuffmanError';
import { BitWriter } from './BitWriter';
import { ByteCoder } from './ByteCoder';
import { Codebook } from './Codebook';
import { decodeMessage, encodeMessage, findMessageEnd } from './messages';
import {
  countSymbols,
  findUnstorableSymbol,
  isSymbolArray,
  type SymbolArray,
  type SymbolArrayName,
} from './typedArrays';

export interface PaddingOptions {
  /**
   * How the last byte is filled. By default a message ends with one 1 bit, and then 0 bits up to a
   * whole byte. With "ones" the last byte is filled with 1 bits, as in HPACK (RFC 7541).
   */
  readonly padding?: 'ones';
}

export interface DecodeOptions extends PaddingOptions {
  /** Decoding fails with `OUTPUT_TOO_LARGE` if the message has more symbols than this. */
  readonly maxSymbols?: number;
}

/** A saved code, as `toJSON` returns it. Every later release can read this format. */
export interface HuffmanCodeJSON {
  readonly version: 1;
  readonly codes: readonly (readonly [CodeSymbol, string])[];
}

/**
 * The default type of a code's symbols. It is `any` so that a plain `HuffmanCode` can be assigned
 * both to and from a `HuffmanCode<number>`, which programs without type arguments rely on.
 */
// biome-ignore lint/suspicious/noExplicitAny: the comment above gives the reason
type AnySymbol = any;

function readMaxSymbols({ maxSymbols = Infinity }: DecodeOptions): number {
  if (typeof maxSymbols === 'number' && maxSymbols >= 0) return maxSymbols;
  throw new TypeError('maxSymbols must be a number, 0 or more');
}

/**
 * A prefix code whose symbols, of type `S`, are strings or numbers. Build it once, with one of the
 * static `from…` methods, and use it for many messages. Invalid tables and messages throw a
 * `HuffmanError`.
 *
 * @example
 * const code = HuffmanCode.fromWeights({ a: 5, b: 2, c: 1 }, { canonical: 'by-symbol' });
 * code.encodeBits('abc'); // '01011'
 * code.decode(code.encode('abc')); // ['a', 'b', 'c']
 */
export class HuffmanCode<S extends CodeSymbol = AnySymbol> {
  /** @internal */
  readonly codebook: Codebook;
  // Each of these is computed on first use.
  private codeBySymbol: Map<S, string> | undefined;
  private lengthBySymbol: Map<S, number> | undefined;
  private byteCoder: ByteCoder | undefined;
  /** The name of the last type of array that was found to hold every symbol. */
  private checkedArrayType: string | undefined;
  /** The index of a code that looks like padding with ones, or -1. */
  private allOnesIndex: number | undefined;

  private constructor(symbols: readonly CodeSymbol[], codes: readonly string[]) {
    this.codebook = new Codebook(symbols, codes);
  }

  /**
   * Builds an optimal code from each symbol's weight, such as its count or its probability. A symbol
   * of weight 0 gets no code.
   *
   * The same table always gives the same code. Of two trees with equal weights, the older is taken
   * first, and the tree that is taken first gets the bit 0.
   */
  static fromWeights<Table extends SymbolTable<number>, S extends CodeSymbol = TableSymbol<Table>>(
    table: Table,
    options: CodeOptions = {},
  ): HuffmanCode<S> {
    const columns = readWeights(table);
    const [symbols, weights] = options.canonical === 'by-symbol' ? sortBySymbol(columns) : columns;
    checkCodeOptions(options, symbols.length);
    // The algorithms may add up each weight once for every bit of its code.
    if (sumValues(weights) * MAX_CODE_LENGTH === Infinity)
      throw badTableError('the weights are too large to add up');
    return new HuffmanCode(symbols, assignCodes(buildOldestFirstTree(weights), weights, options));
  }

  /**
   * Counts the symbols of a message, and builds an optimal code for those counts. The symbols are
   * listed in the order in which they first occur, unless `canonical` is `'by-symbol'`.
   */
  static fromData<
    Message extends Iterable<CodeSymbol>,
    S extends CodeSymbol = MessageSymbol<Message>,
  >(message: Message, options: CodeOptions = {}): HuffmanCode<S> {
    return HuffmanCode.fromWeights(countSymbols(message), options);
  }

  /**
   * Builds the canonical code that has these code lengths. Shorter codes come first, and codes of
   * equal length follow the table's order. A symbol of length 0 gets no code.
   */
  static fromLengths<Table extends SymbolTable<number>, S extends CodeSymbol = TableSymbol<Table>>(
    table: Table,
  ): HuffmanCode<S> {
    const [symbols, lengths] = readLengths(table);
    const codes = assignCanonicalCodes(lengths);
    const missing = codes.indexOf(undefined);
    if (missing >= 0)
      throw badTableError(
        `the lengths are over-subscribed: no code of length ${lengths[missing]} is left for the symbol ${formatValue(symbols[missing])}`,
      );
    return new HuffmanCode(symbols, codes as string[]);
  }

  /** Uses the given codes, such as `{ a: '0', b: '10' }`. No code may be a prefix of another. */
  static fromCodes<
    Table extends SymbolTable<string | undefined>,
    S extends CodeSymbol = TableSymbol<Table>,
  >(table: Table): HuffmanCode<S> {
    const code = new HuffmanCode<S>(...readCodes(table));
    // Building the tree detects any prefix conflict.
    code.codebook.getTrie();
    return code;
  }

  /** Restores a code that was saved with `JSON.stringify`. Pass the result of `JSON.parse`. */
  static fromJSON<S extends CodeSymbol = AnySymbol>(parsed: unknown): HuffmanCode<S> {
    return HuffmanCode.fromCodes(readSavedCode(parsed));
  }

  /** Each symbol's code, such as "101", in the table's order. */
  get codes(): ReadonlyMap<S, string> & Pick<ReadonlyMap<CodeSymbol, string>, 'get' | 'has'> {
    this.codeBySymbol ??= new Map(this.listEntries());
    return this.codeBySymbol;
  }

  /**
   * Each symbol's code length, ordered by length and then by code. `fromLengths` rebuilds this code
   * from that Map **only if the code is canonical**. Otherwise it silently builds a different code.
   */
  get lengths(): ReadonlyMap<S, number> {
    this.lengthBySymbol ??= new Map(
      this.listEntries()
        .sort(([, a], [, b]) => a.length - b.length || (a < b ? -1 : 1))
        .map(([symbol, code]) => [symbol, code.length]),
    );
    return this.lengthBySymbol;
  }

  /** Returns the code in the form that `fromJSON` reads. `JSON.stringify` calls this method. */
  toJSON(): HuffmanCodeJSON {
    return { version: 1, codes: this.listEntries() };
  }

  /**
   * Packs the message's codes into bytes, high bit first. The padding marks the end, so `decode`
   * does not need the message's length. If the message is a string, each Unicode code point in it is
   * one symbol. Throws if a symbol has no code.
   */
  encode(
    message: Iterable<CodeSymbol>,
    options: PaddingOptions & IntoOption = {},
  ): ArrayBufferBytes {
    const padsWithOnes = this.isPaddedWithOnes(options);
    const { into } = options;
    if (into !== undefined) checkInto(into);
    if (isBytes(message)) return this.getByteCoder().encode(message, padsWithOnes, into);
    const buffer = encodeMessage(this, message, padsWithOnes);
    return into ? copyResult({ buffer, length: buffer.length }, into) : buffer;
  }

  /** Returns the symbols of a message that `encode` packed with the same padding. */
  decode(bytes: Bytes, options?: DecodeOptions & { readonly into?: undefined }): S[];
  /**
   * Decodes into a typed array, and returns the part of it that was filled. This is the fastest way.
   * The array's type must be able to hold every symbol of the code.
   */
  decode<Into extends SymbolArray>(
    bytes: Bytes,
    options: DecodeOptions & { readonly into: Into },
  ): Into;
  /** This repeats the first form, because types such as `ReturnType` see only the last one. */
  decode(bytes: Bytes, options?: DecodeOptions): S[];
  decode(
    bytes: Bytes,
    options: DecodeOptions & { readonly into?: SymbolArray } = {},
  ): S[] | SymbolArray {
    const { into } = options;
    if (isBytes(into)) return this.decodeBytes(bytes, options as IntoOption);
    let packed = toBytes(bytes);
    if (into !== undefined) {
      if (!isSymbolArray(into)) throw new TypeError('into must be a typed array of numbers');
      this.checkSymbolsFit(into[Symbol.toStringTag]);
      if (mayOverlap(packed, into)) packed = new Uint8Array(packed);
    }
    const end = findMessageEnd(packed, this.isPaddedWithOnes(options));
    const symbols: S[] = [];
    const length = decodeMessage(this, packed, end, into ?? symbols, readMaxSymbols(options));
    return into ? trimResult(into, length) : symbols;
  }

  /** Works like `decode`, but is faster and returns bytes. The symbols must be from 0 to 255. */
  decodeBytes(bytes: Bytes, options: DecodeOptions & IntoOption = {}): ArrayBufferBytes {
    const packed = toBytes(bytes);
    const { into } = options;
    this.checkSymbolsFit('Uint8Array');
    if (into !== undefined) checkInto(into);
    const end = findMessageEnd(packed, this.isPaddedWithOnes(options));
    return this.getByteCoder().decode(packed, end, readMaxSymbols(options), into);
  }

  /** Returns the message's codes as one string of 0s and 1s, without padding. */
  encodeBits(message: Iterable<CodeSymbol>): string {
    return [...message].map((symbol) => this.codebook.getCode(symbol)).join('');
  }

  /** Returns the symbols for a string of 0s and 1s without padding. It reverses `encodeBits`. */
  decodeBits(bits: string): S[] {
    if (typeof bits !== 'string') throw new TypeError('bits must be a string of 0s and 1s');
    const invalid = /[^01]/u.exec(bits);
    if (invalid)
      throw new HuffmanError(
        'CORRUPT',
        `invalid bit at index ${formatNumber(invalid.index)}: ${formatValue(invalid[0])} is neither 0 nor 1`,
      );
    const writer = new BitWriter();
    writer.writeCode(bits);
    const end = { earliest: bits.length, latest: bits.length };
    const symbols: S[] = [];
    decodeMessage(this, writer.finish(), end, symbols, Infinity);
    return symbols;
  }

  private listEntries(): [S, string][] {
    const { symbols, codes } = this.codebook;
    return symbols.map((symbol, index) => [symbol as S, codes[index]]);
  }

  private getByteCoder(): ByteCoder {
    this.byteCoder ??= new ByteCoder(this.codebook);
    return this.byteCoder;
  }

  private checkSymbolsFit(type: SymbolArrayName): void {
    if (type === this.checkedArrayType) return;
    const symbol = findUnstorableSymbol(this.codebook.symbols, type);
    if (symbol !== undefined)
      throw badTableError(
        `the symbol ${formatValue(symbol)} does not fit in the result's type, ${type}${this.codebook.explainStringKey(symbol)}`,
      );
    this.checkedArrayType = type;
  }

  /** Reads the padding option. Throws if the option is invalid, or is ambiguous for this code. */
  private isPaddedWithOnes({ padding }: PaddingOptions): boolean {
    if (padding === undefined) return false;
    if (padding !== 'ones')
      throw new TypeError(`padding must be 'ones' or undefined, not ${formatValue(padding)}`);
    const { symbols, codes } = this.codebook;
    // The padding is up to seven 1s, so no code may consist of seven 1s or fewer.
    this.allOnesIndex ??= codes.findIndex((code) => code.length < 8 && !code.includes('0'));
    if (this.allOnesIndex < 0) return true;
    throw badTableError(
      `padding with ones is ambiguous for this code: it could be read as ${formatValue(symbols[this.allOnesIndex])}, whose code is ${codes[this.allOnesIndex]}`,
    );
  }
}
