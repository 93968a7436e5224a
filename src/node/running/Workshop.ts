import { lstatSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { printable } from '../../common/words';
import type { Direction, Program } from '../../diagnose/program/Program';
import { failureTo } from '../files/FileError';
import { Attempt } from './Attempt';
import { unlessGone } from './runProgram';
import type { Template } from './Template';

/** The folders that a user's programs run in. Only those of runs that are kept outlast it. */
export class Workshop {
  /** The user's folder holds the program's scripts, classes and libraries. Each has the time it last changed. */
  private readonly entries = new Map(
    (unlessGone(() => readdirSync('.')) ?? []).map((name) => [name, changedAt(name)]),
  );
  /**
   * Our files' names all begin with this, and none of the user's do, so we never write through a
   * link. It is short and relative, as programs keep names in small buffers.
   */
  private stem = 'input';
  private readonly root = mkdtempSync(join(tmpdir(), 'huffman-conform-'));
  private readonly attempts: Attempt[] = [];

  constructor(private readonly signal: AbortSignal | undefined) {
    const names = [...this.entries.keys()].map((name) => name.toLowerCase());
    for (let number = 1; names.some((name) => name.startsWith(this.stem)); number++)
      this.stem = `in${number}put`;
  }

  programFor(direction: Direction, template: Template): Program {
    return (job) => {
      const attempt = new Attempt(
        join(this.root, `${this.attempts.length + 1}-${direction}`),
        this.stem,
        direction,
        template,
      );
      this.attempts.push(attempt);
      for (const [name, changed] of this.entries) {
        // A file that has changed since we began is not the program's, but its output.
        if (changedAt(name) === changed || template.mentions(name)) attempt.link(name);
      }
      return attempt.run(job, this.signal);
    };
  }

  close(keepsAny: boolean): void {
    const unwanted = this.attempts.filter(({ isKept }) => !isKept);
    const folders =
      keepsAny && unwanted.length < this.attempts.length
        ? unwanted.map(({ folder }) => folder)
        : [this.root];
    for (const folder of folders) rmSync(folder, { recursive: true, force: true });
  }
}

const changedAt = (name: string): number | undefined =>
  unlessGone(() => {
    const stats = lstatSync(name);
    return stats.isFile() ? stats.mtimeMs : 0;
  });

export async function withWorkshop<Result>(
  signal: AbortSignal | undefined,
  work: (workshop: Workshop) => Promise<Result>,
): Promise<Result> {
  let workshop: Workshop | undefined;
  try {
    workshop = new Workshop(signal);
    const result = await work(workshop);
    workshop.close(true);
    return result;
  } catch (error) {
    workshop?.close(false);
    return failureTo(`keep test files in ${printable(tmpdir())}`)(error);
  }
}
