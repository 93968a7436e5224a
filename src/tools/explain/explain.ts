// This folder shows how an input is coded. `explain` below reads the input once, and collects its
// entropy, its codes, its tree and its compressed size in every format. `renderExplanation.ts` turns
// that result into text. `debugTable.ts` is separate, and prints the tables that assignments ask for.

import { FrequencyCounter } from '../../codec/FrequencyCounter';
import { listCodedLeaves } from '../../codes/prefixCode';
import { splitIntoSlices } from '../../engine/Engine';
import { FORMATS } from '../../formats/catalogue';
import { buildMergedTree } from '../../formats/description/treeRules';
import { type CourseFormat, type Format, isGzip } from '../../formats/Format';
import { GzipCompressor } from '../../formats/gzip/GzipCompressor';
import { gzip } from '../../formats/gzip/gzip';
import { formatNodeLabel } from '../../formats/symbols';
import { countCodedBits } from '../../huffman/codeTable';
import { type Counts, computeEntropy } from '../../huffman/frequencies';
import type { Tree } from '../../huffman/tree';
import { listMergeSteps, type MergeStep } from '../../report/tree/mergeSteps';
import {
  type Caption,
  type PictureLeaf,
  type PictureNode,
  toPictureTree,
} from '../../report/tree/Picture';
import type { Chunks } from '../../util/bytes';
import { formatCount } from '../../util/formatting';
import { InputProblem } from '../../util/InputProblem';
import { buildCode } from '../shared/FormatCode';
import { tryPlan } from '../shared/plans';

/** The input's compressed size in one format, in bytes, or the reason why the format refuses it. */
type FormatSize =
  | {
      readonly format: string;
      /** Everything but the coded input, including what follows it and any second file. */
      readonly header: number;
      readonly payload: number;
      readonly total: number;
    }
  | { readonly format: string; readonly refused: string };

/** The result of `explain`. The option --json prints this object. */
export interface Explanation {
  readonly name: string;
  readonly format: string;
  readonly size: number;
  readonly distinctBytes: number;
  /** In bits per symbol. */
  readonly entropy: number;
  readonly bitsPerSymbol: number;
  /** The length of the coded input, without any header or pseudo-EOF. */
  readonly totalBits: number;
  readonly sizes: readonly FormatSize[];
  /** The tree's leaves, with the most frequent first. */
  readonly codes: readonly (PictureLeaf & { readonly byte: number })[];
  readonly tree: PictureNode | null;
  /** Present only if requested. Null if the format does not build its tree by merging. */
  readonly steps?: readonly MergeStep[] | null;
}

interface ExplainOptions {
  readonly name: string;
  /** The input's size, if it is known. An input that is too large then fails before it is read. */
  readonly size?: number;
  readonly format?: Format;
  /** Whether to list the steps of Huffman's algorithm. */
  readonly steps?: boolean;
}

export async function explain(chunks: Chunks, options: ExplainOptions): Promise<Explanation> {
  const counter = new FrequencyCounter(options.format);
  counter.checkSize(options.size ?? 0);
  const gzipSize = await countAndMeasureGzip(chunks, counter);

  const { format, counts, size } = counter;
  const { tree, codes } = buildCode(format, counts);
  const totalBits = countCodedBits(counts, codes);
  return {
    name: options.name,
    format: format.name,
    size,
    distinctBytes: counts.filter(Boolean).length,
    entropy: computeEntropy(counts),
    bitsPerSymbol: size === 0 ? 0 : totalBits / size,
    totalBits,
    sizes: listFormatsToCompare(format).map((other) =>
      isGzip(other) ? gzipSize : computeSize(other, counts),
    ),
    codes: listCodes(tree),
    tree: tree ? toPictureTree(tree, formatNodeLabel, ({ ch }) => ({ byte: ch })) : null,
    ...(options.steps && { steps: listSteps(format, counts) }),
  };
}

/**
 * Adds the input to `counter`, and returns its size in gzip. The counts determine the size in every
 * other format. But gzip has a code for each block, so the input must really be compressed.
 */
async function countAndMeasureGzip(chunks: Chunks, counter: FrequencyCounter): Promise<FormatSize> {
  let total = 0;
  const countOutput = (bytes: Uint8Array): void => {
    total += bytes.length;
  };
  const compressor = new GzipCompressor(countOutput);
  for await (const chunk of chunks) {
    counter.add(chunk);
    for (const slice of splitIntoSlices(chunk)) compressor.write(slice);
  }
  compressor.end();
  const payload = Math.ceil(compressor.payloadBits / 8);
  return { format: gzip.name, header: total - payload, payload, total };
}

/** Returns the built-in formats. A user's own format comes last, and replaces any of the same name. */
function listFormatsToCompare(chosen: Format): readonly Format[] {
  if (FORMATS.includes(chosen)) return FORMATS;
  return [...FORMATS.filter(({ name }) => name !== chosen.name), chosen];
}

function computeSize(format: CourseFormat, counts: Counts): FormatSize {
  // A plan gives the file's header, its ending, any second (side) file and its exact length.
  const plan = tryPlan(format, counts);
  if (plan instanceof InputProblem) return { format: format.name, refused: describeRefusal(plan) };
  const sideFileBytes = plan.side?.length ?? 0;
  const header = plan.header.length + (plan.ending?.length ?? 0) + sideFileBytes;
  const total = plan.fileBytes + sideFileBytes;
  return { format: format.name, header, payload: total - header, total };
}

function describeRefusal({ code }: InputProblem): string {
  if (code === 'NOT_ASCII') return 'holds only ASCII';
  return code === 'TOO_FEW_SYMBOLS' ? 'too few distinct bytes' : 'the input is too large';
}

function listCodes(tree: Tree | undefined): Explanation['codes'] {
  const rows = listCodedLeaves(tree).map(({ leaf, code }) => {
    const { ch: byte, frequency } = leaf;
    return { byte, symbol: formatNodeLabel(leaf), frequency, code };
  });
  return rows.sort((a, b) => b.frequency - a.frequency || a.byte - b.byte);
}

/** Only a format that is defined by a description (plain data) and a tie rule has merges to show. */
function listSteps({ description, explainTie }: Format, counts: Counts): MergeStep[] | null {
  if (!description || !explainTie) return null;
  return listMergeSteps(buildMergedTree(description, counts), explainTie, formatNodeLabel);
}

/** Returns the title for a picture of the explanation's tree. */
export const createCaption = ({ name, size, tree, format }: Explanation): Caption => ({
  name,
  details: `${formatCount(size, 'byte')}, ${tree ? format : 'so there is no tree'}`,
});
