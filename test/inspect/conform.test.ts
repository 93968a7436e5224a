import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { compress } from '../../src';
import { COURSE_FORMATS } from '../../src/formats/list';
import { builtInCases } from '../../src/inspect/conform/cases';
import { COURSE_NAMES, FORMATS, ROOT, STORY } from '../support/samples';
import { expectFailure, expectSuccess, test } from '../support/scratch';

const student = (bugs) => `node '${ROOT}/test/support/student.mjs' ${bugs} 1 {in} {out}`;
const script = (scratch, body) => scratch.write('program', `#!/bin/bash\n${body}\n`, 0o755);

function report(scratch, ...args) {
  const { status, stdout } = scratch.run('conform', '--json', ...args);
  const data = JSON.parse(stdout);
  return { status, ...data, failures: data.results.filter(({ passed }) => !passed) };
}

/** A zombie is dead, though nothing may be there to reap it. */
const survivors = (scratch) =>
  scratch
    .text('pids')
    .trim()
    .split('\n')
    .filter((pid) => /^[^Z]/.test(scratch.exec('ps', ['-o', 'stat=', '-p', pid]).stdout));

test.for(COURSE_NAMES)('the cases for %s end in all eight ways, smallest first', (format) => {
  const cases = builtInCases(COURSE_FORMATS[format]);
  const sizes = cases.map(({ input }) => input.length);
  expect(sizes).toEqual(sizes.toSorted((a, b) => a - b));
  expect(
    new Set(cases.map(({ name }) => name.match(/holds (\d) of 8/)?.[1]).filter(Boolean)).size,
  ).toBe(8);
});

test('we pass with the default commands, and leave nothing behind', ({ scratch }) => {
  scratch.write('$(touch x) é', `${STORY}é`);
  const result = scratch.run('conform', 'huffman', '$(touch x) é');
  expectSuccess(result);
  expect(result.stdout).toMatch(/^ok +compress +empty\n.*\ncs246: 40 passed, 0 failed\n$/s);
  expect(scratch.list()).toEqual(['$(touch x) é']);
});

test.for(FORMATS.slice(1))('we pass in %s', (format, { scratch }) => {
  const commands = [
    '--compress',
    `huffman 1 --format ${format} {in} {out}`,
    '--decompress',
    `huffman 2 --format ${format} {in} {out}`,
  ];
  expect(report(scratch, '--format', format, ...commands)).toMatchObject({ status: 0, passed: 38 });
});

test('programs may use stdin and stdout, or name their own output', ({ scratch }) => {
  expect(
    report(
      scratch,
      '--format',
      'ece368',
      '--compress',
      'huffman huff {in}',
      '--decompress',
      'huffman decode',
    ),
  ).toMatchObject({ status: 0, passed: 38 });
});

test('a bug is diagnosed, its files are kept, and the command repeats it', ({ scratch }) => {
  const { status, failures } = report(scratch, '--compress', student('no-flush'));
  expect(status).toBe(1);
  expect(failures.map((failure) => failure.case)).not.toContain('the last byte holds 8 of 8 bits');
  expect(new Set(failures.map(({ diagnosis }) => diagnosis.causes[0].id))).toEqual(
    new Set(['last-byte-dropped']),
  );
  const [{ folder, command }] = failures;
  expect(
    scratch.shell(
      `rm ${folder}/input.huff; ${command}; huffman check ${folder}/input.huff ${folder}/input`,
    ).stdout,
  ).toContain('The last byte was dropped');
});

test('a bug fails just the case that is named for it, and a spare byte fails none', ({
  scratch,
}) => {
  expect(
    report(scratch, '--compress', student('no-returns,spare')).failures.map(
      (failure) => failure.case,
    ),
  ).toEqual(['CRLF', 'all 128 bytes']);
});

test('a wrong decompressor is told where it goes wrong', ({ scratch }) => {
  script(scratch, 'huffman 2 "$1" | tr -d "\\0" > "$2"');
  const { failures } = report(scratch, '--decompress', './program {in} {out}');
  expect(failures[0]).toMatchObject({
    case: 'NULs',
    problem: expect.stringContaining('at offset 0'),
  });
  expect(scratch.read(`${failures[0].folder.slice(scratch.folder.length)}/input.huff`)).toEqual(
    compress(Buffer.from('\0one\0\0two\0')),
  );
});

test.for([
  ['kill -SEGV $$', 'crashed with SIGSEGV'],
  ['printf "oops\\e[2J" >&2; exit 3', 'exited with status 3.\n      It said: oops\\x1B[2J'],
  [':', 'wrote nothing'],
  ['mkfifo "$3"', 'wrote nothing'],
  ['exec yes', 'flooded its output'],
  ['exec yes > "$3"', 'flooded its output'],
])('a program that runs %j gets a clear line', ([body, line], { scratch }) => {
  script(scratch, body);
  expect(scratch.run('conform', 'program')).toMatchObject({
    status: 1,
    stderr: '',
    stdout: expect.stringContaining(`The program ${line}`),
  });
});

test('a missing program is reported once', ({ scratch }) => {
  expect(report(scratch, './missing')).toMatchObject({
    status: 1,
    skipped: 37,
    failures: [{ problem: expect.stringContaining('not found') }],
  });
});

test('a hang is ended, with all that it started', ({ scratch }) => {
  script(scratch, 'set -m; sleep 100 & echo $! >> pids; echo $$ >> pids; wait');
  const { failures } = report(scratch, 'program', '--timeout', '0.3');
  expect(failures.map(({ problem }) => problem)).toEqual(
    new Array(6).fill('timed out: it was still running after 0.3 s'),
  );
  expect(survivors(scratch)).toEqual([]);
});

test('no child outlives a signal to us', async ({ scratch }) => {
  script(scratch, 'sleep 100 & echo $! > new; echo $$ >> new; mv new pids; wait');
  const child = scratch.start('conform', 'program');
  await vi.waitFor(() => expect(existsSync(scratch.path('pids'))).toBe(true), 20_000);
  child.kill('SIGTERM');
  expect(await once(child, 'exit')).toEqual([null, 'SIGTERM']);
  expect(survivors(scratch)).toEqual([]);
  expect(scratch.list()).toEqual(['pids', 'program']);
});

test.for([
  [[], 'name a program'],
  [['x', '--timeout', 'soon'], '--timeout takes'],
  [['--compress', 'x < {in}'], 'no shell runs it'],
])('%j is bad usage', ([args, cause], { scratch }) => {
  expectFailure(scratch.run('conform', ...args), cause, 2);
});
