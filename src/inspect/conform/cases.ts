import type { CourseFormat } from '../../formats/Format';
import { planFor } from '../../formats/plan';
import { countBytes } from '../../library/teaching';

export interface Case {
  /** Says what it tests. */
  readonly name: string;
  readonly input: Uint8Array;
}

const WORDS = (
  'the of a and to in tree each code is bit that byte leaf two forest joins smallest until one ' +
  'remains, Frequent letters get short paths; rare ones (like Q, X or Z) wait. Why? Entropy!'
).split(' ');

/** Always the same text, with common and rare words as a book has. */
function prose(length: number): Buffer {
  let seed = 1;
  let text = '';
  while (text.length < length) {
    seed = (seed * 48271) % 2147483647;
    text += WORDS[Math.floor(WORDS.length * (seed / 2147483647) ** 2)] + (seed % 11 ? ' ' : '\n');
  }
  return Buffer.from(text.slice(0, length));
}

/** Each count passes the sum of all but the last before it, so each merge deepens one branch. */
export function deepInput(depth: number): Buffer {
  const counts = [1, 1, 1, 3];
  while (counts.length <= depth) counts.push(counts[counts.length - 1] + counts[counts.length - 2]);
  return Buffer.concat(counts.map((count, index) => Buffer.alloc(count, 65 + index)));
}

/** A short text for each number of bits that the last byte can hold. */
function endings(format: CourseFormat): Case[] {
  const text = prose(1000);
  const found = new Map<number, Case>();
  for (let length = 12; found.size < 8 && length <= text.length; length++) {
    const input = text.subarray(0, length);
    const bits = planFor(format, countBytes(input)).payloadBits % 8 || 8;
    const name = `the last byte holds ${bits} of 8 bits`;
    if (!found.has(bits)) found.set(bits, { name, input });
  }
  return [...found.values()];
}

/** Smallest first, so that the first failure is the easiest to follow by hand. */
export function builtInCases(format: CourseFormat): Case[] {
  const text = (name: string, input: string): Case => ({ name, input: Buffer.from(input) });
  const everyByte = Uint8Array.from({ length: format.alphabet }, (_, byte) => byte);
  return [
    text('empty', ''),
    text('one byte', 'a'),
    text('one distinct byte', 'zzzzzzzzz'),
    text('ties', 'abcdeeffgghhhhiiiijjjjjjjj'),
    text('NULs', '\0one\0\0two\0'),
    text('CRLF', 'first line\r\nsecond line\r\n\r\n'),
    text('a final newline', 'one line\nand its end\n'),
    text('no final newline', 'one line\nand half of'),
    ...endings(format),
    { name: `all ${format.alphabet} bytes`, input: everyByte },
    { name: 'a deep tree', input: deepInput(20) },
    { name: 'a long text', input: prose(300_000) },
  ].sort((a, b) => a.input.length - b.input.length);
}
