// The data behind a HuffmanCode: its symbols, their codes, and the tables that make coding fast.
// Each table is built only when it is needed.

import { type CodeSymbol, unknownSymbolError } from '../codes/symbolTable';
import type { BitOrder } from '../huffman/BitWriter';
import { buildLookupTable } from './lookupTable';
import { Trie } from './Trie';
import { findRange } from './typedArrays';

/** The most bits to append at once. A word has 32, and up to 7 belong to earlier codes. */
export const MAX_APPENDED_BITS = 24;
/** The entry for a code that is missing, or too long to append at once. Its length reads as 31. */
export const SLOW_ENTRY = 31;

/** Converts a code to an encoder's entry: its length in the low 5 bits, and its bits above them. */
export function createEntry(code: string | undefined, order: BitOrder): number {
  if (!code || code.length > MAX_APPENDED_BITS) return SLOW_ENTRY;
  const digits = order === 'high-first' ? code : [...code].reverse().join('');
  return (Number.parseInt(digits, 2) << 5) | code.length;
}

/** Returns true for an integer of up to 27 bits, which fits in an entry beside a length. */
const isSmallInteger = (value: unknown): value is number =>
  typeof value === 'number' && (value << 5) >> 5 === value;

export class Codebook {
  /**
   * The tables identify each symbol by a number, its id. If this flag is true, the id is the symbol
   * itself, which saves a lookup. Otherwise the id is the symbol's index in `symbols`. The flag and
   * the range of ids are valid only after a table has been built.
   */
  symbolsAreIds = false;
  minId = 0;
  private maxId = 0;
  private indexBySymbol: Map<CodeSymbol, number> | undefined;
  /** The indexes of the ASCII characters that have been looked up. This is faster than the Map. */
  private readonly indexByCharCode: number[] = [];
  /** Building the decoder's table takes about as long as decoding this many symbols without it. */
  private slowReadsLeft: number;
  private trie: Trie | undefined;
  private highFirstEntries: Int32Array | undefined;
  private lowFirstEntries: Int32Array | undefined;
  private highFirstTable: Int32Array | undefined;
  private lowFirstTable: Int32Array | undefined;

  /** The code of `symbols[i]` is `codes[i]`. */
  constructor(
    readonly symbols: readonly CodeSymbol[],
    readonly codes: readonly string[],
  ) {
    this.slowReadsLeft = 256 + (symbols.length >> 1);
  }

  getSymbol(id: number): CodeSymbol {
    return this.symbolsAreIds ? id : this.symbols[id];
  }

  /** Returns a symbol's code, such as "101". Throws if it has none. */
  getCode(symbol: CodeSymbol): string {
    return this.codes[this.getIndex(symbol)];
  }

  /** Returns the encoder's table, whose index is a symbol's id minus `minId`. */
  getEntries(order: BitOrder): Int32Array {
    const cached = order === 'high-first' ? this.highFirstEntries : this.lowFirstEntries;
    return cached ?? this.buildEntries(order);
  }

  /** Returns a symbol's entry for the encoder. If that is SLOW_ENTRY, use `getCode`. */
  getEntry(symbol: CodeSymbol, order: BitOrder): number {
    const entries = this.getEntries(order);
    if (!this.symbolsAreIds) return entries[this.getIndex(symbol)];
    const isInTable = isSmallInteger(symbol) && symbol >= this.minId && symbol <= this.maxId;
    return isInTable ? entries[symbol - this.minId] : SLOW_ENTRY;
  }

  getTrie(): Trie {
    this.trie ??= new Trie(this.symbols, this.codes);
    return this.trie;
  }

  /**
   * Returns the decoder's table. Building the table is not worth the time for a few symbols, so the
   * first `slowReadsLeft` calls return undefined. Call this once for each symbol that is read.
   */
  requestLookupTable(order: BitOrder): Int32Array | undefined {
    const cached = order === 'high-first' ? this.highFirstTable : this.lowFirstTable;
    return cached ?? (this.slowReadsLeft-- > 0 ? undefined : this.buildTable(order));
  }

  /** Returns a hint for an error message if `key` is a symbol such as "5", and otherwise "". */
  explainStringKey(key: CodeSymbol): string {
    if (key !== String(Number(key)) || !this.symbols.includes(key)) return '';
    return `; the code has the string "${key}". An object's keys are strings, and JavaScript reorders integer keys, so use a Map or an array for a table of numbers`;
  }

  private chooseIds(): void {
    const { symbols } = this;
    const [min, max] = symbols.every(isSmallInteger) ? findRange(symbols) : [0, Infinity];
    // The encoder's table has an entry for every id, so the ids must not be too far apart.
    this.symbolsAreIds = max - min < 1024 + 32 * symbols.length;
    this.minId = this.symbolsAreIds ? min : 0;
    this.maxId = this.symbolsAreIds ? max : symbols.length - 1;
  }

  private getId(index: number): number {
    return this.symbolsAreIds ? (this.symbols[index] as number) : index;
  }

  private getIndex(symbol: CodeSymbol): number {
    const isCharacter = typeof symbol === 'string' && symbol.length === 1;
    const charCode = isCharacter ? symbol.charCodeAt(0) : 128;
    if (charCode >= 128) return this.findIndex(symbol);
    this.indexByCharCode[charCode] ??= this.findIndex(symbol);
    return this.indexByCharCode[charCode];
  }

  private findIndex(symbol: CodeSymbol): number {
    this.indexBySymbol ??= new Map(this.symbols.map((each, index) => [each, index]));
    const index = this.indexBySymbol.get(symbol);
    if (index !== undefined) return index;
    const error = unknownSymbolError(symbol);
    error.message += this.explainWrongType(symbol);
    throw error;
  }

  /** Returns a hint if the symbol is a number where strings are needed, or the reverse. */
  private explainWrongType(symbol: CodeSymbol): string {
    if (typeof symbol === 'number') return this.explainStringKey(String(symbol));
    const hasOnlyNumbers = this.symbols.length > 0 && this.symbols.every(Number.isFinite);
    return typeof symbol === 'string' && hasOnlyNumbers
      ? "; the code's symbols are numbers, so convert text to bytes first"
      : '';
  }

  private buildEntries(order: BitOrder): Int32Array {
    this.chooseIds();
    const entries = new Int32Array(this.maxId - this.minId + 1).fill(SLOW_ENTRY);
    for (const [index, code] of this.codes.entries())
      entries[this.getId(index) - this.minId] = createEntry(code, order);
    this[order === 'high-first' ? 'highFirstEntries' : 'lowFirstEntries'] = entries;
    return entries;
  }

  private buildTable(order: BitOrder): Int32Array {
    this.chooseIds();
    const table = buildLookupTable(this.getTrie(), order, (index) => this.getId(index));
    this[order === 'high-first' ? 'highFirstTable' : 'lowFirstTable'] = table;
    return table;
  }
}
