// A file that a release wrote opens in every later one. A folder is named for the release's commit.

import { readdirSync, readFileSync } from 'node:fs';
import { expect } from 'vitest';
import { decompressFile } from '../src';
import { ROOT } from './support/samples';
import { test } from './support/scratch';

const FOLDER = `${ROOT}/fixtures/452cdda`;
const formats = readdirSync(FOLDER).flatMap((name) => name.match(/^packed\.([\w-]+)$/)?.[1] ?? []);

test('there is a file for each format of the release', () => expect(formats).toHaveLength(8));

test.for(formats)('%s', async (format, { scratch }) => {
  const options = format === 'raw' ? { format } : {};
  const result = await decompressFile(`${FOLDER}/packed.${format}`, scratch.path('out'), options);
  expect(result.format).toBe(format);
  expect(scratch.read('out')).toEqual(readFileSync(`${FOLDER}/original.txt`));
});
