import { type CodeTable, codedBits, codeTable } from '../coding/codeTable';
import { type Counts, total } from '../coding/frequencies';
import type { Tree } from '../coding/tree';
import type { CourseFormat } from './Format';

/** A regular file that all can read: the mode recorded for bytes that came from no file. */
const ORDINARY_FILE = 0o100644;

/** Everything about a compressed file that follows from the counts. */
export interface Plan {
  readonly format: CourseFormat;
  readonly size: number;
  readonly tree: Tree | undefined;
  readonly header: Uint8Array;
  readonly codes: CodeTable;
  /** The end marker's code, where one is written. */
  readonly lastCode: string;
  readonly payloadBits: number;
}

export function planFor(
  format: CourseFormat,
  counts: Counts,
  mode: number = ORDINARY_FILE,
  tree: Tree | undefined = format.buildTree(counts),
): Plan {
  const size = total(counts);
  const codes = codeTable(tree);
  const lastCode = format.endMarker === undefined ? '' : (codes[format.endMarker] ?? '');
  const header = format.writeHeader({ counts, size, tree, mode });
  const payloadBits = codedBits(counts, codes) + lastCode.length;
  return { format, size, tree, header, codes, lastCode, payloadBits };
}

export const plannedLength = (plan: Plan): number =>
  plan.header.length + Math.ceil(plan.payloadBits / 8);
