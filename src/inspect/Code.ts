import { type CodeTable, codeTable } from '../coding/codeTable';
import type { Counts } from '../coding/frequencies';
import { join, type Tree } from '../coding/tree';
import { Census } from '../formats/Census';
import type { CourseFormat } from '../formats/Format';
import { BlockCode, END_OF_BLOCK } from '../formats/gzip/BlockCode';
import { chooseFormat } from '../formats/list';
import type { FormatName } from '../formats/names';

/** The code that a format gives to some counts. */
export interface Code {
  readonly format: FormatName;
  readonly counts: Counts;
  readonly tree: Tree | undefined;
  /** For every symbol of the format: its bytes, then any end marker that has a number of its own. */
  readonly codes: CodeTable;
  readonly tieRule?: CourseFormat['tieRule'];
}

/** A census that refuses what the format can't hold. gzip holds anything, as cse13s does. */
export const censusFor = (format: FormatName | undefined): Census =>
  new Census(format === 'gzip' ? 'cse13s' : format);

function blockTree(codes: CodeTable, counts: Counts, path: string = ''): Tree {
  const ch = codes.indexOf(path);
  if (ch === END_OF_BLOCK) return { ch, frequency: 1, role: 'end marker' };
  if (ch >= 0) return { ch, frequency: counts[ch] };
  if (!codes.some((code) => code?.startsWith(path))) return { ch: 0, frequency: 0, role: 'unused' };
  return join(blockTree(codes, counts, `${path}0`), blockTree(codes, counts, `${path}1`));
}

/** gzip has a code for each block. This is the one it would have were the input a single block. */
export function codeFor(name: FormatName | undefined, counts: Counts): Code {
  if (name === 'gzip') {
    const { codes } = new BlockCode(counts);
    return { format: name, counts, tree: blockTree(codes, counts), codes };
  }
  const format = chooseFormat(name, counts);
  const tree = format.buildTree(counts);
  const codes = codeTable(tree).slice(0, Math.max(format.alphabet, (format.endMarker ?? 0) + 1));
  return { format: format.name, counts, tree, codes, tieRule: format.tieRule };
}
