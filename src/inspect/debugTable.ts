// The assignments' debug output: the table, the trace, and what -d prints.

import { codedBits } from '../coding/codeTable';
import { leavesOf } from '../coding/tree';
import type { Chunks } from '../common/bytes';
import { labelOf } from '../formats/symbols';
import type { Code } from './Code';
import { asText, columns } from './columns';

const TRACE_ROWS_AT_ONCE = 4096;

/** A line for each symbol: its number, its frequency, its code's length and its code. */
function tableLines({ format, counts, codes, endMarker }: Code): string[] {
  const symbols = [
    ...Array(format.alphabet).keys(),
    ...(endMarker === undefined ? [] : [endMarker]),
  ];
  const rows = symbols.map((ch) => [ch, counts[ch] ?? 0, codes[ch]?.length ?? 0, codes[ch] || '-']);
  return columns(rows, 'rrrl');
}

export const renderTable = (code: Code): string => asText(tableLines(code));

/** The table's line for each of these bytes, then that code's bit offset. */
export async function* trace(chunks: Chunks, code: Code): AsyncGenerator<string> {
  const lines = tableLines(code);
  const width = Math.max(...lines.map((line) => line.length));
  const offsetWidth = String(codedBits(code.counts, code.codes)).length;
  let offset = 0;
  for await (const chunk of chunks) {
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
  const leaves = leavesOf(tree)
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
