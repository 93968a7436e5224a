// The library's exported names, the codes that it builds, and the codes of its errors.

import { execFileSync } from 'node:child_process';
import { expect, test } from 'vitest';
import {
  createRandom,
  expectRecorded,
  FORMATS,
  fingerprint,
  huffman,
  PACKAGE,
  resultOrErrorCode,
  STORY,
} from './support';

const { buildTree, codeTable, compress, countBytes, decompress, detectFormat, HuffmanCode } =
  huffman;

const PORTABLE_NAMES =
  'BitReader BitWriter HuffmanCode HuffmanError buildTree codeTable compress countBytes decompress detectFormat';
const NODE_NAMES = `${PORTABLE_NAMES} compressFile createCompressStream createDecompressStream decompressFile`;

test.for([
  ['node', 'require', NODE_NAMES],
  ['node', 'import', NODE_NAMES],
  ['browser', 'import', PORTABLE_NAMES],
  ['react-native', 'require', PORTABLE_NAMES],
])('the names exported to %s by %s', ([condition, loader, names]) => {
  const script = `(async () => console.log(Object.keys(await ${loader}('huffman')).join(' ')))()`;
  const output = execFileSync(process.execPath, ['-C', condition, '-e', script], {
    cwd: PACKAGE,
    env: {},
    encoding: 'utf8',
  });
  expect(output.trim().split(' ').sort()).toEqual(names.split(' ').sort());
});

test.for([
  ['node', 'require'],
  ['node', 'import'],
  ['browser', 'import'],
  ['browser', 'require'],
  ['react-native', 'require'],
])(
  'huffman/gzip in %s by %s has its names, and throws the same HuffmanError',
  ([condition, loader]) => {
    const script = `(async () => {
    const [entry, { HuffmanError }] = [await ${loader}('huffman/gzip'), await ${loader}('huffman')];
    try {
      entry.gzip('a', { into: new Uint8Array(1) });
    } catch (error) {
      console.log(Object.keys(entry).sort().join(), error instanceof HuffmanError, error.code);
    }
  })()`;
    const output = execFileSync(process.execPath, ['-C', condition, '-e', script], {
      cwd: PACKAGE,
      env: {},
      encoding: 'utf8',
    });
    expect(output).toBe('GzipStream,gzip true OUTPUT_TOO_LARGE\n');
  },
);

const formatCodes = ({ codes }) =>
  Array.from(codes, ([symbol, code]) => `${JSON.stringify(symbol)}=${code}`).join(' ');

test('the same weights and options build the same HuffmanCode', () => {
  const tables = {
    textbook: { a: 45, b: 13, c: 12, d: 16, e: 9, f: 5 },
    ties: { z: 1, y: 1, x: 2, w: 2, v: 1, u: 4, t: 1 },
    fractions: { a: 0.1, b: 0.2, c: 0.3, d: 0.3, e: 0.1 },
    array: [1, 0, 1, 2, 3, 5, 8, 13, 0, 21],
    'mixed Map': new Map([2, '2', -1.5, '', 'x'].map((symbol) => [symbol, 3])),
    'single symbol': { a: 7 },
  };
  const random = createRandom(1952);
  const randomTables = Array.from({ length: 40 }, () =>
    Array.from({ length: 2 + random(200) }, () => 1 + random(2 ** random(16))),
  );
  const optionSets = [
    {},
    { canonical: true },
    { maxLength: 3 },
    { maxLength: 4, canonical: true },
    { maxLength: 9 },
  ];
  const lines = optionSets.flatMap((options) => {
    const build = (table) =>
      resultOrErrorCode(() => formatCodes(HuffmanCode.fromWeights(table, options)));
    return [
      JSON.stringify(options),
      ...Object.entries(tables).map(([name, table]) => `  ${name}: ${build(table)}`),
      `  random tables: ${fingerprint(randomTables.map(build).join())}`,
      `  fromData: ${formatCodes(HuffmanCode.fromData('mississippi 🙂', options))}`,
      `  fromData of bytes: ${formatCodes(HuffmanCode.fromData(Buffer.from('zebra bar'), options))}`,
    ];
  });
  expectRecorded('huffman-code', [
    ...lines,
    `fromLengths: ${formatCodes(HuffmanCode.fromLengths({ d: 3, c: 1, b: 3, x: 0, a: 4 }))}`,
    `fromCodes: ${formatCodes(HuffmanCode.fromCodes({ b: '10', a: '0' }))}`,
  ]);
});

