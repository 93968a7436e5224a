// The assignments' debug output: the table, the trace, and what -d prints.

import { codedBits } from '../coding/codeTable';
import { isLeaf, postOrder } from '../coding/tree';
import type { FormatName } from '../formats/names';
import type { Input } from '../node/files/Input';
import { type Code, censusFor, codeFor } from './Code';
import { asText, columns } from './columns';
import { labelOf } from './symbols';

const TRACE_ROWS_AT_ONCE = 4096;

async function* firstBytes(
  chunks: AsyncIterable<Uint8Array>,
  limit: number,
): AsyncGenerator<Uint8Array> {
  let left = limit;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, Math.min(left, chunk.length));
    left -= chunk.length;
    if (left <= 0) return;
  }
}

async function codeOfChunks(
  chunks: AsyncIterable<Uint8Array>,
  size: number | undefined,
  format: FormatName | undefined,
): Promise<Code> {
  const census = censusFor(format);
  census.checkSize(size ?? 0);
  for await (const chunk of chunks) census.add(chunk);
  return codeFor(format, census.counts);
}

/** The code for the counts of the first `limit` bytes alone. */
export const codeOfStart = (input: Input, limit: number, format?: FormatName): Promise<Code> =>
  codeOfChunks(firstBytes(input.readAsItComes(), limit), Math.min(input.size ?? 0, limit), format);

/** A line for each symbol: its number, its frequency, its code's length and its code. */
function tableLines({ counts, codes }: Code): string[] {
  const rows = codes.map((code, byte) => [byte, counts[byte] ?? 0, code?.length ?? 0, code || '-']);
  return columns(rows, 'rrrl');
}

export const renderTable = (code: Code): string => asText(tableLines(code));

/** The whole input's table line for each of its first bytes, then that code's bit offset. */
export async function* trace(
  input: Input,
  limit: number,
  format?: FormatName,
): AsyncGenerator<string> {
  const code = await codeOfChunks(input.peek(), input.size, format);
  const lines = tableLines(code);
  const width = Math.max(...lines.map((line) => line.length));
  const offsetWidth = String(codedBits(code.counts, code.codes)).length;
  let offset = 0;
  for await (const chunk of firstBytes(input.read(), limit)) {
    for (let start = 0; start < chunk.length; start += TRACE_ROWS_AT_ONCE) {
      let text = '';
      for (const byte of chunk.subarray(start, start + TRACE_ROWS_AT_ONCE)) {
        text += `${lines[byte].padEnd(width)}  ${String(offset).padStart(offsetWidth)}\n`;
        offset += code.codes[byte]?.length ?? 0;
      }
      yield text;
    }
  }
}

/** The tree's own frequencies, so with any leaves that the format forces or adds. */
export function renderDebug({ tree, codes }: Code): string {
  const leaves = postOrder(tree)
    .filter(isLeaf)
    .filter((leaf) => leaf.role !== 'unused')
    .sort((a, b) => a.ch - b.ch);
  const frequencies = leaves.map((leaf) => ['', leaf.ch, labelOf(leaf), leaf.frequency]);
  // ece368 can have two leaves for byte 0, which share one code.
  const coded = leaves.filter(
    (leaf) => !leaf.role || leaves.every((other) => other === leaf || other.ch !== leaf.ch),
  );
  return asText([
    'Frequencies:',
    ...columns(frequencies, 'lrlr'),
    `Root total: ${tree?.frequency ?? 0}`,
    'Codes:',
    ...columns(
      coded.map((leaf) => ['', leaf.ch, labelOf(leaf), codes[leaf.ch] || '-']),
      'lrll',
    ),
  ]);
}
