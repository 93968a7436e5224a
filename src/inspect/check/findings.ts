// What can be said of a file without knowing any cause.

import { codeAll } from '../../codec/Coder';
import { Compressor } from '../../codec/Compressor';
import { type Plan, planFor } from '../../codec/plan';
import { BitWriter } from '../../coding/BitWriter';
import type { Counts } from '../../coding/frequencies';
import { ByteBuffer } from '../../common/ByteBuffer';
import { concat, firstDifference } from '../../common/bytes';
import { Fault, orFault } from '../../common/Fault';
import { grouped, hex, plural } from '../../common/words';
import { described } from '../../formats/described';
import type { CourseFormat } from '../../formats/Format';
import { hasMagic, layoutFor, withMagicOf } from '../../formats/magic';
import { quoted } from '../../formats/symbols';
import { bitsAsText } from '../dump/Part';
import { type Cause, type Comparison, listed } from './Diagnosis';
import { miscounted } from './headerMistakes';
import type { HeaderReading } from './headerReadings';
import { bufferBoundary } from './misreadings';
import type { Submission } from './Submission';

const BYTES_AROUND = 3;
/** A header may be as long as a buffer, so some codes must be right before a buffer is blamed. */
const FEWEST_RIGHT = 200;

export function describeDifference(actual: Uint8Array, expected: Uint8Array): string {
  const offset = firstDifference(actual, expected);
  const [found, wanted] = [actual, expected].map((bytes) =>
    offset < bytes.length ? hex(bytes[offset]) : 'the end of the file',
  );
  return `at offset ${grouped(offset)}: ${found} where ${wanted} belongs`;
}

/** Buffers hold a power of two, and a fault at the end of the first shows within a few bytes. */
export function atBufferEnd(offset: number, of: string): Cause[] {
  const size = 2 ** Math.round(Math.log2(offset));
  return size >= 1024 && offset >= size - 1 && offset <= size + 3
    ? [bufferBoundary(`it first goes wrong at byte ${grouped(size)} of ${of}`)]
    : [];
}

export function wrongCounts(reading: HeaderReading, counts: Counts): string[] {
  const wrong = miscounted(reading, counts).map(
    (byte) =>
      `${quoted(byte)} (byte ${byte}) has ${grouped(reading.counts?.[byte] ?? 0)}, not ${grouped(counts[byte])}`,
  );
  return wrong.length > 0 ? [`The header has wrong counts: ${listed(wrong)}.`] : [];
}

/**
 * The right file that is most like this one: it has the same magic number, mode and stored tree.
 */
export function nearestPlan(
  format: CourseFormat,
  file: Uint8Array,
  counts: Counts,
  reading?: HeaderReading,
): Plan | undefined {
  const { description, name } = format;
  const layout = description && layoutFor(description, file);
  const own =
    layout && hasMagic(layout, file) ? described({ ...withMagicOf(layout, file), name }) : format;
  const plan = orFault(() => planFor(own, counts, reading?.stated.mode, reading?.tree));
  return plan instanceof Fault ? undefined : plan;
}

/** The input's bytes whose codes lie about this bit of the payload. */
function codesAt(
  original: Uint8Array,
  { codes, lastCode }: Plan,
  wrongBit: number,
): { index: number; sentence: string } {
  const lengths = Uint16Array.from({ length: 256 }, (_, byte) => codes[byte]?.length ?? 0);
  let index = 0;
  for (let bit = 0; index < original.length; index++) {
    bit += lengths[original[index]];
    if (bit > wrongBit) break;
  }
  const byte = original[index];
  if (byte !== undefined)
    return {
      index,
      sentence: `It lies in the code of ${quoted(byte)}, ${codes[byte]}, for byte ${grouped(index)} of the input.`,
    };
  return {
    index,
    sentence: `It lies after the last byte's code${lastCode ? `, where the end marker's is ${lastCode}` : ''}.`,
  };
}

function sizeFinding(length: number, plan: Plan): string {
  const right = plan.length;
  if (length === right) return 'The file has the right length.';
  const fact = `The file has ${plural(length, 'byte')}, and should have ${grouped(right)}`;
  if (plan.format.storesTree || Math.abs(length - right) === 1) return `${fact}.`;
  return length > right
    ? `${fact}: either the tree is not optimal, or more than the codes is written.`
    : `${fact}, and no tree gives fewer: either bits are lost, or one code begins another.`;
}

export interface Parting {
  readonly comparison: Comparison;
  readonly findings: string[];
  /** What its place suggests, where nothing better is known. */
  readonly causes: Cause[];
}

/**
 * Where the file and `plan` part ways. `trusted` says that its header, padding and all, is right.
 */
export function parting(
  { file, original }: Submission,
  plan: Plan,
  trusted: boolean,
): Parting | undefined {
  const {
    headerBits,
    format: { bitOrder },
  } = plan;
  const writer = BitWriter.after(file, headerBits, bitOrder);
  const header = trusted
    ? concat(file.subarray(0, headerBits >> 3), Uint8Array.of(writer.partialByte))
    : plan.header;
  const buffer = new ByteBuffer(plan.length);
  codeAll(new Compressor({ ...plan, header }, (bytes) => buffer.append(bytes)), original);
  const right = buffer.view();

  const offset = firstDifference(file, right);
  const from = 8 * Math.max(0, offset - BYTES_AROUND);
  const [yours, ours] = [file, right].map((bytes) =>
    bitsAsText(bytes, bitOrder, from, 8 * (offset + BYTES_AROUND + 1)),
  );
  const wrongBit = from + [...ours, ''].findIndex((bit, index) => bit !== yours[index]);
  if (wrongBit >= headerBits + plan.payloadBits) return undefined;

  const comparison = { from, wrongBit, yours, right: ours };
  const place = `The first wrong bit is at ${wrongBit >> 3}.${wrongBit & 7} (byte.bit)`;
  if (wrongBit < headerBits)
    return { comparison, findings: [`${place}, in the header.`], causes: [] };
  const { index, sentence } = codesAt(original, plan, wrongBit - headerBits);
  const size = sizeFinding(file.length, plan);
  const causes = [
    ...atBufferEnd(offset - (headerBits >> 3), 'the codes'),
    ...atBufferEnd(offset, 'the file'),
    ...atBufferEnd(index, 'the input'),
  ];
  return {
    comparison,
    findings: [`${place}. ${sentence}`, size],
    causes: index < FEWEST_RIGHT ? [] : causes.slice(0, 1),
  };
}
