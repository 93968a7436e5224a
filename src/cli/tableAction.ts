import { Counter } from '../codec/Counter';
import type { Chunks } from '../common/bytes';
import type { Format } from '../formats/Format';
import { type Code, codeFor } from '../inspect/Code';
import { renderTable, trace } from '../inspect/debugTable';
import { withInput } from '../node/files/openInput';
import { UsageError } from './exitStatus';
import { inputArgument } from './fileArgument';
import { printToStderr } from './terminal';

export interface TableFlags {
  readonly format?: Format;
  readonly trace?: boolean;
}

function limitOf(n: string): number {
  if (n === '-1') return Infinity;
  if (/^\d+$/.test(n) && Number(n) > 0) return Number(n);
  throw new UsageError(`N must be -1, for the whole file, or a whole number above 0, not '${n}'`);
}

async function* firstBytes(chunks: Chunks, limit: number): AsyncGenerator<Uint8Array> {
  let left = limit;
  for await (const chunk of chunks) {
    yield chunk.subarray(0, Math.min(left, chunk.length));
    left -= chunk.length;
    if (left <= 0) return;
  }
}

async function codeOf(chunks: Chunks, size: number, format: Format | undefined): Promise<Code> {
  const counter = new Counter(format);
  counter.checkSize(size);
  for await (const chunk of chunks) counter.add(chunk);
  return codeFor(counter.format, counter.counts);
}

export function tableAction(file: string, n: string, flags: TableFlags): Promise<void> {
  const limit = limitOf(n);
  return withInput(inputArgument(file), undefined, async ({ input }) => {
    const { size = 0 } = input;
    if (flags.trace) {
      const code = await codeOf(input.peek(), size, flags.format);
      for await (const rows of trace(firstBytes(input.read(), limit), code)) printToStderr(rows);
    } else {
      const start = firstBytes(input.readAsItComes(), limit);
      printToStderr(renderTable(await codeOf(start, Math.min(size, limit), flags.format)));
    }
  });
}
