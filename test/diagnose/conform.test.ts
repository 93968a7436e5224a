import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { expect, vi } from 'vitest';
import { compress } from '../../src';
import { builtInCases } from '../../src/diagnose/program/cases';
import { formatNamed } from '../../src/formats/list';
import { Template } from '../../src/node/running/Template';
import { COURSE_NAMES, ROOT, STORY } from '../support/samples';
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
  const cases = builtInCases(formatNamed(format));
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
  expect(result.stdout).toBe('cs246: 46 passed, 0 failed\n');
  expect(scratch.list()).toEqual(['$(touch x) é']);
});

test.for(['cse13s-w22', 'raw', 'gzip', 'algs4', 'cs106b'])(
  'we pass in %s',
  (format, { scratch }) => {
    const commands = [
      '--compress',
      `huffman 1 --format ${format} {in} {out}`,
      '--decompress',
      `huffman 2 --format ${format} {in} {out}`,
    ];
    expect(report(scratch, '--format', format, ...commands)).toMatchObject({
      status: 0,
      failed: 0,
      skipped: 0,
    });
  },
);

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
  ).toMatchObject({ status: 0, failed: 0, skipped: 0 });
});

test('a bug is diagnosed, its files are kept, and the command repeats it', ({ scratch }) => {
  const { status, problems } = report(scratch, '--compress', student('no-flush'));
  expect([status, problems]).toMatchObject([
    1,
    [{ direction: 'compress', causes: [{ id: 'last-byte-dropped' }] }],
  ]);
  expect(problems[0].cases).not.toContain('the last byte holds 8 of 8 bits');
  const { folder, command } = problems[0].example;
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
    diagnosis: {
      causes: [{ id: 'nuls-dropped' }],
      findings: [expect.stringContaining('at offset 3')],
    },
  });
  expect(scratch.read(`${failures[0].folder.slice(scratch.folder.length)}/input.huff`)).toEqual(
    compress(Buffer.from('one\0two\0\0and three\0')),
  );
});

test('a decompressor that writes nothing is not said to stop a byte short', ({ scratch }) => {
  script(scratch, ': > "$2"');
  const { stdout } = scratch.run('conform', '--decompress', './program {in} {out}');
  expect(stdout).toContain('its output is empty');
  expect(stdout).not.toContain('short.');
});

test.for([
  ['kill -SEGV $$', /crashed with SIGSEGV.*valgrind/s],
  [
    'echo hello; printf "oops\\e[2J" >&2; exit 3',
    /status 3.*stdout: hello\n.*stderr: oops\\x1B\[2J/s,
  ],
  [':', /wrote nothing.*O_CREAT/s],
  ['mkfifo "$3"', /wrote nothing/],
  [': > "$3"; chmod 0 "$3"', /can't be read.*O_CREAT/s],
  ['exec yes', /flooded its output/],
  ['exec yes > "$3"', /flooded its output/],
])('a program that runs %j is told so, once', ([body, line], { scratch }) => {
  script(scratch, body);
  const { status, stdout, stderr } = scratch.run('conform', '--compress', './program 1 {in} {out}');
  expect([status, stderr, stdout]).toEqual([1, '', expect.stringMatching(line)]);
  expect(stdout.match(/^\d+\. /gm)).toEqual(['1. ']);
});

test('a program gets short relative names, or a real pipe', ({ scratch }) => {
  script(
    scratch,
    'if [ $# = 0 ]; then test -p /proc/self/fd/0; else test $(echo $1 | wc -c) -lt 20; fi && exec huffman 1 "$@"',
  );
  for (const command of ['./program', './program {in} {out}'])
    expect(report(scratch, '--compress', command).status).toBe(0);
});

test("a decoder that shares its encoder's mistake is told so", ({ scratch }) => {
  const course = JSON.parse(scratch.run('formats', 'ut314-counts').stdout);
  scratch.write('mine.json', JSON.stringify({ ...course, ties: 'ch' }));
  const [compress, decompress] = [1, 2].map(
    (mode) => `huffman ${mode} --format mine.json {in} {out}`,
  );
  const { problems } = report(
    scratch,
    '--format',
    'ut314-counts',
    '--compress',
    compress,
    '--decompress',
    decompress,
  );
  expect(problems.map(({ causes }) => causes[0]?.id)).toEqual(['tie-break', 'tie-break']);
  expect(JSON.stringify(problems)).not.toContain('O_CREAT');
});

test('with no format named, the program shows which it uses', ({ scratch }) => {
  expect(scratch.run('conform', '--compress', student('duke'))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('uses duke'),
  });
});

test.for([
  ['huffman 1 --format gzip {in} {out}', 'huffman 2 {in} {out}', undefined],
  ['cp {in} {out}', 'cp {in} {out}', 'too large'],
  [`sh -c 'mv $0 side; : > $1' {in} {out}`, 'cp side {out}', 'exited with status 1'],
])('--format any: %s', ([compress, decompress, problem], { scratch }) => {
  const { problems } = report(
    scratch,
    '--format',
    'any',
    '--compress',
    compress,
    '--decompress',
    decompress,
  );
  expect(problems[0]?.example.problem).toEqual(problem && expect.stringContaining(problem));
});

test("a course's pair of programs gets the line that was meant", ({ scratch }) => {
  for (const name of ['encode', 'decode']) scratch.write(name, '#!/bin/sh\nexit 1\n', 0o755);
  const meant =
    "--format cse13s --compress './encode -i {in} -o {out}' --decompress './decode -i {in} -o {out}'";
  expect(scratch.run('conform', './encode', '--format', 'cse13s')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining(meant),
  });
});

test('on Windows a backslash is part of a path', () => {
  expect(Template.parse(String.raw`.\encode.exe -i {in}`, true).program).toBe(
    String.raw`.\encode.exe`,
  );
});

test('a missing program is reported once', ({ scratch }) => {
  expect(report(scratch, './missing')).toMatchObject({
    status: 1,
    skipped: 43,
    failures: [{ problem: expect.stringContaining('not found') }],
  });
});

test('a hang is ended, with all that it started', ({ scratch }) => {
  script(scratch, 'set -m; sleep 100 & echo $! >> $TMPDIR/pids; echo $$ >> $TMPDIR/pids; wait');
  const { failures } = report(scratch, 'program', '--timeout', '0.3');
  expect(failures.map(({ problem }) => problem)).toEqual(
    new Array(6).fill('timed out: it was still running after 0.3 s'),
  );
  expect(survivors(scratch)).toEqual([]);
});

test('no child outlives a signal to us', async ({ scratch }) => {
  script(scratch, 'sleep 100 & echo $! > new; echo $$ >> new; mv new $TMPDIR/pids; wait');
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
