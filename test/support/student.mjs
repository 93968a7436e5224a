// A CS 246 compressor as a student might write it, sharing no code with ours. Each bug can be
// switched on. As a program: student.mjs BUG[,BUG…] 1 IN OUT

import { readFileSync, writeFileSync } from 'node:fs';

function readInput(input, has) {
  let text = input.toString('latin1');
  if (has('lost-newline')) text = text.replace(/\n$/, '');
  if (has('no-returns')) text = text.replaceAll('\r', '');
  if (has('no-whitespace')) text = text.replace(/\s/g, '');
  if (has('eof')) text += '\x7f';
  if (has('last-twice')) text += text.slice(-1);
  if (has('lower-case')) text = text.toLowerCase();
  return [...Buffer.from(text, 'latin1')];
}

function makeCodes(counts, has) {
  const rank = ({ ch }) => {
    if (ch >= 0) return has('highest-first') ? 200 - ch : ch;
    return (has('leaves-first') ? 1000 : -1000) + (has('oldest-first') ? -ch : ch);
  };
  const forest = counts.map((count, ch) => ({ count, ch })).filter(({ count }) => count > 0);
  for (let ch = -1; forest.length > 1; ch--) {
    if (!has('unsorted')) forest.sort((a, b) => a.count - b.count || rank(a) - rank(b));
    const children = forest.splice(0, 2);
    if (has('swapped')) children.reverse();
    forest.push({ count: children[0].count + children[1].count, ch, children });
  }
  const codes = [];
  const walk = (node, code) => {
    if (!node.children) codes[node.ch] = code;
    for (const [bit, child] of (node.children ?? []).entries()) walk(child, code + bit);
  };
  if (forest.length > 0) walk(forest[0], '');
  return codes;
}

function makeHeader(counts, has) {
  if (has('text-counts')) return Buffer.from(`${counts.join(' ')}\n`);
  const width = has('long-counts') ? 8 : 4;
  const fields = counts.map((count) => {
    const field = Buffer.alloc(width);
    field.writeUInt32LE(count);
    return has('big-endian') ? field.reverse() : field;
  });
  return Buffer.concat(fields);
}

function makePayload(bits, has) {
  if (has('text-bits')) return Buffer.from(bits);
  const backwards = (text) => [...text].reverse().join('');
  const bytes = (bits.match(/.{1,8}/g) ?? []).flatMap((group) => {
    if (group.length < 8 && has('no-flush')) return [];
    let byte = group.padEnd(8, has('junk') ? '1' : '0');
    if (group.length < 8 && has('no-shift')) byte = group.padStart(8, '0');
    if (has('low-first') || (group.length < 8 && has('last-reversed'))) byte = backwards(byte);
    return [Number.parseInt(byte, 2)];
  });
  return Buffer.from(has('spare') ? [...bytes, 0] : bytes);
}

export function studentFile(input, ...bugs) {
  const has = (bug) => bugs.includes(bug);
  const bytes = readInput(input, has);
  const counts = new Array(has('256') ? 256 : 128).fill(0);
  for (const byte of bytes) counts[byte]++;
  const codes = makeCodes(counts, has);
  const bits = bytes.map((byte) => codes[byte]).join('');
  return Buffer.concat([makeHeader(counts, has), makePayload(bits, has)]);
}

if (process.argv[1].endsWith('student.mjs')) {
  const [bugs, , input, output] = process.argv.slice(2);
  writeFileSync(output, studentFile(readFileSync(input), ...bugs.split(',')));
}
