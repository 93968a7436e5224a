import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compressBytes } from '../../codec/calls';
import { countBytes } from '../../codec/teaching';
import { printable } from '../../common/words';
import { formatCounts } from '../../formats/countsFile';
import { cs246, cs246With256 } from '../../formats/courses/cs246';
import { type Format, isGzip } from '../../formats/Format';
import { defaultFormat } from '../../formats/list';
import { NODE } from '../calls';
import { failureTo } from '../files/FileError';
import { Attempt, COMPRESSED, COUNTS, type Conditions, ORIGINAL } from './Attempt';
import { builtInCases, type Case, prose } from './cases';
import { judgeFile, judgeOutput, judgeSize, sharingMistakes } from './judge';
import { knownTerms, type Term, termShownBy } from './learn';
import { type Problem, problemsAmong } from './problems';
import type { Direction, Outcome, Result } from './Result';
import type { Template } from './Template';

/** After so many time-outs running, the rest would most likely only keep the student waiting. */
const MOST_HANGS = 3;
const SAMPLE: Case = { name: 'a sample', input: prose(600) };

export interface Conformance {
  readonly format: string;
  /** Where the program showed its term's edition or magic number: what it was held to. */
  readonly learnt?: string;
  readonly passed: number;
  readonly failed: number;
  readonly skipped: number;
  readonly problems: readonly Problem[];
  readonly results: readonly Result[];
}

export interface ConformOptions {
  /** "any" holds the program to its own files. With none, its first file shows which is meant. */
  readonly format: Format | 'any' | undefined;
  /** A direction with no command is not tested. */
  readonly commands: ReadonlyMap<Direction, Template>;
  readonly timeoutSeconds: number;
  /** Chooses from the built-in cases, or adds to them. */
  readonly cases: (builtIn: Case[]) => Case[];
  readonly onCase?: (name: string) => void;
  readonly signal?: AbortSignal;
}

class Examination {
  readonly results: Result[] = [];
  private readonly commands: Map<Direction, Template>;
  private readonly hangs = { compress: 0, decompress: 0 };
  private readonly since = Date.now();
  private attempts = 0;

  constructor(
    private readonly root: string,
    private readonly options: ConformOptions,
  ) {
    this.commands = new Map(options.commands);
  }

  /** Asks the compressor first, and failing that tries the decompressor on each known term. */
  async learn(named: Format | undefined): Promise<Term | undefined> {
    const terms = named ? knownTerms(named) : [];
    if (named && terms.length === 0) return undefined;
    const file = await this.quietly('compress', SAMPLE.input);
    const shown = file && termShownBy(file, SAMPLE.input, named);
    if (shown) return shown;
    for (const term of terms) {
      const output = await this.quietly('decompress', compressBytes(NODE, SAMPLE.input, term));
      if (output?.length) return term;
    }
    return undefined;
  }

  /** We read its file, and it reads ours. */
  async testInFormat(test: Case, format: Format): Promise<void> {
    const { input } = test;
    const own = await this.test('compress', test, { [ORIGINAL]: input }, (file) =>
      judgeFile(file, test, format),
    );
    if (!this.commands.has('decompress')) return;
    const file = compressBytes(NODE, input, { format });
    const files = {
      [COMPRESSED]: file,
      ...(format.needs.includes('counts') && { [COUNTS]: formatCounts(countBytes(input)) }),
    };
    await this.test('decompress', test, files, (output) => judgeOutput(output, test, file, format));

    const [written, read] = this.results.slice(-2);
    if (!own || written.passed || read.passed || read.diagnosis?.causes.length) return;
    const output = await this.quietly('decompress', own, test);
    if (output?.equals(input)) this.results.splice(-1, 1, sharingMistakes(read, written, format));
  }

