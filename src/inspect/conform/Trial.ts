import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  statSync,
  truncateSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { plural, printable } from '../../coding/words';
import { countsFileFor, formatCounts } from '../../formats/countsFile';
import type { FormatName } from '../../formats/names';
import { compress } from '../../library/bytes';
import { countBytes } from '../../library/teaching';
import { check } from '../check/check';
import type { Diagnosis } from '../check/Diagnosis';
import { describeDifference } from '../check/findings';
import { sameBytes } from '../check/pack';
import { type Ending, runProgram, sizeOf } from './runProgram';
import type { Files, Template } from './Template';

export type Direction = 'compress' | 'decompress';

export interface Outcome {
  readonly passed: boolean;
  /** What the program did wrong, as the end of a sentence. */
  readonly problem?: string;
  readonly diagnosis?: Diagnosis;
  /** The last line that it wrote to stderr. */
  readonly said?: string;
}

export interface Conditions {
  readonly format: FormatName | undefined;
  readonly timeoutSeconds: number;
  readonly signal?: AbortSignal;
}

/** Room for bits written as text, and for a good deal of debug output. */
const floodLimit = (inputSize: number): number => Math.min(2 ** 30, 2 ** 24 + 64 * inputSize);
const KEPT_OF_A_FLOOD = 64 * 1024;

const UNSTARTABLE: Readonly<Record<string, string>> = {
  ENOENT: 'it, or the interpreter that it names, was not found',
  EACCES: 'it is not an executable file',
};

/** One run of the student's program on one input, in a folder of its own. */
export class Trial {
  ending: Ending | undefined;
  private readonly files: Files;
  private readonly stdout: string;
  private readonly stderr: string;
  private capturedStdout = false;

  constructor(
    readonly folder: string,
    private readonly direction: Direction,
    private readonly template: Template,
    private readonly original: Uint8Array,
    private readonly conditions: Conditions,
  ) {
    // ECE 368's programs name their own output, by adding these endings.
    const plain = join(folder, 'input');
    const packed = `${plain}.huff`;
    const [from, to] = direction === 'compress' ? [plain, packed] : [packed, `${packed}.unhuff`];
    this.files = { in: from, out: to, counts: countsFileFor(packed) };
    this.stdout = join(folder, 'stdout');
    this.stderr = join(folder, 'stderr');
  }

  get command(): string {
    return this.template.commandLine(this.files, this.capturedStdout);
  }

  async run(): Promise<Outcome> {
    const { files, template, stdout, stderr } = this;
    this.layOutFiles();
    const watched = [files.out, files.counts, stdout, stderr];
    const mostBytes = floodLimit(this.original.length);
    this.ending = await runProgram({
      ...this.conditions,
      program: template.program,
      args: template.argumentsFor(files),
      stdin: template.uses('in') ? undefined : files.in,
      stdout,
      stderr,
      watched,
      mostBytes,
    });
    for (const path of watched) if (sizeOf(path) > mostBytes) truncateSync(path, KEPT_OF_A_FLOOD);
    this.capturedStdout = !template.uses('out') && !existsSync(files.out);
    if (this.capturedStdout) renameSync(stdout, files.out);

    const problem = this.problemWith(this.ending, mostBytes);
    if (!problem) return this.judge(readFileSync(files.out));
    const said = readFileSync(stderr, 'utf8').trim().split('\n').at(-1)?.slice(0, 200);
    return { passed: false, problem, ...(said && { said }) };
  }

  private layOutFiles(): void {
    const { files, original } = this;
    const { format } = this.conditions;
    mkdirSync(this.folder);
    writeFileSync(join(this.folder, 'input'), original);
    if (this.direction === 'compress') return;
    writeFileSync(files.in, compress(original, { format }));
    if (format === 'raw') writeFileSync(files.counts, formatCounts(countBytes(original)));
  }

  private problemWith(ending: Ending, mostBytes: number): string | undefined {
    switch (ending.kind) {
      case 'unstartable': {
        const why = UNSTARTABLE[ending.code ?? ''] ?? ending.code;
        return `could not be started as ${printable(this.template.program)}: ${why}`;
      }
      case 'hung':
        return `timed out: it was still running after ${this.conditions.timeoutSeconds} s`;
      case 'flooded':
        return `flooded its output with more than ${plural(mostBytes, 'byte')}`;
      case 'crashed':
        return `crashed with ${ending.signal}`;
      case 'exited':
        if (ending.status !== 0) return `exited with status ${ending.status}`;
        return statSync(this.files.out, { throwIfNoEntry: false })?.isFile()
          ? undefined
          : 'wrote nothing: there is no output file';
    }
  }

  private judge(output: Buffer): Outcome {
    const { original } = this;
    const empty = output.length === 0 ? 'wrote nothing: its output is empty' : undefined;
    if (this.direction === 'decompress') {
      if (sameBytes(output, original)) return { passed: true };
      const problem =
        `gave ${plural(output.length, 'byte')} for an original of ${original.length}, ` +
        `and they first differ ${describeDifference(output, original)}`;
      return { passed: false, problem: empty ?? problem };
    }
    const diagnosis = check(output, original, { format: this.conditions.format });
    if (diagnosis.verdict !== 'wrong') return { passed: true, diagnosis };
    return { passed: false, problem: empty ?? 'wrote a wrong file', diagnosis };
  }
}
