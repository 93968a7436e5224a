import { codedBits } from '../../coding/codeTable';
import { slices } from '../../coding/Engine';
import { type Counts, entropy, isAscii, total } from '../../coding/frequencies';
import { isLeaf, type Tree } from '../../coding/tree';
import { GzipCompressor } from '../../formats/gzip/GzipCompressor';
import { COURSE_FORMATS } from '../../formats/list';
import type { FormatName } from '../../formats/names';
import { planFor, plannedLength } from '../../formats/plan';
import { censusFor, codeFor } from '../Code';
import { labelOf } from '../symbols';
import { type MergeStep, mergeSteps } from './steps';

export interface LeafNode {
  readonly byte: number;
  readonly symbol: string;
  readonly frequency: number;
  readonly code: string;
}

export interface JoinedNode {
  readonly frequency: number;
  readonly left: TreeNode;
  readonly right: TreeNode;
}

export type TreeNode = LeafNode | JoinedNode;

export type FormatSize =
  | {
      readonly format: FormatName;
      readonly header: number;
      readonly payload: number;
      readonly total: number;
    }
  | { readonly format: FormatName; readonly refused: string };

export interface Explanation {
  readonly name: string;
  readonly format: FormatName;
  readonly size: number;
  readonly distinctBytes: number;
  /** Both in bits a symbol. */
  readonly entropy: number;
  readonly bitsPerSymbol: number;
  readonly sizes: readonly FormatSize[];
  /** The leaves, most frequent first. */
  readonly codes: readonly LeafNode[];
  readonly tree: TreeNode | null;
  /** Null for a format that merges no forest. */
  readonly steps?: readonly MergeStep[] | null;
}

export interface ExplainOptions {
  readonly name: string;
  readonly size?: number;
  readonly format?: FormatName;
  readonly steps?: boolean;
}

function describeTree(node: Tree, code: string, leaves: LeafNode[]): TreeNode {
  const { frequency } = node;
  if (!isLeaf(node)) {
    const left = describeTree(node.left, `${code}0`, leaves);
    return { frequency, left, right: describeTree(node.right, `${code}1`, leaves) };
  }
  const leaf = { byte: node.ch, symbol: labelOf(node), frequency, code };
  if (node.role !== 'unused') leaves.push(leaf);
  return leaf;
}

function courseSizes(counts: Counts): FormatSize[] {
  return Object.values(COURSE_FORMATS).map((each) => {
    const format = each.name;
    if (each.alphabet === 128 && !isAscii(counts)) return { format, refused: 'holds only ASCII' };
    if (total(counts) >= each.sizeLimit) return { format, refused: "can't hold so much" };
    const plan = planFor(each, counts);
    const header = plan.header.length;
    return { format, header, payload: plannedLength(plan) - header, total: plannedLength(plan) };
  });
}

export async function explain(
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: ExplainOptions,
): Promise<Explanation> {
  const census = censusFor(options.format);
  census.checkSize(options.size ?? 0);
  // The counts fix the size in every format but this one, which has to be run.
  let gzipLength = 0;
  const gzip = new GzipCompressor((bytes) => {
    gzipLength += bytes.length;
  });
  for await (const chunk of chunks) {
    census.add(chunk);
    for (const slice of slices(chunk)) gzip.write(slice);
  }
  gzip.end();
  const payload = Math.ceil(gzip.payloadBits / 8);

  const { counts, size } = census;
  const { format, tree, codes, tieRule } = codeFor(options.format, counts);
  const leaves: LeafNode[] = [];
  const described = tree ? describeTree(tree, '', leaves) : null;
  return {
    name: options.name,
    format,
    size,
    distinctBytes: counts.filter(Boolean).length,
    entropy: entropy(counts),
    bitsPerSymbol: size && codedBits(counts, codes) / size,
    sizes: [
      ...courseSizes(counts),
      { format: 'gzip', header: gzipLength - payload, payload, total: gzipLength },
    ],
    codes: leaves.sort((a, b) => b.frequency - a.frequency || a.byte - b.byte),
    tree: described,
    ...(options.steps && { steps: tieRule ? mergeSteps(tree, tieRule) : null }),
  };
}
