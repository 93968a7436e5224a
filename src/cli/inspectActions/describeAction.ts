import { existsSync, statSync } from 'node:fs';
import { describeFiles, describeProgram } from '../../diagnose/describe/describe';
import type { Sample } from '../../diagnose/describe/Sample';
import type { Program } from '../../diagnose/program/Program';
import { renderDescription } from '../../formats/descriptionFile';
import { usualPlace } from '../../node/besideFiles';
import { nameOf } from '../../node/files/paths';
import { FAILURE, UsageError } from '../exitStatus';
import { print, tell } from '../terminal';
import { secondsFrom, templateFrom, withPrograms } from './programArguments';
import { readWhole } from './shared';

export interface DescribeFlags {
  readonly compress?: string;
  readonly timeout: string;
}

async function samplesIn(files: readonly string[]): Promise<Sample[]> {
  if (files.length === 0 || files.length % 2 === 1) {
    throw new UsageError(
      'give each compressed file and then its original, or a program with --compress',
    );
  }
  const samples: Sample[] = [];
  for (let at = 0; at < files.length; at += 2) {
    const [name, original] = files.slice(at);
    const side = existsSync(usualPlace('side', name))
      ? await readWhole(usualPlace('side', name))
      : undefined;
    samples.push({
      name: nameOf(name),
      file: await readWhole(name),
      input: await readWhole(original),
      side,
      mode: statSync(original).mode,
    });
  }
  return samples;
}

export async function describeAction(
  files: string[],
  { compress, timeout }: DescribeFlags,
): Promise<void> {
  if (compress !== undefined && files.length > 0)
    throw new UsageError('give samples or --compress, not both');
  const seconds = secondsFrom(timeout);
  const found =
    compress === undefined
      ? describeFiles(await samplesIn(files))
      : await withPrograms(
          { compress: templateFrom(compress, '--compress') },
          (programs, onProgress) =>
            describeProgram(programs.compress as Program, seconds, onProgress),
        );
  for (const note of found.notes) tell(note);
  if (found.description) print(renderDescription(found.description));
  else process.exitCode = FAILURE;
}
