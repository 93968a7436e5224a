// A file that a release wrote opens in every later one. A folder is named for the release's commit.

import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect } from 'vitest';
import { decompressFile } from '../src';
import { ROOT } from './support/samples';
import { test } from './support/scratch';

const GIVEN = {
  raw: 'raw',
  algs4: 'algs4',
  cs101: JSON.parse(readFileSync(`${ROOT}/fixtures/d8fd579/described.json`, 'utf8')),
};

describe.each([
  ['452cdda', 8],
  ['d8fd579', 9],
])('release %s', (release, files) => {
  const folder = `${ROOT}/fixtures/${release}`;
  const names = readdirSync(folder).flatMap((name) => name.match(/^packed\.([\w-]+)$/)?.[1] ?? []);

  test('there is a file for each of its formats', () => expect(names).toHaveLength(files));

  test.for(names)('%s', async (name, { scratch }) => {
    const options = { format: GIVEN[name] };
    const result = await decompressFile(`${folder}/packed.${name}`, scratch.path('out'), options);
    expect(result.format).toBe(name);
    expect(scratch.read('out')).toEqual(readFileSync(`${folder}/original.txt`));
  });
});
