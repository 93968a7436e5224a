// A Huffman program as a student might write it. Its compressor shares no code with ours. Each bug
// can be switched on. As a program: student.mjs FORMAT,BUG,BUG… 1|2 IN OUT

import { readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const FORMATS = {
  cs246: { table: 128 },
  'cs246-256': { table: 256 },
  calpoly357: {},
  'ut314-counts': { table: 256, hasEof: true, oldest: true },
  'ut314-tree': { hasEof: true, oldest: true },
  duke: { hasEof: true },
  cse13s: { lowFirst: true, forced: [0, 1] },
  'cse13s-hc': { lowFirst: true, forced: [0, 255] },
  'purdue-hbt': { lowFirst: true },
};

function misread(input, has) {
  let text = input.toString('latin1');
  if (has('lost-newline')) text = text.replace(/\n$/, '');
  if (has('added-newline')) text = text.replace(/(?<!\n)$/, '\n');
  if (has('no-returns')) text = text.replaceAll('\r', '');
  if (has('no-newlines')) text = text.replaceAll('\n', '');
  if (has('no-whitespace')) text = text.replace(/[\t-\r ]/g, '');
  if (has('eof')) text += '\x7f';
  if (has('last-twice')) text += text.slice(-1);
  if (has('lower-case')) text = text.toLowerCase();
  if (has('char-eof')) text = text.split('\xff')[0];
  if (has('no-ff')) text = text.replaceAll('\xff', '');
  if (has('strlen')) text = text.split('\0')[0];
  return Buffer.from(text, 'latin1');
}

function makeTree(counts, format, has) {
  const isOldest = has('oldest-first') !== Boolean(format.oldest);
  const isLeavesFirst = has('leaves-first') !== Boolean(format.oldest);
  const rank = ({ ch }) => {
    if (has('scrambled-ties')) return (ch * 7919 + 1e6) % 263;
    if (ch >= 0) return has('highest-first') ? 300 - ch : ch;
    return (isLeavesFirst ? 1000 : -1000) + (isOldest ? -ch : ch);
  };
  const weights = format.hasEof ? [...counts, 1] : [...counts];
  for (const ch of format.forced ?? [])
    weights[ch] = has('forced-twice') ? weights[ch] + 2 : weights[ch] || 1;
  const forest = weights
    .map((count, ch) => ({ count, ch }))
    .filter(({ count, ch }) => count > 0 && !(has('no-e-leaf') && ch === 101));
  for (let ch = -1; forest.length > 1; ch--) {
    if (!has('unsorted'))
      forest.sort((a, b) => (has('max-queue') ? -1 : 1) * (a.count - b.count) || rank(a) - rank(b));
    const children = forest.splice(0, 2);
    forest.push({
      count: has('no-sum') ? children[1].count : children[0].count + children[1].count,
      ch,
      children,
    });
  }
  return forest[0];
}

function makeCodes(node, has, code = '', codes = []) {
  const kept = [8, 16, 32].find((bits) => has(`code-in-${bits}`)) ?? code.length;
  if (node && !node.children)
    codes[node.ch] = has('backwards')
      ? backwards(code)
      : code.slice(-kept).padStart(code.length, '0');
  node?.children?.forEach((child, bit) => {
    makeCodes(child, has, code + (has('swapped') ? 1 - bit : bit), codes);
  });
  return codes;
}

const backwards = (text) => [...text].reverse().join('');

/** The header, as a string of bits in the order that they are sent. */
function makeHeader(name, { counts, tree, size, payloadBits }, has) {
  const { table, lowFirst } = FORMATS[name];
  const bits = (value, width) =>
    (lowFirst ? backwards : String)(value.toString(2).padStart(width, '0'));
  const bytes = (list) => [...list].map((byte) => bits(byte, 8)).join('');
  const hex = (digits) => bytes(Buffer.from(digits, 'hex'));
  const little = (value, width) =>
    Array.from({ length: width }, (_, at) => Math.floor(value / 256 ** at) % 256);
  const number = (value, width, isBig = false) =>
    bytes(isBig ? little(value, width).reverse() : little(value, width));
  const count = (value, isBig) =>
    number(value, has('long-counts') ? 8 : 4, isBig !== has('other-endian'));
  const allCounts = (isBig) => {
    const list = counts
      .slice(0, table)
      .map((value, byte) => value + Number(has('off-by-one') && byte === 101));
    return has('text-counts')
      ? bytes(Buffer.from(`${list.join(' ')}\n`))
      : list.map((value) => count(value, isBig)).join('');
  };
  const dump = (node, isPre, leaf, joined, width) => {
    if (!node) return '';
    if (!node.children) return leaf + bits(node.ch, width);
    const below = node.children.map((child) => dump(child, isPre, leaf, joined, width)).join('');
    return isPre === has('other-order') ? below + joined : joined + below;
  };
  const leavesIn = (node) =>
    node.children ? leavesIn(node.children[0]) + leavesIn(node.children[1]) : 1;
  const off = Number(has('off-by-one'));

  if (name.startsWith('cs246')) return allCounts(false) + (has('size-too') ? number(size, 4) : '');
  if (name === 'ut314-counts') return hex('face8200face8201') + allCounts(true);
  if (name === 'duke') return hex('face8201') + dump(tree, true, '1', '0', 9);
  if (name === 'calpoly357') {
    const entries = counts.flatMap((value, byte) =>
      value ? bytes([byte]) + count(value, true) : [],
    );
    return entries.length ? bytes([(entries.length - 1 + off) % 256]) + entries.join('') : '';
  }
  if (name === 'ut314-tree') {
    const shape = dump(tree, true, '1', '0', 9);
    return hex('face8200face8202') + number(shape.length + off, 4, true) + shape;
  }
  if (name === 'cse13s-hc')
    return (
      hex('4843') +
      number(size + off, 4) +
      number(leavesIn(tree), 2) +
      dump(tree, false, '1', '0', 8)
    );
  if (name === 'cse13s') {
    const shape = dump(tree, false, bytes([76]), bytes([73]), 8);
    const magic = has('other-term') ? 'efbeadde' : has('new-term') ? '0df0adba' : 'adbbefbe';
    return hex(`${magic}a481`) + number(shape.length / 8 + off, 2) + number(size, 8) + shape;
  }
  const shape = dump(tree, true, '1', '0', 8);
  const treeBytes = Math.ceil(shape.length / 8);
  const sizes = [24 + treeBytes + Math.ceil(payloadBits / 8) + off, treeBytes, size];
  return sizes.map((value) => number(value, 8)).join('') + shape.padEnd(8 * treeBytes, '0');
}

function pack(header, symbols, codes, lowFirst, has) {
  const longest = Math.max(0, ...codes.filter(Boolean).map((code) => code.length));
  const output = Buffer.alloc(
    header.length + Math.ceil((symbols.length * longest) / (has('text-bits') ? 1 : 8)) + 5000,
  );
  let position = 0;
  const put = (code, isLow) => {
    for (let at = 0; at < code.length; at++, position++) {
      if (code[at] === '1')
        output[position >> 3] |= isLow ? 1 << (position & 7) : 128 >> (position & 7);
    }
  };
  put(header, lowFirst);
  const isLow = lowFirst !== has('other-end');
  for (const symbol of symbols) {
    const code = codes[symbol] ?? '';
    if (has('text-bits')) {
      position += -position & 7;
      position += 8 * output.write(code, position >> 3);
    } else {
      const before = position;
      put(code, isLow);
      // The part of a code that does not fit in the buffer is lost.
      if (has('full-buffer') && before >> 15 !== position >> 15) {
        position &= ~0x7fff;
        output.fill(0, position >> 3, (position >> 3) + 40);
      }
    }
  }
  const [last, used] = [position >> 3, position & 7];
  if (used && has('no-flush')) return output.subarray(0, last);
  if (used && has('no-shift'))
    output[last] = isLow ? output[last] << (8 - used) : output[last] >> (8 - used);
  if (used && has('last-reversed'))
    output[last] = Number.parseInt(backwards(output[last].toString(2).padStart(8, '0')), 2);
  if (has('junk')) put('1'.repeat(-position & 7), isLow);
  return output.subarray(
    0,
    Math.ceil(position / 8) + Number(has('spare')) + (has('whole-buffer') ? 4096 : 0),
  );
}

/** The format is among the `bugs`, or else it is cs246. */
export function studentFile(input, ...bugs) {
  const has = (bug) => bugs.includes(bug);
  const name = bugs.find((bug) => bug in FORMATS) ?? 'cs246';
  const format = FORMATS[name];
  const text = misread(input, has);
  const counts = new Array(256).fill(0);
  for (const byte of text) counts[byte]++;
  const tree = makeTree(counts, format, has);
  const codes = makeCodes(tree, has);
  const coded = has('no-rewind') ? [] : text;
  const symbols = new Uint16Array(
    coded.length + Number(Boolean(format.hasEof) && !has('no-eof')),
  ).fill(256);
  symbols.set(coded);
  const payloadBits = counts.reduce(
    (sum, count, byte) => sum + count * (codes[byte]?.length ?? 0),
    0,
  );
  const header = makeHeader(name, { counts, tree, size: text.length, payloadBits }, has);
  return pack(header, symbols, codes, Boolean(format.lowFirst), has);
}

/** It leaves the header to the library, and walks the payload's bits itself. */
export function studentOutput(file, ...bugs) {
  const has = (bug) => bugs.includes(bug);
  const huffman = createRequire(import.meta.url)('../..');
  const format = bugs.find((bug) => bug in FORMATS) ?? 'cs246';
  if (has('other-term') && file.readUInt32LE() !== 0xdeadbeef) throw new Error('bad magic number');
  const text = huffman.decompress(
    has('new-term') ? Buffer.concat([Buffer.from('adbbefbe', 'hex'), file.subarray(4)]) : file,
    { format },
  );
  if (has('one-short')) return text.subarray(0, -1);
  if (has('full-buffer')) return text.map((byte, at) => (at % 4096 || !at ? byte : 0));
  const root = huffman.buildTree(huffman.countBytes(text), { format });
  if (!root?.left || !(has('swapped') || has('decodes-padding'))) return misread(text, has);

  const codes = huffman.codeTable(root);
  const bits = Array.from(text, (byte) => codes[byte]).join('');
  const output = [];
  let node = root;
  for (const bit of bits + '0'.repeat(-bits.length & 7)) {
    node = (bit === '0') === has('swapped') ? node.right : node.left;
    if (node.left) continue;
    if (node.ch === 256) break;
    output.push(node.ch);
    node = root;
  }
  return Buffer.from(has('swapped') ? output.slice(0, text.length) : output);
}

if (process.argv[1].endsWith('student.mjs')) {
  const [bugs, mode, input, output] = process.argv.slice(2);
  writeFileSync(
    output,
    (mode === '1' ? studentFile : studentOutput)(readFileSync(input), ...bugs.split(',')),
  );
}
