// Reading what a caller gives HuffmanCode. Plain JavaScript gets no help from the types.

import type { CodeOptions } from '../../coding/symbolCodes';
import { HuffmanError } from '../../common/HuffmanError';
import { grouped, plural, printable } from '../../common/words';

export type Sym = string | number;

/** An array's indexes are its symbols. */
export type Table<Value> =
  Readonly<Record<string, Value>> | ReadonlyMap<Sym, Value> | ArrayLike<Value>;

export const MOST_SYMBOLS = 1_000_000;
/** Doubles are too coarse for a Huffman tree to be deeper. */
export const LONGEST_CODE = 4096;

export const badTable = (problem: string): Error => new HuffmanError('BAD_TABLE', problem);

export const tooMany = (): Error =>
  new HuffmanError(
    'INPUT_TOO_LARGE',
    `a code can have up to ${grouped(MOST_SYMBOLS)} symbols, and this has more`,
  );

export function shown(value: unknown): string {
  if (typeof value === 'string')
    return printable(JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value));
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

export function checkSymbol(symbol: unknown): void {
  if (typeof symbol !== 'string' && !Number.isFinite(symbol))
    throw badTable(`a symbol must be a string or a finite number, not ${shown(symbol)}`);
}

function forEachEntry(table: unknown, visit: (value: unknown, symbol: Sym) => void): void {
  if (typeof table !== 'object' || table === null)
    throw new TypeError('a table must be an object, a Map or an array');
  // Maps, arrays and typed arrays all have this, whichever realm they come from.
  const list = table as Map<Sym, unknown>;
  if (typeof list.forEach === 'function') list.forEach(visit);
  else for (const key of Object.keys(table)) visit((table as Record<string, unknown>)[key], key);
}

/** The symbols that are present, and their values. `rule` says what `isAllowed` asks. */
export function entriesOf<Value>(
  table: Table<Value | undefined>,
  rule: string,
  isAllowed: (value: Value) => boolean,
  absent?: Value,
): [Sym[], Value[]] {
  const [symbols, values]: [Sym[], Value[]] = [[], []];
  forEachEntry(table, (value, symbol) => {
    if (value === absent || value === undefined) return;
    checkSymbol(symbol);
    if (!isAllowed(value as Value))
      throw badTable(`${shown(symbol)} has ${shown(value)}, and ${rule}`);
    if (symbols.push(symbol) > MOST_SYMBOLS) throw tooMany();
    values.push(value as Value);
  });
  return [symbols, values];
}

export function checkCodeOptions({ maxLength }: CodeOptions, symbols: number): void {
  if (maxLength === undefined || maxLength === Infinity) return;
  if (!Number.isInteger(maxLength) || maxLength < 1)
    throw new TypeError('maxLength must be a whole number, 1 or more');
  if (2 ** maxLength < symbols) {
    throw badTable(
      `${plural(symbols, 'symbol')} need codes of up to ${Math.ceil(Math.log2(symbols))} bits, and the limit is ${maxLength}`,
    );
  }
}
