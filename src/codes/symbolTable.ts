// Reads and validates the tables and options that callers pass to the HuffmanCode class. All are
// checked at run time, because a caller in plain JavaScript gets no help from the types.

import { sumValues } from '../huffman/frequencies';
import { escapeControls, formatCount, formatNumber } from '../util/formatting';
import { HuffmanError } from '../util/HuffmanError';
import type { CodeOptions } from './lengthLimited';

export type CodeSymbol = string | number;

/** Maps each symbol to a value. The symbols of an array are its indexes. */
export type SymbolTable<Value> =
  Readonly<Record<string, Value>> | ReadonlyMap<CodeSymbol, Value> | ArrayLike<Value>;

/** The type of a table's symbols. An object's keys are always strings. */
export type TableSymbol<Table> = Table extends { keys(): Iterable<infer Key> }
  ? BaseType<Key>
  : Table extends ArrayLike<unknown>
    ? number extends keyof Table
      ? number
      : string
    : string;

export type MessageSymbol<Message> = Message extends Iterable<infer Item> ? BaseType<Item> : never;

/** Widens a type such as `'a' | 'b'` to `string`, or `1 | 2` to `number`. */
type BaseType<Key> = Key extends number ? number : string;

/** A table as two arrays in the same order. */
type Columns<Value> = [symbols: CodeSymbol[], values: Value[]];

interface ValueRule<Value> {
  readonly isValid: (value: Value) => boolean;
  /** The same test in words, for the error message. */
  readonly requirement: string;
  readonly skippedValue?: Value;
}

export const MAX_SYMBOLS = 1_000_000;
/** No Huffman tree is deeper than this, because its weights would exceed the range of a double. */
export const MAX_CODE_LENGTH = 4096;
/** Without this limit, a small table of lengths could expand to gigabytes of codes. */
const MAX_TOTAL_CODE_BITS = 2 ** 26;
/** An error message shows at most this many characters of a string. */
const MAX_QUOTED_LENGTH = 60;

export const badTableError = (message: string): Error => new HuffmanError('BAD_TABLE', message);

export const unknownSymbolError = (symbol: unknown): Error =>
  new HuffmanError('UNKNOWN_SYMBOL', `the symbol ${formatValue(symbol)} has no code`);

export const tooManySymbolsError = (): Error =>
  new HuffmanError(
    'INPUT_TOO_LARGE',
    `too many symbols: a code can have at most ${formatNumber(MAX_SYMBOLS)}`,
  );

/** Formats any value for an error message. A string is quoted, escaped and shortened. */
export function formatValue(value: unknown): string {
  if (typeof value === 'object' && value !== null) return 'an object';
  if (typeof value !== 'string') return String(value);
  const text = value.length > MAX_QUOTED_LENGTH ? `${value.slice(0, MAX_QUOTED_LENGTH)}…` : value;
  return escapeControls(JSON.stringify(text));
}

/** Throws if an option is invalid, or `maxLength` is too small to give every symbol a code. */
export function checkCodeOptions({ maxLength, canonical }: CodeOptions, symbolCount: number): void {
  // Any other truthy value means `true`, but a misspelt 'by-symbol' must not be read as `true`.
  if (typeof canonical === 'string' && canonical !== 'by-symbol' && /symbol/i.test(canonical))
    throw new TypeError(
      `canonical must be a boolean or 'by-symbol', not ${formatValue(canonical)}`,
    );
  if (maxLength === undefined || maxLength === Infinity) return;
  if (!Number.isInteger(maxLength) || maxLength < 1)
    throw new TypeError('maxLength must be a whole number, 1 or more');
  if (2 ** maxLength < symbolCount)
    throw badTableError(
      `${formatCount(symbolCount, 'symbol')} need codes of up to ${Math.ceil(Math.log2(symbolCount))} bits, but the limit is ${maxLength}`,
    );
}

function visitEntries(table: unknown, visit: (value: unknown, symbol: CodeSymbol) => void): void {
  if (typeof table !== 'object' || table === null)
    throw new TypeError('a table must be an object, a Map or an array');
  // Maps, arrays and typed arrays all have `forEach`. Unlike `instanceof`, this test also works for
  // an object from another realm, such as an iframe.
  const collection = table as Map<CodeSymbol, unknown>;
  if (typeof collection.forEach === 'function') collection.forEach(visit);
  else for (const key of Object.keys(table)) visit((table as Record<string, unknown>)[key], key);
}

