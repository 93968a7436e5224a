// Smoke tests of the web page and the browser library in Firefox and WebKit.

import { readFileSync } from 'node:fs';
import { beforeEach, describe, expect } from 'vitest';
import * as nodeLibrary from '../../src';
import { IS_LONG_RUN, ROOT, STORY } from '../support/samples';
import { test } from '../support/scratch';
import { BROWSERS, runInBrowser } from './runInBrowser';

// The next three functions are sent to the browser as text, so they can use no outer variable.

/** Reads the page as its link opened it, types `newText`, and reads it again. */
async function usePage(newText) {
  const findBox = () => document.querySelector('textarea');
  // biome-ignore lint/performance/useDomNodeTextContent: only visible text should count
  const findAverage = () => document.body.innerText.match(/average length\s*([\d.]+)/i)?.[1];
  async function readPage(oldAverage) {
    for (let tries = 0; tries < 200; tries++) {
      await new Promise((resolve) => setTimeout(resolve, 100));
      if (findAverage() && findAverage() !== oldAverage) break;
    }
    const treeLabels = [...document.querySelectorAll('svg text')]
      .filter((label) => label.getBoundingClientRect().width > 0)
      .map((label) => label.textContent);
    return { text: findBox().value, average: findAverage(), treeLabels: [...new Set(treeLabels)] };
  }

  const opened = await readPage(undefined);
  findBox().focus();
  findBox().select();
  document.execCommand('insertText', false, newText);
  return { opened, typed: await readPage(opened.average) };
}

/** Compresses and decompresses in several formats, and returns a hash of each file. */
async function runRoundTrips({ compress, decompress }, story) {
  const results = {};
  // The kernel has separate loops for short and long inputs.
  for (const text of [story, story.repeat(2 ** 20 / story.length)]) {
    for (const format of ['cs246', 'cse13s', 'duke', 'gzip', 'raw', 'uw143']) {
      const file = compress(text, { format });
      const output = decompress(file, { format, counts: file.counts, side: file.side });
      results[`${format}, ${text.length} bytes`] = {
        hash: new Uint32Array(await crypto.subtle.digest('SHA-256', file)).join(),
        isRestored: new TextDecoder().decode(output) === text,
      };
    }
  }
  return results;
}

/** Returns the result of `action`, and the names of the WebAssembly functions that it called. */
async function recordKernelCalls(action) {
  const calls = new Set();
  WebAssembly.Instance = new Proxy(WebAssembly.Instance, {
    construct(Instance, [module]) {
      const exports = { ...new Instance(module).exports };
      for (const [name, value] of Object.entries(exports)) {
        if (typeof value !== 'function') continue;
        exports[name] = (...args) => {
          calls.add(name);
          return value(...args);
        };
      }
      return { exports };
    },
  });
  return { value: await action(), calls: [...calls] };
}

// Starting a browser takes too long for `make test`.
describe.runIf(IS_LONG_RUN).each(BROWSERS)('$name', (browser) => {
  beforeEach(({ skip }) => {
    if (browser.isInstalled) return;
    const reason = `${browser.name} is missing (on Debian, install ${browser.packages})`;
    if (process.env.REQUIRE_BROWSERS) throw new Error(`${reason}, and REQUIRE_BROWSERS is set`);
    skip(reason);
  });

  test('the page opens a link, draws a tree and responds to typing', async ({ scratch }) => {
    const { errors, result } = await runInBrowser(browser, scratch, {
      html: readFileSync(`${ROOT}/dist/huffman.html`, 'utf8'),
      fragment: '#text=abracadabra',
      expression: `(${usePage})('mississippi')`,
    });
    expect(errors).toEqual([]);
    // The optimal codes for these 11 letters take 23 bits and 21 bits.
    expect(result).toEqual({
      opened: {
        text: 'abracadabra',
        average: '2.091',
        treeLabels: expect.arrayContaining([...'abcdr']),
      },
      typed: {
        text: 'mississippi',
        average: '1.909',
        treeLabels: expect.arrayContaining([...'imps']),
      },
    });
  });

  test('the library uses the kernel, and writes the same bytes as in Node', async ({ scratch }) => {
    const story = STORY.toString();
    const url = `data:text/javascript;base64,${readFileSync(`${ROOT}/dist/browser.mjs`, 'base64')}`;
    const { errors, result } = await runInBrowser(browser, scratch, {
      html: '<!doctype html><meta charset="utf-8">',
      expression: `(${recordKernelCalls})(async () =>
        (${runRoundTrips})(await import('${url}'), ${JSON.stringify(story)}))`,
    });
    expect(errors).toEqual([]);
    expect(result.value).toEqual(await runRoundTrips(nodeLibrary, story));
    for (const { isRestored } of Object.values(result.value)) expect(isRestored).toBe(true);
    expect(result.calls).toEqual(
      expect.arrayContaining(['countPairs', 'encodeBytes', 'encodePairs', 'decodeRange']),
    );
  });
});
