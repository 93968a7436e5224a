// Working out which codes a program used, from its input and its bits. Each new symbol's code is
// the next few bits; a wrong guess at how many soon meets a known symbol that isn't there.

import { BitReader } from '../../coding/BitReader';
import type { CodeTable } from '../../coding/codeTable';
import type { Packing } from './packings';

/** The search gives up after comparing so many bits. */
const PATIENCE = 20_000_000;
const LONGEST_GUESS = 64;

/** A whole prefix code, with no gap, under which the file holds `symbols`. `likely` orders the guesses. */
export function inferCodes(
  file: Uint8Array,
  { order, start }: Packing,
  symbols: readonly number[],
  likely: CodeTable,
): CodeTable | undefined {
  const reader = new BitReader(file, order);
  const codes = likely.map((): string | undefined => undefined);
  const known: string[] = [];
  // The last byte is often wrong in a way of its own, which is judged later.
  const trusted = reader.end - 8;
  let patience = PATIENCE;

  function follows(code: string): boolean {
    patience -= code.length;
    for (const bit of code)
      if (reader.readBit() !== Number(bit) && reader.position <= trusted) return false;
    return true;
  }

  function guessesFor(symbol: number): string[] {
    let bits = '';
    while (bits.length < LONGEST_GUESS && reader.bitsLeft > 0) bits += reader.readBit();
    patience -= 8 * (LONGEST_GUESS + known.length);
    if (known.some((code) => bits.startsWith(code))) return [];
    const miss = ({ length }: string): number => Math.abs(length - (likely[symbol]?.length ?? 0));
    const guesses = Array.from(bits, (_, index) => bits.slice(0, index + 1));
    const shortest = guesses.findIndex((guess) => !known.some((code) => code.startsWith(guess)));
    return shortest < 0 ? [] : guesses.slice(shortest).sort((a, b) => miss(a) - miss(b));
  }

  function solve(from: number): boolean {
    let at = from;
    for (let code = codes[symbols[at]]; code; code = codes[symbols[++at]])
      if (!follows(code)) return false;
    if (at === symbols.length) {
      const share = known.reduce(
        (sum, { length }) => sum + (1n << BigInt(LONGEST_GUESS - length)),
        0n,
      );
      return Math.abs(reader.bitsLeft) < 16 && share === 1n << BigInt(LONGEST_GUESS);
    }
    const { position } = reader;
    for (const guess of guessesFor(symbols[at])) {
      if (patience < 0) break;
      codes[symbols[at]] = guess;
      known.push(guess);
      reader.position = position + guess.length;
      if (solve(at + 1)) return true;
      known.pop();
    }
    codes[symbols[at]] = undefined;
    return false;
  }

  reader.position = start;
  return solve(0) ? codes : undefined;
}
