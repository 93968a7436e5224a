// The web page, in a real browser.

import { execSync } from 'node:child_process';
import { readFileSync, truncateSync } from 'node:fs';
import axe from 'axe-core';
import { type Browser, chromium } from 'playwright-core';
import { afterAll, beforeAll, describe, expect, onTestFinished } from 'vitest';
import { compress } from '../src';
import { bundled } from './support/bundled';
import { FORMATS, ROOT, range, STORY, stories } from './support/samples';
import { expectSameBytes, expectSuccess, hasTool, test } from './support/scratch';
import { studentFile } from './support/student.mjs';

const name =
  process.env.CHROMIUM ?? ['chromium', 'chromium-browser', 'google-chrome'].find(hasTool);
if (!name) {
  if (process.env.REQUIRE_CHROMIUM)
    throw new Error('Chromium is missing, and REQUIRE_CHROMIUM is set');
  console.warn(
    "Skipped the web page's tests: there is no chromium on the PATH, and CHROMIUM is not set.",
  );
}

describe.skipIf(!name)('the page', () => {
  let browser: Browser;
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: execSync(`command -v "${name}"`, { encoding: 'utf8' }).trim(),
      args: ['--disable-gpu', '--disable-quic'],
    });
  });
  afterAll(() => browser.close());

  /** Any error, or any request for more than the page itself, fails the test. */
  async function visit(path = `${ROOT}/dist/huffman.html`, options = {}) {
    const page = await browser.newPage({ reducedMotion: 'reduce', ...options });
    const complaints = [];
    page.on('pageerror', (error) => complaints.push(error));
    page.on('console', (message) => message.type() === 'error' && complaints.push(message.text()));
    page.on(
      'request',
      (request) => request.url() !== `file://${path}` && complaints.push(request.url()),
    );
    onTestFinished(async () => {
      await page.close();
      expect(complaints).toEqual([]);
    });
    await page.goto(`file://${path}`);
    return page;
  }

  const shows = (page, text) => page.getByText(text).first().waitFor({ timeout: 20_000 });
  const press = (page, label) => page.getByRole('button', { name: label, exact: true }).click();
  const open = (page, label, fileName, bytes) =>
    page
      .getByLabel(label)
      .setInputFiles({ name: fileName, mimeType: 'text/plain', buffer: Buffer.from(bytes) });
  const lit = (page, selector) => page.locator(selector).allTextContents();

  async function saved(page) {
    const [download] = await Promise.all([
      page.waitForEvent('download'),
      press(page, 'Save the compressed file'),
    ]);
    return readFileSync(await download.path());
  }

  test('build: step forward and back, by keyboard too, and play', async () => {
    const page = await visit();
    await shows(page, '#1 is taken before b, as a joined node goes before a leaf');
    expect(await lit(page, '[aria-labelledby=build] .lit .label')).toEqual(['#1', 'b']);
    await press(page, 'Back');
    await shows(page, 'c is taken before d');
    await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await shows(page, '1 of 4 merges');
    await press(page, 'Play');
    await shows(page, 'One tree is left');
  });

  test('follow: a character, a leaf and a code light each other up', async () => {
    const page = await visit();
    const follow = page.locator('[aria-labelledby=follow]');
    for (const [point, symbol, code] of [
      [() => follow.locator('.text span').nth(4).hover(), 'c', '1100'],
      [() => follow.locator('.leaf', { hasText: 'd' }).hover(), 'd', '1101'],
      [() => follow.locator('.bits .code').first().hover(), 'a', '0'],
      [() => follow.getByRole('button', { name: 'r', exact: true }).focus(), 'r', '10'],
    ]) {
      await point();
      await expect.poll(() => lit(follow, '.leaf.lit .label')).toEqual([symbol]);
      expect(new Set(await lit(follow, '.text .lit, tr.lit button'))).toEqual(new Set([symbol]));
      expect(new Set(await lit(follow, '.code.lit b'))).toEqual(new Set([code]));
      expect(await lit(follow, '.counts.lit small')).toEqual([
        expect.stringContaining(`count of '${symbol}'`),
      ]);
    }
  });

  test("the saved bytes are the command's, in every format", async ({ scratch }) => {
    const page = await visit();
    await open(page, 'Open a file', 'story', STORY);
    scratch.write('in', STORY);
    for (const format of FORMATS) {
      await page.getByLabel('Pick a course').selectOption({ label: format });
      await shows(page, `The ${format} file`);
      expectSuccess(scratch.run('1', '--format', format, 'in', 'out'));
      expectSameBytes(await saved(page), scratch.read('out'));
      // Chromium drops downloads that come more than ten to a second.
      await page.waitForTimeout(110);
    }
  });

  test('check: a dropped file gets its verdict, its fix and its first wrong bit', async () => {
    const page = await visit();
    await page.getByLabel('Type a text').fill(STORY.toString());
    const dataTransfer = await page.evaluateHandle(
      (bytes) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([new Uint8Array(bytes)], 'mine.cmp'));
        return transfer;
      },
      [...studentFile(STORY, 'swapped')],
    );
    await page.getByRole('region', { name: 'Check' }).dispatchEvent('drop', { dataTransfer });
    await shows(page, 'mine.cmp: wrong, as cs246');
    await shows(page, /Left and right are swapped.*Fix:/);
    expect((await lit(page, 'mark')).sort()).toEqual(['0', '1']);
    await open(page, "Open your program's file", 'mine.cmp', compress(STORY));
    await shows(page, 'identical to the cs246 reference');
  });

  test('a description, a large file, and clear words for what it cannot take', async ({
    scratch,
  }) => {
    const page = await visit();
    const format = { ties: 'heap', header: [{ field: 'counts', bytes: 8 }] };
    await open(page, 'Open a description', 'mine.json', '{"ties": 1}');
    await shows(page, /mine\.json is no usable format: ties must be/);
    await open(page, 'Open a description', 'mine.json', JSON.stringify(format));
    await page.getByLabel('Open a file').setInputFiles(scratch.write('large', stories(10e6)));
    await shows(page, 'and 9,999,600 more bytes');
    expectSameBytes(await saved(page), compress(stories(10e6), { format }));
    truncateSync(scratch.path('large'), 65e6);
    await page.getByLabel('Open a file').setInputFiles(scratch.path('large'));
    await shows(page, 'this page takes up to 64 MB');
  });

  test('explain --html loads an input, whose text and name stay text', async ({ scratch }) => {
    const odd = '<img src=x onerror=alert(1)>$&';
    scratch.write(odd, Buffer.concat([Buffer.from('</script><!--'), Buffer.from(range(256))]));
    scratch.write(
      'mine.json',
      JSON.stringify({ name: '</script>', ties: 'ch', header: [{ field: 'counts', bytes: 2 }] }),
    );
    expectSuccess(scratch.run('explain', odd, '--format', 'mine.json', '--html', 'out.html'));
    const page = await visit(scratch.path('out.html'));
    await shows(page, `${odd}: 269 bytes`);
    await shows(page, 'The </script> file');

    const tree = page.getByRole('img', { name: 'The tree' });
    const view = () => tree.locator('> g').getAttribute('transform');
    const views = new Set([await view()]);
    await press(page, 'The tree: zoom in');
    views.add(await view());
    await tree.press('ArrowRight');
    expect([views.add(await view()).size, await tree.locator('.leaf').count()]).toEqual([3, 256]);
  });

  test.for([
    ['light', 1280],
    ['dark', 360],
  ])(
    'axe finds no fault in %s at %i pixels, and nothing overflows',
    async ([colorScheme, width]) => {
      const page = await visit(undefined, {
        colorScheme,
        viewport: { width, height: 800 },
      });
      await open(
        page,
        "Open your program's file",
        'mine.cmp',
        studentFile(Buffer.from('abracadabra'), 'swapped'),
      );
      await shows(page, 'Yours');
      await page.evaluate(axe.source);
      const { violations } = await page.evaluate('axe.run()');
      expect(violations.map(({ id, nodes }) => `${id}: ${nodes[0].html}`)).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(width);
    },
  );

  test.for([
    ["'wasm-unsafe-eval'", true],
    ['', false],
  ])(
    'a bundle of the library works under the policy %j',
    async ([policy, hasKernel], { scratch }) => {
      scratch.write('use.js', bundled(scratch, { platform: 'browser' }));
      scratch.write(
        'use.html',
        `<meta http-equiv="Content-Security-Policy" content="script-src file: ${policy}"><script src="use.js"></script>`,
      );
      const page = await browser.newPage();
      const heard = page.waitForEvent('console', (message) => message.type() === 'log');
      await page.goto(`file://${scratch.path('use.html')}`);
      expect(JSON.parse((await heard).text())).toEqual({
        kinds: ['Uint8Array'],
        restored: FORMATS.length + 1,
        code: 'TRUNCATED',
        hasKernel,
      });
    },
  );
});
