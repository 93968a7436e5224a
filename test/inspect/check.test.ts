import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { expect } from 'vitest';
import { compress } from '../../src';
import { check } from '../../src/inspect/check/check';
import {
  anyFormatAndInput,
  anyInput,
  COURSE_NAMES,
  changed,
  FORMATS,
  STORY,
} from '../support/samples';
import { expectFailure, test } from '../support/scratch';
import { studentFile } from '../support/student.mjs';

const TEXT = Buffer.from(`${STORY.toString('latin1', 0, 400).replaceAll('\n', '\r\n')}!\n`);
const causeIds = ({ causes }) => causes.map(({ id }) => id).sort();

test('an independent program with no bugs writes the reference', () => {
  fc.assert(
    fc.property(anyInput(2000, 128), (input) => {
      expect(check(studentFile(input), input).verdict).toBe('identical');
    }),
  );
});

test.for([
  ['no-flush', 'last-byte-dropped'],
  ['no-shift', 'last-byte-not-shifted'],
  ['last-reversed', 'last-byte-reversed'],
  ['low-first', 'bit-order'],
  ['swapped', 'left-right-swapped'],
  ['oldest-first', 'tie-break'],
  ['leaves-first', 'tie-break'],
  ['highest-first', 'tie-break'],
  ['big-endian', 'counts-big-endian'],
  ['long-counts', 'counts-8-bytes'],
  ['text-counts', 'counts-as-text'],
  ['text-bits', 'bits-as-text'],
  ['lost-newline', 'final-newline-lost'],
  ['no-returns', 'carriage-returns-dropped'],
  ['no-whitespace', 'whitespace-dropped'],
  ['eof', 'eof-counted'],
  ['last-twice', 'eof-counted'],
  ['256 big-endian', 'counts-big-endian'],
  ['swapped no-flush', 'last-byte-dropped left-right-swapped'],
  ['text-counts text-bits', 'bits-as-text counts-as-text'],
  ['leaves-first oldest-first low-first', 'bit-order tie-break'],
  ['eof big-endian', 'counts-big-endian eof-counted'],
  ['swapped junk spare', 'junk-at-end left-right-swapped'],
  ['no-whitespace swapped low-first', 'bit-order left-right-swapped whitespace-dropped'],
])('%s is diagnosed as %s', ([bugs, ids]) => {
  const diagnosis = check(studentFile(TEXT, ...bugs.split(' ')), TEXT);
  expect([diagnosis.verdict, causeIds(diagnosis).join(' ')]).toEqual(['wrong', ids]);
});

test('a tie-break is named by its rule', () => {
  const rule = (file) => check(file, TEXT).causes[0].mistake;
  expect(rule(studentFile(TEXT, 'oldest-first'))).toMatch(/: the oldest joined node first\.$/);
  expect(rule(studentFile(TEXT, 'leaves-first'))).toMatch(/: leaves first\.$/);
  expect(rule(studentFile(TEXT, 'highest-first'))).toMatch(/: the highest byte first\.$/);
  // cse13s has no tie-break, and forces no leaves on an input that has bytes 0 and 1.
  const input = Buffer.concat([TEXT, Buffer.from([0, 1])]);
  const heapFile = compress(input, { format: 'cse13s' });
  const payload = heapFile.subarray(16 + heapFile.readUInt16LE(6));
  const { causes } = check(Buffer.concat([compress(input).subarray(0, 512), payload]), input);
  expect(causes.map(({ mistake }) => mistake).join()).toMatch(/wrong end.*no tie-break/);
});

test('wrong counts are listed, with a known cause or without', () => {
  expect(check(studentFile(TEXT, 'lost-newline'), TEXT).findings[0]).toContain(
    '\\n (byte 10) has 5, not 6',
  );
  const unknown = check(studentFile(TEXT, 'lower-case'), TEXT);
  expect(unknown.causes).toEqual([]);
  expect(unknown.findings[0]).toContain("'E' (byte 69) has 0, not 2");
});

