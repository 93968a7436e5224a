import { slices } from '../../coding/Engine';
import type { Counts } from '../../coding/frequencies';
import { HuffmanError } from '../../coding/HuffmanError';
import { plural } from '../../coding/words';
import { Decompressor } from '../../formats/Decompressor';
import { detect } from '../../formats/Detector';
import { gunzipChunks } from '../../formats/gzip/gunzip';
import { readerFor } from '../../formats/list';
import type { FormatName } from '../../formats/names';
import type { Reading } from '../../formats/Reading';
import { asFinding, type Diagnosis, diagnosis } from './Diagnosis';

async function gzipFindings(file: Uint8Array): Promise<string[]> {
  const chunks = async function* (): AsyncGenerator<Uint8Array> {
    yield file;
  };
  await gunzipChunks(
    chunks(),
    () => {},
    async () => {},
  );
  return ['Its CRC and its size match what it decodes to.'];
}

function courseFindings(file: Uint8Array, reading: Reading): string[] {
  const decompressor = new Decompressor(reading, () => {}, { length: file.length });
  for (const slice of slices(file)) decompressor.write(slice);
  // The first call finds any fault. Later ones would only spell out a run of one byte.
  decompressor.end();
  const { spareBytes } = decompressor;
  return [
    reading.header.counts
      ? 'It has the length that its counts call for, and what it decodes to adds up to them.'
      : 'Its header is sound, and its payload decodes to the end.',
    ...(spareBytes > 0 ? [`It has ${plural(spareBytes, 'spare byte')} at the end.`] : []),
    'The format has no checksum, so only the original can show that it is right.',
  ];
}

/** Whether a file is consistent in itself. */
export async function checkAlone(
  file: Uint8Array,
  named?: FormatName,
  counts?: Counts,
): Promise<Diagnosis> {
  let format = named ?? null;
  try {
    const verdict = named === 'gzip' ? named : detect(file, readerFor(named, counts));
    format ??= verdict === 'gzip' ? verdict : verdict.name;
    const findings = verdict === 'gzip' ? await gzipFindings(file) : courseFindings(file, verdict);
    return diagnosis('consistent', format, findings);
  } catch (error) {
    if (!(error instanceof HuffmanError)) throw error;
    return diagnosis('wrong', format, [
      asFinding(error),
      'Give the original too, to find out why.',
    ]);
  }
}
