import { type CodeTable, codeTable } from '../coding/codeTable';
import type { Counts } from '../coding/frequencies';
import { treeOfCodes } from '../coding/prefixCode';
import type { Leaf, Tree } from '../coding/tree';
import { type Format, isGzip } from '../formats/Format';
import { BlockCode, END_OF_BLOCK } from '../formats/gzip/BlockCode';

/** The code that a format gives to some counts. */
export interface Code {
  readonly format: Format;
  readonly counts: Counts;
  readonly tree: Tree | undefined;
  readonly codes: CodeTable;
  /** The symbol whose code ends the payload, if one is written. */
  readonly endMarker: number | undefined;
}

function blockTree(codes: CodeTable, counts: Counts): Tree | undefined {
  const leafOf = (ch: number): Leaf =>
    ch === END_OF_BLOCK ? { ch, frequency: 1, role: 'end marker' } : { ch, frequency: counts[ch] };
  return treeOfCodes(codes.flatMap((code, ch) => (code ? { leaf: leafOf(ch), code } : [])));
}

/** gzip has a code for each block. This is the one it would have were the input a single block. */
export function codeFor(format: Format, counts: Counts): Code {
  if (isGzip(format)) {
    const { codes } = new BlockCode(counts);
    return { format, counts, tree: blockTree(codes, counts), codes, endMarker: END_OF_BLOCK };
  }
  const tree = format.buildTree(counts);
  return { format, counts, tree, codes: codeTable(tree), endMarker: format.endMarker };
}
