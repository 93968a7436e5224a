import { existsSync } from 'node:fs';
import { detectFormat } from '../../codec/teaching';
import { aboutFile } from '../../common/Fault';
import { countsFileFor } from '../../formats/countsFile';
import { raw } from '../../formats/courses/raw';
import { check } from '../../inspect/check/check';
import { checkAlone } from '../../inspect/check/checkAlone';
import type { Diagnosis } from '../../inspect/check/Diagnosis';
import { diagnosisLines } from '../../inspect/check/renderText';
import { asText } from '../../inspect/columns';
import { renderJson } from '../../inspect/json';
import { nameOf, STDIN } from '../../node/files/paths';
import { FAILURE, UsageError } from '../exitStatus';
import { fileArgument } from '../fileArgument';
import { print } from '../terminal';
import { type CountsFlag, type InspectFlags, readWhole, settingsFor, stdoutStyle } from './shared';

export type CheckFlags = InspectFlags & CountsFlag;

async function diagnose(
  path: string,
  originalPath: string | undefined,
  flags: CheckFlags,
): Promise<Diagnosis> {
  const file = await readWhole(fileArgument(path, STDIN));
  const looksRaw = existsSync(countsFileFor(path)) && !detectFormat(file);
  const { format, counts } = await settingsFor(
    path,
    { format: looksRaw ? raw : undefined, ...flags },
    originalPath === undefined,
  );
  if (originalPath === undefined) return checkAlone(file, { format, counts });

  const original = fileArgument(originalPath, STDIN);
  try {
    return check(file, await readWhole(original), { format, counts });
  } catch (error) {
    throw aboutFile(nameOf(original), error);
  }
}

export async function checkAction(
  path: string,
  original: string | undefined,
  flags: CheckFlags,
): Promise<void> {
  if (path === '-' && original === '-') throw new UsageError('only one of the files can be stdin');
  const diagnosis = await diagnose(path, original, flags);
  if (diagnosis.verdict === 'wrong') process.exitCode = FAILURE;
  print(
    flags.json
      ? renderJson({ file: path, ...diagnosis })
      : asText(diagnosisLines(nameOf(fileArgument(path, STDIN)), diagnosis, stdoutStyle())),
  );
}
