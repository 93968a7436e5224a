import { asBuffer } from '../../coding/ByteBuffer';
import { grouped, hex, plural } from '../../coding/words';
import { sameBytes } from './pack';
import type { Subject } from './Subject';

function headerDifferences({ format, file, plan, reference, headerLength }: Subject): string[] {
  const found: string[] = [];
  if (!sameBytes(plan.header, reference.header)) {
    const [bits, ours] = [plural(plan.payloadBits, 'bit'), grouped(reference.payloadBits)];
    found.push(`It stores another tree, as it may. That takes ${bits} where ours takes ${ours}.`);
  }
  if (sameBytes(plan.header, file.subarray(0, headerLength))) return found;
  return [
    ...found,
    format.name.startsWith('cse13s')
      ? `It has another term's magic number, ${hex(asBuffer(file).readUInt32LE())}.`
      : 'The padding after its tree holds junk, which readers ignore.',
  ];
}

function payloadDifferences(subject: Subject): string[] {
  const expected = subject.payloadFor(subject.plan);
  const { payload } = subject;
  const spare = payload.length - expected.length;
  const last = expected.length - 1;
  if (!sameBytes(payload.subarray(0, Math.max(0, last)), expected.subarray(0, -1))) {
    return ['It uses the other of the two leaves for byte 0.'];
  }
  if (spare < 0) return ["It leaves out the end marker's code, which empty input can do without."];
  const found: string[] = [];
  if (last >= 0 && payload[last] !== expected[last]) {
    found.push('The padding of its last byte holds junk, which readers ignore.');
  }
  if (spare > 0)
    found.push(`It has ${plural(spare, 'spare byte')} at the end, which readers ignore.`);
  return found;
}

/** How a file that decodes to the original departs from the reference. */
export const differences = (subject: Subject): string[] => [
  ...headerDifferences(subject),
  ...payloadDifferences(subject),
];
