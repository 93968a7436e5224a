import { BitWriter } from '../coding/BitWriter';
import { type CodeTable, codedBits, codeTable } from '../coding/codeTable';
import { type Counts, total } from '../coding/frequencies';
import type { Tree } from '../coding/tree';
import type { CourseFormat } from '../formats/Format';

/** A regular file that all can read: the mode recorded for bytes that came from no file. */
const ORDINARY_FILE = 0o100644;

/** Everything about a compressed file that follows from the counts. */
export interface Plan {
  readonly format: CourseFormat;
  readonly size: number;
  readonly tree: Tree | undefined;
  /** Its last byte may be only partly filled. */
  readonly header: Uint8Array;
  readonly headerBits: number;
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
  const isBlank = size === 0 && format.description?.emptyInput === 'empty-file';
  const codes = codeTable(tree);
  const lastCode = format.endMarker === undefined || isBlank ? '' : (codes[format.endMarker] ?? '');
  const payloadBits = codedBits(counts, codes) + lastCode.length;

  const writer = new BitWriter(format.bitOrder);
  if (!isBlank) format.writeHeader({ counts, size, tree, payloadBits, mode }, writer);
  const padding = -writer.partialBits & 7;
  writer.padToByte();
  const header = writer.take();
  const headerBits = 8 * header.length - padding;
  return { format, size, tree, header, headerBits, codes, lastCode, payloadBits };
}

export const plannedLength = (plan: Plan): number =>
  Math.ceil((plan.headerBits + plan.payloadBits) / 8);
