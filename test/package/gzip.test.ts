// The entry huffman/gzip, in Node and in Chromium.

import { once } from 'node:events';
import { createServer } from 'node:http';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { expect, onTestFinished } from 'vitest';
import { compress } from '../../src';
import { GzipStream, gzip } from '../../src/gzip';
import { browser, describePage } from '../page/support';
import { anyChunkSizes, anyInput, repeatStory, STORY, splitIntoChunks } from '../support/samples';
import { expectSameBytes, expectSuccess, test } from '../support/scratch';

const compressChunks = (chunks) =>
  buffer(ReadableStream.from(chunks).pipeThrough(new GzipStream()));

test('gzip and GzipStream write the same bytes as compress, however the input is divided', async () => {
  await fc.assert(
    fc.asyncProperty(anyInput(1_200_000), anyChunkSizes, async (input, sizes) => {
      const file = compress(input, { format: 'gzip' });
      expectSameBytes(gunzipSync(file), input);
      expectSameBytes(gzip(input), file);
      expectSameBytes(gzip(input, { into: new Uint8Array(file.length + 1) }), file);
      const chunks = splitIntoChunks(input, sizes);
      // Two streams run at once, so they take turns with the kernel.
      const [ours] = await Promise.all([
        compressChunks(chunks),
        compressChunks(chunks.toReversed()),
      ]);
      expectSameBytes(ours, file);
    }),
    { numRuns: 12 },
  );
  expectSameBytes(await compressChunks([]), gzip(''));
});

test('invalid arguments are refused', async () => {
  const input = Buffer.from(STORY);
  expect(() => gzip(input, { into: input })).toThrow('must not overlap');
  expect(() => gzip([1])).toThrow(TypeError);
  await expect(compressChunks(['text'])).rejects.toThrow('must be a Uint8Array');
});

test("only another program's gzip file makes the library or the command load zlib", ({
  scratch,
}) => {
  const huffman = scratch.install();
  scratch.write('in', STORY);
  const probe = scratch.write(
    'probe.cjs',
    "process.on('exit', () => console.log(process.moduleLoadList.includes('NativeModule zlib')));",
  );
  const loadsZlib = (...args) => {
    const result = scratch.exec('node', ['--require', probe, ...args]);
    expectSuccess(result);
    return JSON.parse(result.stdout);
  };
  expect(loadsZlib(scratch.write('use.cjs', "require('huffman/gzip').gzip('a');"))).toBe(false);
  expect(loadsZlib(huffman, '1', '--format', 'gzip', 'in', 'out')).toBe(false);
  expect(loadsZlib(huffman, '2', 'out', 'back')).toBe(false);
  const program = "require('huffman').compress('a', { format: 'gzip' });";
  expect(loadsZlib(scratch.write('main.cjs', program))).toBe(false);
  expect(loadsZlib(huffman, '2', scratch.write('theirs', gzipSync(STORY)), 'back')).toBe(true);
});

describePage('huffman/gzip in Chromium', () => {
  test('DecompressionStream and fetch return all that GzipStream compressed', async ({
    scratch,
  }) => {
    scratch.install();
    const text = repeatStory(3_000_000).toString();
    // The server sends back whatever is posted to it, marked as gzip.
    const server = createServer(async (request, response) => {
      if (request.method !== 'POST') return response.end(request.url === '/text' ? text : 'A page');
      const body = await buffer(request);
      return response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(body);
    }).listen(0, '127.0.0.1');
    await once(server, 'listening');
    const page = await browser.newPage();
    onTestFinished(() => Promise.all([page.close(), server.close()]));

    const contents = `
      import { GzipStream } from 'huffman/gzip';
      const readText = (body) => new Response(body).text();
      globalThis.result = (async () => {
        const file = await new Response((await fetch('/text')).body.pipeThrough(new GzipStream())).blob();
        return [
          await readText(file.stream().pipeThrough(new DecompressionStream('gzip'))),
          await readText((await fetch('/', { method: 'POST', body: file })).body),
        ];
      })();`;
    const stdin = { contents, resolveDir: scratch.folder };
    await page.goto(`http://127.0.0.1:${server.address().port}/`);
    await page.evaluate(buildSync({ stdin, bundle: true, write: false }).outputFiles[0].text);
    const results = await page.evaluate('result');
    expect(results.map((result) => result === text)).toEqual([true, true]);
  });
});
