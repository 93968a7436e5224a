// What can be said of a wrong file without knowing its cause.

import { Fault } from '../../coding/Fault';
import type { Counts } from '../../coding/frequencies';
import { grouped, hex, plural } from '../../coding/words';
import { quoted } from '../symbols';
import { firstDifference, sameBytes } from './pack';
import { storesTree } from './Recipe';
import type { Subject } from './Subject';

const MOST_LISTED = 12;

function listed(items: readonly string[]): string {
  const more = items.length - MOST_LISTED;
  return items.slice(0, MOST_LISTED).join('; ') + (more > 0 ? `; and ${more} more` : '');
}

function countDifferences(stated: Counts, actual: Counts): string[] {
  return actual.flatMap((count, byte) =>
    count === stated[byte]
      ? []
      : [`${quoted(byte)} (byte ${byte}) has ${grouped(stated[byte])}, not ${grouped(count)}`],
  );
}

/** What is wrong with the header, or undefined if nothing is. */
export function headerFault({
  header,
  counts,
  original,
  missingLeaves,
}: Subject): string | undefined {
  if (header instanceof Fault) return `The header is wrong: the file ${header.problem}.`;
  const wrongCounts = header.counts ? countDifferences(header.counts, counts) : [];
  if (wrongCounts.length > 0) return `The header has wrong counts: ${listed(wrongCounts)}.`;
  if (missingLeaves.length > 0) {
    return `The header's tree has no leaf for ${listed(missingLeaves.map(quoted))}.`;
  }
  if (header.size === Infinity || header.size === original.length) return undefined;
  return `The header gives the size as ${grouped(header.size)}, not ${grouped(original.length)}.`;
}

function payloadLength({ format, payload, plan, reference }: Subject): string {
  const expected = Math.ceil(plan.payloadBits / 8);
  const has = `The payload has ${plural(payload.length, 'byte')}`;
  if (storesTree(format)) {
    const tree = plan === reference ? "the reference's tree" : 'its own tree';
    return payload.length === expected
      ? `${has}, just what ${tree} calls for, so look at how the codes are read off it and packed.`
      : `${has}, but ${tree} calls for ${grouped(expected)}.`;
  }
  if (payload.length === expected) {
    return `${has}, as long as an optimal code's. So the tree is likely a fair one, and the tie-break or the order of children is at fault.`;
  }
  return payload.length > expected
    ? `${has}, but an optimal code takes ${grouped(expected)}. So the tree is not optimal, or extra bits are written: check that each merge takes the two smallest trees.`
    : `${has}, but even an optimal code takes ${grouped(expected)}. So bits are lost, or the codes are not a prefix code: check the code table, then the last write.`;
}

/** The input's characters whose codes have a bit in this byte of the payload. */
function codesAt({ original, plan }: Subject, offset: number): string[] {
  const found: string[] = [];
  let bit = 0;
  for (let index = 0; index < original.length && bit < 8 * offset + 8; index++) {
    const code = plan.codes[original[index]] ?? '';
    bit += code.length;
    if (bit > 8 * offset)
      found.push(`${quoted(original[index])} = ${code} (input offset ${grouped(index)})`);
  }
  if (plan.lastCode && bit < 8 * offset + 8) found.push(`the end marker = ${plan.lastCode}`);
  return found;
}

const inBits = (byte: number): string => `${hex(byte)} (${byte.toString(2).padStart(8, '0')})`;

export function describeDifference(
  actual: Uint8Array,
  expected: Uint8Array,
  shift: number = 0,
): string {
  const offset = firstDifference(actual, expected);
  const found = offset < actual.length ? inBits(actual[offset]) : 'the end of the file';
  const wanted = offset < expected.length ? inBits(expected[offset]) : 'the end of the file';
  return `at offset ${grouped(shift + offset)}: ${found} where ${wanted} belongs`;
}

function firstWrongByte(subject: Subject): string[] {
  const { file, header, headerLength, payload, plan } = subject;
  if (header instanceof Fault) {
    return [`The first byte that differs is ${describeDifference(file, subject.referenceFile)}.`];
  }
  const expected = subject.payloadFor(plan);
  if (sameBytes(payload, expected)) return ['The payload is right.'];
  const offset = firstDifference(payload, expected);
  const codes = offset < expected.length ? codesAt(subject, offset) : [];
  return [
    payloadLength(subject),
    `The first byte of the payload that differs is ${describeDifference(payload, expected, headerLength)}.`,
    ...(codes.length > 0 ? [`The codes that belong there: ${listed(codes)}.`] : []),
  ];
}

export function findings(subject: Subject): string[] {
  const sound = subject.headerLength > 0 ? ['The header is right.'] : [];
  const fault = headerFault(subject);
  return [...(fault ? [fault] : sound), ...firstWrongByte(subject)];
}
