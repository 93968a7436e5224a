// Purdue ECE 368: the tree as bits, the size, a newline, then the codes. The tree is in post-order:
// 1 and the byte for a leaf, 0 for a joined node, and one more 0 to end it.

import { BitReader } from '../coding/BitReader';
import { BitWriter } from '../coding/BitWriter';
import { asBuffer } from '../coding/ByteBuffer';
import { Fault } from '../coding/Fault';
import { byFrequency, leavesFor, mergeForest } from '../coding/forest';
import { isLeaf, type Leaf, postOrder, type Tree } from '../coding/tree';
import { hex, plural } from '../coding/words';
import { badTree, type Contents, type CourseFormat, cutInside, type Header } from './Format';
import { TreeStack } from './TreeStack';

const NEWLINE = 0x0a;
/** It has a leaf, but its code is never written: the size ends decoding. */
const END_MARKER: Leaf = { ch: 0, frequency: 1, role: 'end marker' };

/** The leaves are added in byte order, then the end marker, then each joined node. */
const timeAdded = (tree: Tree): number =>
  isLeaf(tree) && tree !== END_MARKER ? tree.ch : 256 - tree.ch;

function writeHeader({ tree, size }: Contents): Uint8Array {
  const writer = new BitWriter('high-first');
  for (const node of postOrder(tree)) {
    writer.writeBit(isLeaf(node) ? 1 : 0);
    if (isLeaf(node)) writer.writeNumber(node.ch, 8);
  }
  writer.writeBit(0);
  writer.padToByte();
  const sizeLine = Buffer.alloc(5, NEWLINE);
  sizeLine.writeUInt32LE(size);
  return Buffer.concat([writer.take(), sizeLine]);
}

function readTree(reader: BitReader, stack: TreeStack): Fault | undefined {
  while (reader.bitsLeft > 0) {
    let fault: Fault | undefined;
    if (reader.readBit() === 1) {
      if (reader.bitsLeft < 8) break;
      fault = stack.pushLeaf(reader.readNumber(8));
    } else if (stack.trees.length === 1) {
      return undefined;
    } else {
      fault = stack.trees.length === 0 ? badTree('it is empty') : stack.joinTopTwo();
    }
    if (fault) return fault;
  }
  return cutInside('tree', reader.bytes);
}

function readHeader(bytes: Uint8Array, stack: TreeStack = new TreeStack(2)): Header | Fault {
  const reader = new BitReader(bytes, 'high-first');
  const fault = readTree(reader, stack);
  if (fault) return fault;

  const length = reader.bytesRead + 5;
  if (bytes.length < length) return cutInside('header', bytes);
  if (bytes[length - 1] !== NEWLINE) {
    return new Fault('BAD_HEADER', `has ${hex(bytes[length - 1])} after its size, not a newline`);
  }
  const [tree] = stack.trees;
  const size = asBuffer(bytes).readUInt32LE(reader.bytesRead);
  if (isLeaf(tree) && size > 0) return badTree(`a lone leaf can't code ${plural(size, 'byte')}`);
  return { length, tree, size };
}

/** Almost any bytes begin like some tree, so ask for the end marker's leaf too. */
function resembles(bytes: Uint8Array): boolean {
  const stack = new TreeStack(2);
  const header = readHeader(bytes, stack);
  return !(header instanceof Fault) || (stack.has(0) && header.code === 'TRUNCATED');
}

export const ece368: CourseFormat = {
  name: 'ece368',
  bitOrder: 'high-first',
  alphabet: 256,
  sizeLimit: 2 ** 32,
  spareBytes: 1,
  buildTree: (counts) =>
    mergeForest(
      [...leavesFor(counts), END_MARKER],
      (a, b) => byFrequency(a, b) || timeAdded(b) - timeAdded(a),
    ),
  tieRule: () => 'the one that was added last goes first',
  writeHeader,
  readHeader,
  resembles,
};
