// The library must work in unusual environments, such as Jest's sandbox and a worker thread.

import { expect } from 'vitest';
import { ROOT, STORY } from '../support/samples';
import { expectSuccess, test } from '../support/scratch';

test('the library works under Jest with jsdom', ({ scratch }) => {
  scratch.install();
  scratch.write('in', STORY);
  scratch.write('package.json', '{}');
  scratch.write(
    'host.test.js',
    `const huffman = require('huffman');
    const { Readable } = require('node:stream');
    const { buffer } = require('node:stream/consumers');
    const long = Buffer.alloc(3e6, 'abracadabra');

    test.each(['cs246', 'gzip'])('streams in %s', async (format) => {
      const packed = Readable.from([long]).pipe(huffman.createCompressStream({ format }));
      expect((await buffer(packed.pipe(huffman.createDecompressStream()))).equals(long)).toBe(true);
    });
    test('files with a signal', async () => {
      const controller = new AbortController();
      await huffman.compressFile('in', 'out', { signal: controller.signal });
      controller.abort();
      await expect(huffman.compressFile('in', 'out', { signal: controller.signal }))
        .rejects.toMatchObject({ name: 'AbortError' });
    });
    test('huffman/gzip without Web Streams', () => {
      const { gzip, GzipStream } = require('huffman/gzip');
      expect(String(huffman.decompress(gzip('abc')))).toBe('abc');
      expect(() => new GzipStream()).toThrow('needs TransformStream');
    });
    test('the teaching functions', () => {
      expect(huffman.buildTree(huffman.countBytes(Uint8Array.of(1, 2, 2))).frequency).toBe(3);
    });`,
  );
  const jsdom = `${ROOT}/node_modules/jest-environment-jsdom`;
  const flags = ['--env', jsdom, '--transform', '{}', '--no-cache'];
  expect(scratch.exec(`${ROOT}/node_modules/.bin/jest`, flags)).toMatchObject({
    status: 0,
    stderr: expect.stringContaining('5 passed'),
  });
});

test('without WebAssembly, a long message of bytes and a gzip file are the same', ({ scratch }) => {
  scratch.install();
  const program = scratch.write(
    'main.cjs',
    `const { HuffmanCode } = require('huffman');
    const { gzip } = require('huffman/gzip');
    const message = Buffer.alloc(200_000, 'abracadabra, ');
    const code = HuffmanCode.fromData(message);
    const packed = code.encode(message);
    const hash = require('node:crypto').createHash('sha256').update(packed).update(gzip(message));
    console.log(typeof WebAssembly, message.equals(code.decodeBytes(packed)), hash.digest('hex'));`,
  );
  const { stdout } = scratch.exec('node', [program]);
  expect(stdout).toMatch(/^object true /);
  expect(scratch.exec('node', ['--jitless', program]).stdout).toBe(
    stdout.replace('object', 'undefined'),
  );
});

test("a worker that used FIFOs closes no other thread's file when it exits", ({ scratch }) => {
  scratch.install();
  scratch.write('in', STORY);
  scratch.createFifo('link');
  scratch.createFifo('silent');
  const program = scratch.write(
    'main.cjs',
    `const fs = require('node:fs');
    const { isMainThread, parentPort, Worker } = require('node:worker_threads');
    const { compressFile, decompressFile } = require('huffman');
    if (isMainThread) {
      const worker = new Worker(__filename).on('message', () => {
        const descriptors = Array.from({ length: 20 }, () => fs.openSync('in'));
        worker.on('exit', () => descriptors.forEach((fd) => fs.fstatSync(fd))).postMessage('exit');
      });
    } else {
      parentPort.once('message', () => {});
      Promise.all([
        compressFile('in', 'link'),
        decompressFile('link', 'back'),
        compressFile('silent', 'never', { signal: AbortSignal.timeout(50) }).catch(() => {}),
      ]).then(() => parentPort.postMessage('done'));
    }`,
  );
  expectSuccess(scratch.exec('node', [program]));
  expect(scratch.read('back')).toEqual(STORY);
});
