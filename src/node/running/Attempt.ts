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
import { basename, join, resolve } from 'node:path';
import { plural, printable } from '../../common/words';
import type { Direction, Job, Run } from '../../diagnose/program/Program';
import { usualPlace } from '../besideFiles';
import { type Ending, runProgram, unlessGone } from './runProgram';
import { type Files, shellWord, type Template } from './Template';

/** Room for bits written as text, and for a good deal of debug output. */
const floodLimit = (inputSize: number): number => Math.min(2 ** 30, 2 ** 24 + 64 * inputSize);
/** Of a flood, or of what a program prints, so much is kept from each end. */
const KEPT_BYTES = 64 * 1024;

const UNSTARTABLE: Readonly<Record<string, string>> = {
  ENOENT: 'it, or the interpreter that it names, was not found',
  EACCES: 'it is not an executable file',
};
const FIND_THE_LINE =
  'To find the line, build it with `-g -fsanitize=address,undefined` and repeat, or repeat it under valgrind.';
const CREATE_IT =
  'If it calls open(), that needs O_CREAT and a mode: open(name, O_WRONLY | O_CREAT | O_TRUNC, 0644).';

/** Of a regular file, and not of one that a link leads to. */
const sizeOf = (path: string | Buffer): number | undefined =>
  unlessGone(() => {
    const stats = lstatSync(path);
    return stats.isFile() ? stats.size : undefined;
  });

/** One run of the student's program, in a folder of its own. */
export class Attempt {
  isKept = false;
  private readonly files: Files;
  private readonly links = new Set<string>();
  /** Beside the folder, where no name of the program's or the user's can meet them. */
  private readonly stdout: string;
  private readonly stderr: string;
  private capturedStdout = false;

  constructor(
    readonly folder: string,
    private readonly stem: string,
    private readonly direction: Direction,
    private readonly template: Template,
  ) {
    // ECE 368's programs name their own output, by adding these endings.
    const packed = `${stem}.huff`;
    const beside = { counts: usualPlace('counts', packed), side: usualPlace('side', packed) };
    this.files =
      direction === 'compress'
        ? { in: stem, out: packed, ...beside }
        : { in: packed, out: `${packed}.unhuff`, ...beside };
    [this.stdout, this.stderr] = [`${folder}.stdout`, `${folder}.stderr`];
    mkdirSync(folder);
  }

  link(name: string): void {
    unlessGone(() => symlinkSync(resolve(name), join(this.folder, name)));
    this.links.add(name);
  }

  async run(
    { input, side, counts, size, seconds }: Job,
    signal: AbortSignal | undefined,
  ): Promise<Run> {
    const { files, template, folder, stdout, stderr } = this;
    this.put(files.in, input);
    if (side) this.put(files.side, side);
    if (counts) this.put(files.counts, counts);
    const floods = (): (string | Buffer)[] =>
      [stdout, stderr, ...this.ownFiles()].filter((path) => (sizeOf(path) ?? 0) > floodLimit(size));
    const ending = await runProgram({
      program: template.program,
      args: template.argumentsFor(files),
      pipedFile: template.uses('in') ? undefined : files.in,
      isFlooded: () => floods().length > 0,
      timeoutSeconds: seconds,
      folder,
      stdout,
      stderr,
      signal,
    });
    for (const path of floods()) truncateSync(path, KEPT_BYTES);
    if (!template.uses('out') && !existsSync(this.path(files.out))) this.findOutput();
    const printed = { stdout: this.takePrinted(stdout), stderr: this.takePrinted(stderr) };
    const line = template.commandLine(files, this.capturedStdout);
    return {
      ...(this.failure(ending, seconds, floodLimit(size), printed.stderr) ?? this.outputs()),
      ...printed,
      line,
      keep: (original, before) => {
        this.isKept = true;
        if (this.direction === 'decompress') this.put(this.stem, original);
        return {
          folder,
          command: `(cd ${shellWord(folder)} && ${before ? `${before} && ` : ''}${line})`,
        };
      },
    };
  }

