import { Decompressor } from '../../codec/Decompressor';
import { detect } from '../../codec/Detector';
import type { Settings } from '../../codec/options';
import { formatOf } from '../../codec/teaching';
import { slices } from '../../coding/Engine';
import { Fault, orFault } from '../../common/Fault';
import { isGzip } from '../../formats/Format';
import { GzipReader } from '../../formats/gzip/GzipReader';
import { Incoming } from '../../formats/gzip/Incoming';
import { portableZlib } from '../../formats/gzip/portableZlib';
import { type Header, isSpeltOut } from '../../formats/Header';
import { asFinding, type Diagnosis, diagnosis } from '../Diagnosis';
import { spareBytes } from '../mistakes/inEnding';
import { UNKNOWN_FORMAT } from './whyWrong';

function checkGzip(file: Uint8Array): Partial<Diagnosis> {
  for (const _ of new GzipReader(new Incoming(file, true), () => {}, portableZlib).read());
  return { findings: ['Its CRC and its size match what it decodes to.'] };
}

function checkCourseFile(file: Uint8Array, header: Header): Partial<Diagnosis> {
  const decompressor = new Decompressor(header, () => {}, { length: file.length });
  for (const slice of slices(file)) decompressor.write(slice);
  // The first call finds any fault. Later ones would only spell out a run of one byte.
  decompressor.end();
  const spare = decompressor.spareBytes;
  if (spare > 1 && !isSpeltOut(header.format))
    return { verdict: 'wrong', causes: [spareBytes(spare)] };
  const findings = [
    header.counts
      ? 'It has the length that its counts call for, and what it decodes to adds up to them.'
      : 'Its header is sound, and its payload decodes to the end.',
    ...(spare > 0 ? ['It has 1 spare byte at the end.'] : []),
    'The format has no checksum, so only the original can show that it is right.',
  ];
  return { findings };
}

/** Whether a file is consistent in itself. */
export function checkAlone(file: Uint8Array, settings: Settings): Diagnosis {
  const named = settings.format;
  let format = named?.name ?? null;
  const details = orFault(() => {
    const detected = detect(file, named, settings);
    format ??= formatOf(detected).name;
    return isGzip(detected) ? checkGzip(file) : checkCourseFile(file, detected);
  });
  if (!(details instanceof Fault)) return diagnosis('consistent', format, details);
  return diagnosis('wrong', format, {
    causes: details.code === 'UNKNOWN_FORMAT' && file.length > 0 ? [UNKNOWN_FORMAT] : [],
    findings: [asFinding(details), 'Give the original too, to find out more.'],
  });
}
