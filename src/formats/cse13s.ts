// UC Santa Cruz CSE 13S: a magic number, the input's mode and size, the tree, then the codes.
// The tree is dumped in post-order: "L" and the byte for a leaf, "I" for a joined node.

import { asBuffer } from '../coding/ByteBuffer';
import { Fault } from '../coding/Fault';
import { byFrequency, leavesFor, mergeForest } from '../coding/forest';
import { isLeaf, postOrder } from '../coding/tree';
import { hex, plural } from '../coding/words';
import { badTree, type Contents, type CourseFormat, cutInside, type Header } from './Format';
import type { CourseFormatName } from './names';
import { TreeStack } from './TreeStack';

const LEAF = 0x4c;
const INTERIOR = 0x49;
const LONGEST_DUMP = 3 * 256 - 1;
const MAGIC = 0xbeefbbad;

/** Where each field is. */
interface Layout {
  readonly mode?: number;
  readonly dumpLength: number;
  readonly size: number;
  readonly dump: number;
}

const USUAL = { mode: 4, dumpLength: 6, size: 8, dump: 16 } as const;

/** Each term had a magic number of its own. */
const LAYOUTS = new Map<number, Layout>([
  [MAGIC, USUAL],
  [0xbeefd00d, USUAL],
  [0xdeadbeef, USUAL],
  [0xdeaddead, USUAL],
  [0xdeadd00d, { size: 4, dumpLength: 12, dump: 14 }],
]);

function writeHeader({ tree, size, mode }: Contents): Uint8Array {
  const dump = postOrder(tree).flatMap((node) => (isLeaf(node) ? [LEAF, node.ch] : [INTERIOR]));
  const header = Buffer.alloc(USUAL.dump + dump.length);
  header.writeUInt32LE(MAGIC);
  header.writeUInt16LE(mode & 0xffff, USUAL.mode);
  header.writeUInt16LE(dump.length, USUAL.dumpLength);
  header.writeBigUInt64LE(BigInt(size), USUAL.size);
  header.set(dump, USUAL.dump);
  return header;
}

function readDump(dump: Uint8Array, stack: TreeStack): Fault | undefined {
  for (let at = 0; at < dump.length; at++) {
    let fault: Fault | undefined;
    if (dump[at] === INTERIOR) fault = stack.joinTopTwo();
    else if (dump[at] !== LEAF) fault = badTree(`it has ${hex(dump[at])} where L or I belongs`);
    else if (++at === dump.length) fault = badTree('it is cut off inside a leaf');
    else fault = stack.pushLeaf(dump[at]);
    if (fault) return fault;
  }
  const count = stack.trees.length;
  if (count === 1) return undefined;
  return badTree(count === 0 ? 'it is empty' : `it holds ${count} trees, not exactly one`);
}

function readHeader(bytes: Buffer): Header | Fault {
  if (bytes.length < 4) return cutInside('header', bytes);
  const magic = bytes.readUInt32LE();
  const layout = LAYOUTS.get(magic);
  if (!layout) return new Fault('BAD_HEADER', `has an unknown magic number, ${hex(magic)}`);
  if (bytes.length < layout.dump) return cutInside('header', bytes);

  const dumpLength = bytes.readUInt16LE(layout.dumpLength);
  if (dumpLength > LONGEST_DUMP) return badTree(`no tree takes ${plural(dumpLength, 'byte')}`);
  const length = layout.dump + dumpLength;
  if (bytes.length < length) return cutInside('tree', bytes);
  const stack = new TreeStack();
  const fault = readDump(bytes.subarray(layout.dump, length), stack);
  if (fault) return fault;

  const [tree] = stack.trees;
  const size = Number(bytes.readBigUInt64LE(layout.size));
  if (isLeaf(tree) && size > 0) return badTree(`a lone leaf can't code ${plural(size, 'byte')}`);
  const mode = layout.mode && bytes.readUInt16LE(layout.mode);
  const isW22 = stack.has(0) && stack.has(255) && !stack.has(1);
  return { length, tree, size, mode, edition: isW22 ? 'cse13s-w22' : 'cse13s' };
}

export const HEAP_TIE_RULE = 'the heap compares frequency alone, so their places in it decide';

/** Each edition forces two leaves, so that there is always a tree. */
const edition = (
  name: CourseFormatName,
  forceLeaves: (count: number, byte: number) => number,
): CourseFormat => ({
  name,
  bitOrder: 'low-first',
  alphabet: 256,
  sizeLimit: Infinity,
  spareBytes: Infinity,
  buildTree: (counts) => mergeForest(leavesFor(counts.map(forceLeaves)), byFrequency),
  tieRule: () => HEAP_TIE_RULE,
  writeHeader,
  readHeader: (bytes) => readHeader(asBuffer(bytes)),
  resembles: (bytes) => bytes.length >= 4 && LAYOUTS.has(asBuffer(bytes).readUInt32LE()),
});

export const cse13s = edition('cse13s', (count, byte) => (byte <= 1 ? count || 1 : count));
export const cse13sW22 = edition('cse13s-w22', (count, byte) =>
  byte === 0 || byte === 255 ? count + 1 : count,
);
