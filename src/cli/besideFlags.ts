// --counts and --side, which every command that touches a compressed file takes.

import type { Command } from 'commander';
import type { Format, Need } from '../formats/Format';
import { FORMATS } from '../formats/list';
import type { BesideFiles } from '../node/besideFiles';
import { nameOf, type PathOrFd } from '../node/files/paths';
import { UsageError } from './exitStatus';

export interface BesideFlags {
  readonly format?: Format;
  readonly counts?: string;
  readonly side?: string;
}

const NEEDS: readonly Need[] = ['counts', 'side'];

export const withBesideFlags = (command: Command): Command =>
  command
    .option(
      '--counts <file>',
      "for a format that stores no tree (default: the compressed file's name + .counts)",
    )
    .option(
      '--side <file>',
      "a format's second file (default: the compressed file's name + .side)",
    );

/** Refuses a flag that the format has no use for, and a missing one that has no default. */
export function besideFilesFrom(
  flags: BesideFlags,
  compressed: PathOrFd,
  needs: readonly Need[] = flags.format?.needs ?? [],
): BesideFiles {
  const { format, counts, side } = flags;
  for (const need of NEEDS) {
    if (flags[need] !== undefined && !format?.needs.includes(need)) {
      const names = FORMATS.filter((each) => each.needs.includes(need)).map(({ name }) => name);
      throw new UsageError(
        `--${need} needs --format ${names.join(', ')}, or a description like theirs`,
      );
    }
    if (flags[need] === undefined && needs.includes(need) && typeof compressed === 'number') {
      throw new UsageError(
        `--format ${format?.name} needs --${need} FILE when it uses ${nameOf(compressed)}`,
      );
    }
  }
  return { counts, side };
}