  private path(name: string): string {
    return join(this.folder, name);
  }

  /** The program may have left a link under this name. */
  private put(name: string, bytes: Uint8Array): void {
    rmSync(this.path(name), { recursive: true, force: true });
    writeFileSync(this.path(name), bytes, { flag: 'wx' });
  }

  /** Byte for byte: a program that forgets to end a string makes a name that is not UTF-8. */
  private ownFiles(start: string = ''): Buffer[] {
    const names = unlessGone(() => readdirSync(this.folder, 'buffer')) ?? [];
    return names
      .filter((name) => !this.links.has(String(name)) && String(name).startsWith(start))
      .map((name) => Buffer.concat([Buffer.from(`${this.folder}/`), name]));
  }

  /** A program that names its own output goes by its input's name. Any other writes to stdout. */
  private findOutput(): void {
    const given = Object.values(this.files).map((name) => this.path(name));
    const made = this.ownFiles(this.stem).filter((path) => !given.includes(String(path)));
    this.capturedStdout = made.length !== 1;
    unlessGone(() => {
      // Some programs set the mode of whatever stdout is.
      if (this.capturedStdout) chmodSync(this.stdout, 0o644);
      renameSync(this.capturedStdout ? this.stdout : made[0], this.path(this.files.out));
    });
  }

  private takePrinted(path: string): string | undefined {
    const bytes = unlessGone(() => readFileSync(path));
    rmSync(path, { force: true });
    return (
      bytes && `${bytes.subarray(0, KEPT_BYTES)}${bytes.subarray(KEPT_BYTES).subarray(-KEPT_BYTES)}`
    );
  }

  private failure(
    ending: Ending,
    seconds: number,
    mostBytes: number,
    stderr: string = '',
  ): Run | undefined {
    switch (ending.kind) {
      case 'unstartable':
        return {
          ending: ending.kind,
          problem: `could not be started as ${printable(this.template.program)}: ${UNSTARTABLE[ending.code ?? ''] ?? ending.code}`,
        };
      case 'hung':
        return {
          ending: ending.kind,
          problem: `timed out: it was still running after ${Number(seconds.toFixed(1)) || seconds} s`,
          advice:
            'It may be in a loop with no end, or waiting for typing that never comes. If it is only slow, raise --timeout.',
        };
      case 'flooded':
        return {
          problem: `flooded its output with more than ${plural(mostBytes, 'byte')}`,
          advice: 'Look for a loop that never meets its end.',
        };
      case 'crashed':
        return { problem: `crashed with ${ending.signal}`, advice: FIND_THE_LINE };
      case 'exited': {
        // This is what perror prints when open() finds no file to write.
        const mayLackCreate =
          /: No such file or directory$/m.test(stderr) &&
          stderr.includes(this.files.out) &&
          this.direction === 'compress';
        return ending.status === 0
          ? undefined
          : {
              problem: `exited with status ${ending.status}`,
              advice: mayLackCreate ? CREATE_IT : undefined,
            };
      }
    }
  }

  private outputs(): Run {
    const read = (name: string): Uint8Array | undefined =>
      unlessGone(() =>
        statSync(this.path(name)).isFile() ? readFileSync(this.path(name)) : undefined,
      );
    const stats = unlessGone(() => statSync(this.path(this.files.out)));
    const isScript = /^(python|pypy|java$|node$|ruby)/.test(basename(this.template.program));
    const advice = isScript ? undefined : CREATE_IT;
    if (!stats?.isFile()) return { problem: 'wrote nothing: there is no output file', advice };
    // Root could read it anyway, but the student could not.
    const output = stats.mode & 0o400 ? read(this.files.out) : undefined;
    if (!output)
      return { problem: "wrote a file that can't be read, as its mode forbids that", advice };
    return { output, side: read(this.files.side), counts: read(this.files.counts) };
  }
}