/** Returns a table's symbols and values. A value of undefined is skipped. */
function readColumns<Value>(
  table: SymbolTable<Value | undefined>,
  { isValid, requirement, skippedValue }: ValueRule<Value>,
): Columns<Value> {
  const symbols: CodeSymbol[] = [];
  const values: Value[] = [];
  visitEntries(table, (value, symbol) => {
    if (value === skippedValue || value === undefined) return;
    if (typeof symbol !== 'string' && !Number.isFinite(symbol))
      throw badTableError(
        `a symbol must be a string or a finite number, not ${formatValue(symbol)}`,
      );
    if (!isValid(value as Value)) {
      const hint = Array.isArray(value) ? '; pass a list of pairs to `new Map` first' : '';
      throw badTableError(
        `${formatValue(symbol)} has ${formatValue(value)}, but ${requirement}${hint}`,
      );
    }
    if (symbols.length === MAX_SYMBOLS) throw tooManySymbolsError();
    symbols.push(symbol);
    values.push(value as Value);
  });
  return [symbols, values];
}

/** Reads a table of weights, and leaves out the symbols whose weight is 0. */
export const readWeights = (table: SymbolTable<number>): Columns<number> =>
  readColumns<number>(table, {
    isValid: (weight) => Number.isFinite(weight) && weight > 0,
    requirement: 'a weight must be a finite number, 0 or more',
    skippedValue: 0,
  });

/** Orders numbers before strings, numbers ascending, and strings by their Unicode code points. */
function compareSymbols(a: CodeSymbol, b: CodeSymbol): number {
  if (typeof a === 'number') return typeof b === 'number' ? a - b : -1;
  if (typeof b === 'number') return 1;
  // The operator < would compare UTF-16 code units, which put U+10000 before U+FFFF.
  let index = 0;
  while (index < a.length && a.codePointAt(index) === b.codePointAt(index)) index++;
  return (a.codePointAt(index) ?? -1) - (b.codePointAt(index) ?? -1);
}

export function sortBySymbol([symbols, values]: Columns<number>): Columns<number> {
  const order = [...symbols.keys()].sort((a, b) => compareSymbols(symbols[a], symbols[b]));
  return [order.map((index) => symbols[index]), order.map((index) => values[index])];
}

/** Reads a table of code lengths, and leaves out the symbols whose length is 0. */
export function readLengths(table: SymbolTable<number>): Columns<number> {
  const [symbols, lengths] = readColumns<number>(table, {
    isValid: (length) => Number.isInteger(length) && length > 0 && length <= MAX_CODE_LENGTH,
    requirement: `a length must be a whole number from 0 to ${formatNumber(MAX_CODE_LENGTH)}`,
    skippedValue: 0,
  });
  if (sumValues(lengths) > MAX_TOTAL_CODE_BITS)
    throw badTableError(
      `the lengths add up to more than ${formatCount(MAX_TOTAL_CODE_BITS, 'bit')}`,
    );
  return [symbols, lengths];
}

/** Reads a table of codes such as "101". It does not check that they form a prefix code. */
export const readCodes = (table: SymbolTable<string | undefined>): Columns<string> =>
  readColumns<string>(table, {
    isValid: (code) =>
      typeof code === 'string' && code.length <= MAX_CODE_LENGTH && /^[01]+$/.test(code),
    requirement: `a code must be a string of 0s and 1s, from 1 to ${formatNumber(MAX_CODE_LENGTH)} bits long`,
  });

/** Converts a saved code, such as `{ version: 1, codes: [['a', '0']] }`, to a table of codes. */
export function readSavedCode(parsed: unknown): Map<CodeSymbol, string> {
  const { version, codes } = (parsed ?? {}) as { version?: unknown; codes?: unknown };
  if (version !== 1 || !Array.isArray(codes))
    throw badTableError(
      'not a saved HuffmanCode: expected an object with version 1 and a list of codes',
    );
  if (codes.length > MAX_SYMBOLS) throw tooManySymbolsError();
  const table = new Map<CodeSymbol, string>();
  for (const entry of codes) {
    if (!Array.isArray(entry) || entry.length !== 2 || entry[1] === undefined)
      throw badTableError('each of the saved codes must be a pair of a symbol and its code');
    const [symbol, code] = entry;
    if (table.has(symbol)) throw badTableError(`${formatValue(symbol)} has two codes`);
    table.set(symbol, code);
  }
  return table;
}
