import type { FormatName } from '../formats/names';
import { codeOfStart, renderTable, trace } from '../inspect/debugTable';
import { withInput } from '../node/files/openInput';
import { STDIN } from '../node/files/paths';
import { UsageError } from './exitStatus';
import { placeOf } from './placeOf';
import { printToStderr } from './terminal';

export interface TableFlags {
  readonly format?: FormatName;
  readonly trace?: boolean;
}

function limitOf(n: string): number {
  if (n === '-1') return Infinity;
  if (/^\d+$/.test(n) && Number(n) > 0) return Number(n);
  throw new UsageError(`N must be -1, for the whole file, or a whole number above 0, not '${n}'`);
}

export function tableAction(file: string, n: string, flags: TableFlags): Promise<void> {
  const limit = limitOf(n);
  return withInput(placeOf(file, STDIN), undefined, async ({ input }) => {
    if (!flags.trace)
      return printToStderr(renderTable(await codeOfStart(input, limit, flags.format)));
    for await (const rows of trace(input, limit, flags.format)) printToStderr(rows);
  });
}
