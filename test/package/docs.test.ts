import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import hpack from 'hpack.js';
import { expect, test } from 'vitest';
import { ROOT } from '../support/samples';

const PAGES = ['README.md', ...readdirSync(`${ROOT}/docs`).map((name) => `docs/${name}`)].filter(
  (name) => name.endsWith('.md'),
);

const readPage = (name) => readFileSync(`${ROOT}/${name}`, 'utf8');
const listShellLines = (page) =>
  [...readPage(page).matchAll(/```(?:sh|bash|zsh|shell)\n(.*?)```/gs)].flatMap(([, block]) =>
    block.split('\n'),
  );

/** An interactive zsh has no `#` comments, expands `!` and a leading `=`, and globs `?` and `[`. */
const breaksInZsh = (line) =>
  /(^|\s)[#=]|[?[]/.test(line.replace(/'[^']*'|"[^"]*"/g, 'x')) ||
  /!\S/.test(line.replace(/'[^']*'/g, 'x'));

test.for(PAGES)('the shell blocks of %s can be pasted into zsh', (page) => {
  expect(listShellLines(page).filter(breaksInZsh)).toEqual([]);
});

/** Code blocks are left out, because their text may look like a link or a heading. */
const readProse = (page) => readPage(page).replace(/```.*?```/gs, '');

/** Returns the anchor that GitHub gives each heading: "## The `code` table" has "the-code-table". */
const listAnchors = (page) =>
  [...readProse(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

function isBrokenLink(page, link) {
  const [path, anchor] = link.split('#');
  const target = path ? join(dirname(page), path) : page;
  if (!existsSync(join(ROOT, target))) return true;
  return anchor !== undefined && !listAnchors(target).includes(anchor);
}

test.for(PAGES)('every relative link in %s leads to a file and a heading that exist', (page) => {
  const links = [...readProse(page).matchAll(/\]\((?!\w+:)([^)\s]+)/g)].map(([, link]) => link);
  expect(links.filter((link) => isBrokenLink(page, link))).toEqual([]);
});

test("the HPACK recipe has the RFC's code lengths", () => {
  const [, source] = readPage('docs/codes.md').match(/const digits =(.*?);/s);
  const digits = hpack.huffman.encode.map(([length]) => length.toString(36)).join('');
  expect(source.replace(/\W/g, '')).toBe(digits);
});

test("CI runs the README's test command", () => {
  expect(listShellLines('README.md')).toContain('npm test');
  expect(readPage('.ci/run').split('\n')).toContain('npm test');
});

test("the README's shell blocks need no POSIX shell", () => {
  expect(listShellLines('README.md').filter((line) => !/^(npm [\w .-]+)?$/.test(line))).toEqual([]);
});