test('with no known cause it names none, and says what it knows', () => {
  const input = Buffer.from('abracadabra');
  const { causes, findings } = check(changed(compress(input), 513, 0x8c), input);
  expect(causes).toEqual([]);
  expect(findings.join('\n')).toMatch(
    /header is right.*as long as an optimal code's.*offset 513: 0x8C .* 0x8D .*'c' = 1100 \(input offset 4\); 'a' = 0 .*'d' = 1101/s,
  );
  expect(check(studentFile(TEXT, 'unsorted'), TEXT).findings[1]).toContain(
    'the tree is not optimal',
  );
});

test.for(COURSE_NAMES)('a dropped last byte is found in %s', (format) => {
  const file = compress(TEXT, { format });
  expect(check(file, TEXT, { format }).verdict).toBe('identical');
  expect(causeIds(check(file.subarray(0, -1), TEXT, { format }))).toEqual(['last-byte-dropped']);
});

test.for([
  [studentFile(TEXT, 'junk'), 'padding of its last byte'],
  [studentFile(TEXT, 'spare'), '1 spare byte'],
  [changed(compress(TEXT, { format: 'cse13s' }), 0, [0x0d, 0xd0]), '0xBEEFD00D'],
  [gzipSync(TEXT), 'other blocks'],
])('valid but different, case %#', ([file, how]) => {
  expect(check(file, TEXT)).toMatchObject({
    verdict: 'valid',
    findings: [expect.stringContaining(how)],
  });
});

test('another tree is valid, and another format is not the one asked for', () => {
  expect(check(compress(TEXT, { format: 'cse13s-w22' }), TEXT, { format: 'cse13s' })).toMatchObject(
    { verdict: 'valid', findings: [expect.stringContaining('another tree')] },
  );
  expect(check(studentFile(TEXT, '256'), TEXT, { format: 'cs246' })).toMatchObject({
    verdict: 'wrong',
    findings: [expect.stringContaining('--format cs246-256')],
  });
});

test('any cut or changed file gets a verdict with something to go on', () => {
  fc.assert(
    fc.property(
      anyFormatAndInput(39, FORMATS),
      fc.nat(),
      fc.nat(255),
      fc.boolean(),
      fc.boolean(),
      ([format, input], place, value, isCut, isNamed) => {
        const good = compress(input, { format });
        fc.pre(good.length > 0);
        const file = isCut
          ? good.subarray(0, place % good.length)
          : changed(good, place % good.length, value);
        const { verdict, causes, findings } = check(file, input, isNamed ? { format } : {});
        expect(verdict === 'identical' || causes.length + findings.length > 0).toBe(true);
      },
    ),
    { numRuns: 300 },
  );
});

test('the command gives its verdict as an exit status, as text and as JSON', ({ scratch }) => {
  scratch.write('in', TEXT);
  scratch.write('good', studentFile(TEXT));
  scratch.write('bad', studentFile(TEXT, 'no-flush'));
  expect(scratch.run('check', 'good', 'in')).toMatchObject({
    status: 0,
    stdout: 'good: identical to the cs246 reference\n',
  });
  expect(scratch.run('check', 'bad', 'in')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/dropped\.\n +Fix: /),
  });
  expect(causeIds(JSON.parse(scratch.run('check', '--json', 'bad', 'in').stdout))).toEqual([
    'last-byte-dropped',
  ]);
  expect(scratch.run('check', 'good')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('consistent'),
  });
  expect(scratch.run('check', 'bad')).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('cut short'),
  });
  expectFailure(scratch.run('check', 'good', 'missing'), "can't read missing");
  expect(
    scratch.shell('huffman 1 --format raw in r; huffman check r; huffman check r in').stdout,
  ).toMatch(/consistent in itself, as raw.*identical to the raw/s);
});