  /** It reads its own file, in a folder where nothing else of the first run is left. */
  async testRoundTrip(test: Case): Promise<void> {
    const file = await this.test('compress', test, { [ORIGINAL]: test.input }, (output) =>
      judgeSize(output, test),
    );
    if (file)
      await this.test('decompress', test, { [COMPRESSED]: file }, (output) =>
        judgeOutput(output, test, file, undefined),
      );
  }

  private begin(direction: Direction): Attempt | undefined {
    const template = this.commands.get(direction);
    return (
      template &&
      new Attempt(join(this.root, `${++this.attempts}-${direction}`), direction, template)
    );
  }

  private conditions({ slowness = 1 }: Case): Conditions {
    const { timeoutSeconds, signal } = this.options;
    return { timeoutSeconds: timeoutSeconds * slowness, since: this.since, signal };
  }

  private async quietly(
    direction: Direction,
    input: Uint8Array,
    test: Case = SAMPLE,
  ): Promise<Buffer | undefined> {
    const attempt = this.begin(direction);
    attempt?.put(direction === 'compress' ? ORIGINAL : COMPRESSED, input);
    const output = await attempt?.run(test.input.length, this.conditions(test));
    attempt?.remove();
    return Buffer.isBuffer(output) ? output : undefined;
  }

  private async test(
    direction: Direction,
    test: Case,
    files: Record<string, Uint8Array | string>,
    judge: (output: Buffer) => Outcome,
  ): Promise<Buffer | undefined> {
    const attempt = this.begin(direction);
    if (!attempt) return undefined;
    for (const [name, bytes] of Object.entries(files)) attempt.put(name, bytes);
    const output = await attempt.run(test.input.length, this.conditions(test));
    const outcome = Buffer.isBuffer(output) ? judge(output) : output;
    if (outcome.passed) attempt.remove();
    else if (direction === 'decompress') attempt.put(ORIGINAL, test.input);
    const kept = outcome.passed
      ? {}
      : { ...attempt.words, folder: attempt.folder, command: attempt.command };
    this.results.push({ case: test.name, direction, ...outcome, ...kept });

    const kind = attempt.ending?.kind;
    this.hangs[direction] = kind === 'hung' ? this.hangs[direction] + 1 : 0;
    if (this.hangs[direction] === MOST_HANGS) this.commands.delete(direction);
    if (kind === 'unstartable') this.commands.clear();
    return Buffer.isBuffer(output) ? output : undefined;
  }
}

async function examine(root: string, options: ConformOptions): Promise<Conformance> {
  const { format: given, commands } = options;
  const examination = new Examination(root, options);
  const term = given === 'any' ? undefined : await examination.learn(given);
  const format = term?.format ?? given ?? cs246;
  // The cases for gzip, or for any format, are those of one that holds all 256 bytes.
  const cases = options.cases(
    builtInCases(format === 'any' || isGzip(format) ? cs246With256 : format),
  );
  for (const test of cases) {
    options.onCase?.(test.name);
    if (format === 'any') await examination.testRoundTrip(test);
    else
      await examination.testInFormat(
        test,
        !given && format === cs246 ? defaultFormat(countBytes(test.input)) : format,
      );
  }
  const { results } = examination;
  const passed = results.filter((result) => result.passed).length;
  return {
    format: format === 'any' ? format : format.name,
    learnt: format === cs246 ? undefined : term?.note,
    passed,
    failed: results.length - passed,
    skipped: cases.length * commands.size - results.length,
    problems: problemsAmong(results),
    results,
  };
}

/** Tests a program both ways. The files of each failure are kept. */
export async function conform(options: ConformOptions): Promise<Conformance> {
  let root: string | undefined;
  try {
    root = mkdtempSync(join(tmpdir(), 'huffman-conform-'));
    const conformance = await examine(root, options);
    if (readdirSync(root).length === 0) rmSync(root, { recursive: true });
    return conformance;
  } catch (error) {
    if (root) rmSync(root, { recursive: true, force: true });
    return failureTo(`keep test files in ${printable(tmpdir())}`)(error);
  }
}
