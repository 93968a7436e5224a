import { existsSync } from 'node:fs';
import { naming } from '../../coding/Fault';
import { countsFileFor } from '../../formats/countsFile';
import { check } from '../../inspect/check/check';
import { checkAlone } from '../../inspect/check/checkAlone';
import type { Diagnosis } from '../../inspect/check/Diagnosis';
import { diagnosisLines } from '../../inspect/check/renderText';
import { asText } from '../../inspect/columns';
import { renderJson } from '../../inspect/json';
import { detectFormat } from '../../library/teaching';
import { nameOf, STDIN } from '../../node/files/paths';
import { readCounts } from '../../node/transfer';
import { FAILURE, UsageError } from '../exitStatus';
import { placeOf } from '../placeOf';
import { print } from '../terminal';
import { type InspectFlags, readWhole, stdoutStyle } from './shared';

export interface CheckFlags extends InspectFlags {
  readonly counts?: string;
}

async function diagnose(
  path: string,
  originalPath: string | undefined,
  flags: CheckFlags,
): Promise<Diagnosis> {
  const file = await readWhole(placeOf(path, STDIN));
  const hasCountsBeside = existsSync(countsFileFor(path));
  // Nothing inside a raw file says that it is one, so go by what is around it.
  const looksRaw =
    flags.counts !== undefined || path.endsWith('.raw') || (hasCountsBeside && !detectFormat(file));
  const format = flags.format ?? (looksRaw ? 'raw' : undefined);
  const readsCounts =
    format === 'raw' &&
    (flags.counts !== undefined || hasCountsBeside || originalPath === undefined);
  const counts = readsCounts
    ? (await readCounts(flags.counts ?? countsFileFor(path))).counts
    : undefined;
  if (originalPath === undefined) return checkAlone(file, format, counts);

  const original = placeOf(originalPath, STDIN);
  try {
    return check(file, await readWhole(original), { format, counts });
  } catch (error) {
    throw naming(nameOf(original), error);
  }
}

export async function checkAction(
  path: string,
  original: string | undefined,
  flags: CheckFlags,
): Promise<void> {
  if (path === '-' && original === '-') throw new UsageError('only one of the files can be stdin');
  if (flags.counts !== undefined && (flags.format ?? 'raw') !== 'raw') {
    throw new UsageError('--counts needs --format raw');
  }
  const diagnosis = await diagnose(path, original, flags);
  if (diagnosis.verdict === 'wrong') process.exitCode = FAILURE;
  print(
    flags.json
      ? renderJson({ file: path, ...diagnosis })
      : asText(diagnosisLines(nameOf(placeOf(path, STDIN)), diagnosis, stdoutStyle())),
  );
}