test('the teaching functions build the same trees', () => {
  const formatTree = ({ ch, frequency, role, left, right }) =>
    left
      ? `${ch}:${frequency}(${formatTree(left)} ${formatTree(right)})`
      : `${ch}:${frequency}${role ? `[${role}]` : ''}`;
  const counts = countBytes(Buffer.from('abracadabra'));
  const lines = FORMATS.map((format) => {
    const result = resultOrErrorCode(() => {
      const tree = buildTree(counts, { format });
      return `${formatTree(tree)} ${codeTable(tree).filter(Boolean)}`;
    });
    return `${format}: ${result}`;
  });
  expectRecorded('trees', lines);
});

test('bad arguments and bad data give the same errors', () => {
  const code = HuffmanCode.fromCodes({ a: '0', b: '10', c: '110' });
  const raw = compress('abc', { format: 'raw' });
  const gzip = compress(STORY, { format: 'gzip' });
  const header = [{ field: 'number', of: 'inputBytes' }, { field: 'tree' }];
  const calls = {
    'compress a number': () => compress(5),
    'unknown format name': () => compress('a', { format: 'zip' }),
    'unknown tie rule': () => compress('a', { format: { ties: 'best', header } }),
    'unknown description key': () => compress('a', { format: { ties: 'ch', header, extra: 1 } }),
    'description with no end': () => compress('a', { format: { ties: 'ch', header: [header[1]] } }),
    'size too large for its field': () => compress(STORY, { format: { ties: 'ch', header } }),
    'compress into too little': () => compress(STORY, { into: new Uint8Array(9) }),
    'compress with wrong counts': () => compress('abd', { format: 'raw', counts: raw.counts }),
    'decompress a string': () => decompress('abc'),
    'decompress plain text': () => decompress(STORY),
    'detect in a string': () => detectFormat('abc'),
    'decompress into too little': () => decompress(gzip, { into: new Uint8Array(9) }),
    'gzip above the limit': () => decompress(gzip, { maxOutputBytes: 9 }),
    'cs246 above the limit': () => decompress(compress(STORY), { maxOutputBytes: 9 }),
    'negative limit': () => decompress(gzip, { maxOutputBytes: -1 }),
    'no counts': () => decompress(raw, { format: 'raw' }),
    'negative weight': () => HuffmanCode.fromWeights({ a: -1, b: 1 }),
    'no weights': () => HuffmanCode.fromWeights({}),
    'over-subscribed lengths': () => HuffmanCode.fromLengths([1, 1, 1]),
    'not a prefix code': () => HuffmanCode.fromCodes({ a: '0', b: '01' }),
    'later version': () => HuffmanCode.fromJSON({ version: 2, codes: [['a', '0']] }),
    'unknown symbol': () => code.encode('abz'),
    'incomplete code': () => code.decodeBits('01'),
    'unused code': () => code.decodeBits('111'),
    'not bits': () => code.decodeBits('012'),
    'no ending': () => code.decode(new Uint8Array(1)),
    'empty message': () => code.decode(new Uint8Array(0)),
    'unknown padding': () => code.encode('a', { padding: 'twos' }),
    'ambiguous padding': () =>
      HuffmanCode.fromCodes({ a: '0', b: '1' }).encode('a', { padding: 'ones' }),
    'strings as bytes': () => code.decodeBytes(code.encode('a')),
    'encode into too little': () => code.encode('abcabcabc', { into: new Uint8Array(1) }),
  };
  const lines = Object.entries(calls).map(([name, call]) => {
    const result = resultOrErrorCode(call);
    return `${name}: ${typeof result === 'string' ? result : 'no error'}`;
  });
  expectRecorded('errors', lines);
});
