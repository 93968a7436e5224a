import {
  chmodSync,
  existsSync,
  lstatSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  symlinkSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { plural, printable } from '../../common/words';
import { usualPlace } from '../besideFiles';
import type { Direction, Outcome } from './Result';
import { type Ending, runProgram, sizeOf, unlessGone } from './runProgram';
import type { Files, Template } from './Template';

/** Room for bits written as text, and for a good deal of debug output. */
const floodLimit = (inputSize: number): number => Math.min(2 ** 30, 2 ** 24 + 64 * inputSize);
const KEPT_OF_A_FLOOD = 64 * 1024;
const LINES_SHOWN = 5;
/** From a folder with more entries, only those that the command names are linked. */
const MOST_LINKS = 500;

const UNSTARTABLE: Readonly<Record<string, string>> = {
  ENOENT: 'it, or the interpreter that it names, was not found',
  EACCES: 'it is not an executable file',
};
const FIND_THE_LINE =
  'To find the line, build it with `-g -fsanitize=address,undefined` and repeat, or repeat it under valgrind.';
const CREATE_IT =
  'If it calls open(), that needs O_CREAT and a mode: open(name, O_WRONLY | O_CREAT | O_TRUNC, 0644).';

// ECE 368's programs name their own output, by adding these endings. Names are short and relative,
// as programs keep them in small buffers.
export const ORIGINAL = 'input';
export const COMPRESSED = `${ORIGINAL}.huff`;
export const COUNTS = usualPlace('counts', COMPRESSED);
const FILES: Readonly<Record<Direction, Files>> = {
  compress: { in: ORIGINAL, out: COMPRESSED, counts: COUNTS },
  decompress: { in: COMPRESSED, out: `${COMPRESSED}.unhuff`, counts: COUNTS },
};

export interface Conditions {
  readonly timeoutSeconds: number;
  /**
   * When testing began. A file that has changed since then is not the program's, but its output.
   */
  readonly since: number;
  readonly signal?: AbortSignal;
}

/** One run of the student's program, in a folder of its own. */
export class Attempt {
  ending: Ending | undefined;
  private readonly files: Files;
  private capturedStdout = false;

  constructor(
    readonly folder: string,
    direction: Direction,
    private readonly template: Template,
  ) {
    this.files = FILES[direction];
    mkdirSync(folder);
  }

  get command(): string {
    return this.template.commandLine(this.folder, this.files, this.capturedStdout);
  }

  put(name: string, bytes: Uint8Array | string): void {
    writeFileSync(this.path(name), bytes);
  }

  remove(): void {
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Gives the program's output, or else what went wrong. */
  async run(inputSize: number, conditions: Conditions): Promise<Buffer | Outcome> {
    const { files, template, folder } = this;
    this.linkProgram(conditions.since);
    const before = this.names();
    const [out, stdout, stderr] = [files.out, 'stdout', 'stderr'].map((name) => this.path(name));
    const watched = [out, this.path(files.counts), stdout, stderr];
    const mostBytes = floodLimit(inputSize);
    const pipedFile = template.uses('in') ? undefined : files.in;
    this.ending = await runProgram({
      ...conditions,
      program: template.program,
      args: template.argumentsFor(files),
      folder,
      pipedFile,
      stdout,
      stderr,
      watched,
      mostBytes,
    });
    for (const path of watched) if (sizeOf(path) > mostBytes) truncateSync(path, KEPT_OF_A_FLOOD);
    if (!template.uses('out') && !existsSync(out)) this.findOutput(before);
    return this.problemWith(this.ending, mostBytes, conditions) ?? this.output(out);
  }

  /** The last lines of what it printed. */
  get words(): Pick<Outcome, 'said' | 'stdout' | 'stderr'> {
    const [stdout, stderr] = ['stdout', 'stderr'].map((name) => {
      const bytes = unlessGone(() => readFileSync(this.path(name)));
      const lines = bytes?.subarray(-4096).toString().trim().split(/\r?\n/).slice(-LINES_SHOWN);
      return lines?.map((line) => line.slice(0, 200)).join('\n') || undefined;
    });
    return { said: stderr?.split('\n').at(-1), stdout, stderr };
  }

  private path(name: string): string {
    return join(this.folder, name);
  }

  /** A program that names its own output goes by its input's name. Any other writes to stdout. */
  private findOutput(before: readonly string[]): void {
    const made = this.names().filter(
      (name) => name.startsWith(ORIGINAL) && name !== COUNTS && !before.includes(name),
    );
    this.capturedStdout = made.length !== 1;
    const found = Buffer.concat([
      Buffer.from(`${this.folder}/`),
      Buffer.from(this.capturedStdout ? 'stdout' : made[0], 'latin1'),
    ]);
    unlessGone(() => {
      // Some programs set the mode of whatever stdout is.
      if (this.capturedStdout) chmodSync(found, 0o644);
      renameSync(found, this.path(this.files.out));
    });
  }

  /** Byte for byte: a program that forgets to end a string makes a name that is not UTF-8. */
  private names(): string[] {
    return unlessGone(() => readdirSync(this.folder, 'latin1')) ?? [];
  }

  /** The user's folder holds the program's scripts, classes and libraries. */
  private linkProgram(since: number): void {
    const names = unlessGone(() => readdirSync('.')) ?? [];
    for (const name of names.length > MOST_LINKS
      ? names.filter((each) => this.template.mentions(each))
      : names) {
      if (/^(input(\..*)?|stdout|stderr)$/.test(name) && !this.template.mentions(name)) continue;
      unlessGone(() => {
        const stats = lstatSync(name);
        if (!stats.isFile() || stats.mtimeMs <= since || this.template.mentions(name))
          symlinkSync(resolve(name), this.path(name));
      });
    }
  }

  private problemWith(
    ending: Ending,
    mostBytes: number,
    { timeoutSeconds }: Conditions,
  ): Outcome | undefined {
    const failure = (problem: string, advice?: string): Outcome => ({
      passed: false,
      problem,
      advice,
    });
    const noOutput = existsSync(this.path(this.files.out))
      ? undefined
      : `It made no output file. ${CREATE_IT}`;
    switch (ending.kind) {
      case 'unstartable':
        return failure(
          `could not be started as ${printable(this.template.program)}: ${UNSTARTABLE[ending.code ?? ''] ?? ending.code}`,
        );
      case 'hung':
        return failure(
          `timed out: it was still running after ${timeoutSeconds} s`,
          noOutput ?? 'If it is only slow, raise --timeout.',
        );
      case 'flooded':
        return failure(
          `flooded its output with more than ${plural(mostBytes, 'byte')}`,
          'Look for a loop that never meets its end.',
        );
      case 'crashed':
        return failure(`crashed with ${ending.signal}`, FIND_THE_LINE);
      case 'exited':
        return ending.status === 0
          ? undefined
          : failure(`exited with status ${ending.status}`, noOutput);
    }
  }

  private output(path: string): Buffer | Outcome {
    const stats = unlessGone(() => statSync(path));
    if (!stats?.isFile())
      return {
        passed: false,
        problem: 'wrote nothing: there is no output file',
        advice: CREATE_IT,
      };
    // Root could read it anyway, but the student could not.
    const bytes = stats.mode & 0o400 ? unlessGone(() => readFileSync(path)) : undefined;
    return (
      bytes ?? {
        passed: false,
        problem: "wrote a file that can't be read, as its mode forbids that",
        advice: CREATE_IT,
      }
    );
  }
}
