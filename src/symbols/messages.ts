// Encodes and decodes a whole message, for any symbols. `ByteCoder` is faster for bytes.
//
// A message is its symbols' codes, high bit first, and then padding. By default the padding is a 1
// bit and then zeros. The 1 marks the end, so it is written even if it needs a new byte. The other
// padding is up to seven 1s, which only fill a partial byte.

import type { CodeSymbol } from '../codes/symbolTable';
import type { ArrayBufferBytes } from '../util/bytes';
import { formatCount } from '../util/formatting';
import { HuffmanError } from '../util/HuffmanError';
import { BitReader } from './BitReader';
import { BitWriter } from './BitWriter';
import type { HuffmanCode } from './HuffmanCode';
import { decodeRound, ROUND_BITS, type SymbolOutput } from './lanes';
import type { Trie } from './Trie';
import { isSymbolArray } from './typedArrays';

/** A shorter typed array is encoded faster one symbol at a time. */
const MIN_SYMBOLS_TO_APPEND = 32;
/** A shorter message is decoded faster by walking the tree. */
const MIN_BYTES_FOR_READER = 48;

/** The range of bit positions at which the last code may end. The bits after it are padding. */
export interface MessageEnd {
  readonly earliest: number;
  readonly latest: number;
}

export function encodeMessage(
  code: HuffmanCode,
  message: Iterable<CodeSymbol>,
  padsWithOnes: boolean,
): ArrayBufferBytes {
  const writer = new BitWriter();
  if (isSymbolArray(message) && message.length >= MIN_SYMBOLS_TO_APPEND) {
    // `appendSymbols` stops when the writer must grow, and at a code that is long or missing.
    // `writeSymbol` handles those cases.
    let index = 0;
    while (index < message.length) {
      writer.writeSymbol(code, message[index]);
      index = writer.appendSymbols(code, message, index + 1);
    }
  } else {
    for (const symbol of message) writer.writeSymbol(code, symbol);
  }
  const oneCount = padsWithOnes ? -writer.position & 7 : 1;
  writer.writeBits((1 << oneCount) - 1, oneCount);
  return writer.finish();
}

/** `value & -value` keeps only the lowest 1 bit. */
const countTrailingZeros = (value: number): number => 31 - Math.clz32(value & -value);

export function findMessageEnd(bytes: Uint8Array, isPaddedWithOnes: boolean): MessageEnd {
  const totalBits = 8 * bytes.length;
  const lastByte = bytes.length > 0 ? bytes[bytes.length - 1] : 0;
  if (isPaddedWithOnes) {
    // The final 1s may be padding, but they may also belong to the last code.
    const trailingOnes = Math.min(countTrailingZeros(~lastByte), 7);
    return { earliest: totalBits - trailingOnes, latest: totalBits };
  }
  if (lastByte === 0)
    throw new HuffmanError(
      'TRUNCATED',
      'the message is truncated: its last byte must end with the padding, a 1 and then zeros',
    );
  const end = totalBits - countTrailingZeros(lastByte) - 1;
  return { earliest: end, latest: end };
}

/**
 * Stores the message's symbols in `output`, and returns their number. A typed array that is too
 * short ignores the rest of the symbols, but they are still counted.
 */
export function decodeMessage(
  code: HuffmanCode,
  bytes: Uint8Array,
  end: MessageEnd,
  output: SymbolOutput,
  maxSymbols: number,
): number {
  const { codebook } = code;
  let length = 0;
  if (bytes.length < MIN_BYTES_FOR_READER) {
    length = decodeWithTrie(codebook.getTrie(), bytes, 0, end, output);
  } else {
    const reader = new BitReader(bytes);
    reader.end = end.latest;
    while (reader.position < end.earliest && length <= maxSymbols) {
      const table =
        reader.position + ROUND_BITS < end.earliest && codebook.requestLookupTable('high-first');
      if (table) length = decodeRound(code, table, bytes, reader, output, length);
      else output[length++] = reader.readSymbol(code);
    }
  }
  checkSymbolCount(length, maxSymbols);
  return length;
}

/** Decodes from the bit `start` to the end, one bit at a time. Returns the number of symbols. */
export function decodeWithTrie(
  trie: Trie,
  bytes: Uint8Array,
  start: number,
  end: MessageEnd,
  output: SymbolOutput,
): number {
  let length = 0;
  for (let position = start; position < end.earliest; position = trie.nextPosition)
    output[length++] = trie.readSymbol(bytes, position, end.latest, 'high-first');
  return length;
}

export function checkSymbolCount(count: number, maxSymbols: number): void {
  if (count > maxSymbols)
    throw new HuffmanError(
      'OUTPUT_TOO_LARGE',
      `the message is longer than the limit of ${formatCount(maxSymbols, 'symbol')} (maxSymbols)`,
    );
}
