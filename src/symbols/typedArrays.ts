// What HuffmanCode needs to know about typed arrays, as messages and as the option `into`.

import { type CodeSymbol, MAX_SYMBOLS, tooManySymbolsError } from '../codes/symbolTable';
import { getTypeName } from '../util/arguments';

/** A typed array of numbers. */
export type SymbolArray =
  | Int8Array
  | Uint8Array
  | Uint8ClampedArray
  | Int16Array
  | Uint16Array
  | Int32Array
  | Uint32Array
  | Float32Array
  | Float64Array;

export const isSymbolArray = (value: unknown): value is SymbolArray =>
  ArrayBuffer.isView(value) && /^(Int|Uint|Float)/.test(getTypeName(value) ?? '');

export type SymbolArrayName = SymbolArray[typeof Symbol.toStringTag];

/** Returns the first of the symbols that an array of this type can't store exactly. */
export function findUnstorableSymbol(
  symbols: readonly CodeSymbol[],
  type: SymbolArrayName,
): CodeSymbol | undefined {
  const stored = new (globalThis[type] as typeof Float64Array)(symbols as number[]);
  return symbols.find((symbol, index) => symbol !== stored[index]);
}

/** Returns the least and the greatest number, or 0 and 0 if there are none. */
export function findRange(numbers: ArrayLike<number>): [min: number, max: number] {
  let min = numbers[0] ?? 0;
  let max = min;
  for (let index = 1; index < numbers.length; index++) {
    if (numbers[index] < min) min = numbers[index];
    if (numbers[index] > max) max = numbers[index];
  }
  return [min, max];
}

/** A shorter message is counted faster with a Map. */
const MIN_SYMBOLS_FOR_ARRAY = 65;

/** Counts how often each symbol occurs. The symbols are listed in the order of first occurrence. */
export function countSymbols(message: Iterable<CodeSymbol>): Map<CodeSymbol, number> {
  const integerCounts =
    isSymbolArray(message) && message.length >= MIN_SYMBOLS_FOR_ARRAY && countIntegers(message);
  if (integerCounts) return integerCounts;
  const counts = new Map<CodeSymbol, number>();
  for (const symbol of message) {
    counts.set(symbol, (counts.get(symbol) ?? 0) + 1);
    if (counts.size > MAX_SYMBOLS) throw tooManySymbolsError();
  }
  return counts;
}

/** Counts with an array, which is faster than a Map. Returns undefined for floats or a wide range. */
function countIntegers(message: SymbolArray): Map<number, number> | undefined {
  if (message[Symbol.toStringTag].startsWith('Float')) return undefined;
  const [min, max] = findRange(message);
  if (max - min >= message.length) return undefined;

  const counts = new Uint32Array(max - min + 1);
  const symbols: number[] = [];
  for (let index = 0; index < message.length; index++) {
    const symbol = message[index];
    if (counts[symbol - min]++ > 0) continue;
    if (symbols.length === MAX_SYMBOLS) throw tooManySymbolsError();
    symbols.push(symbol);
  }
  return new Map(symbols.map((symbol) => [symbol, counts[symbol - min]]));
}
