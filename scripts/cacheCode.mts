// Does the main job once, so that V8 compiles what it needs, and saves that for src/cli/load.ts.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type * as Loader from '../src/cli/load';

const { CACHE, load } = createRequire(import.meta.url)('../dist/load.js') as typeof Loader;

// V8 would take an old cache for any bundle of the same length.
rmSync(CACHE, { force: true });
const { main, script } = load();
const folder = mkdtempSync('dist/warm-up-');
await main('huffman', '1', '-q', 'fixtures/lighthouse.txt', `${folder}/packed`);
await main('huffman', '2', `${folder}/packed`, `${folder}/restored`);
rmSync(folder, { recursive: true });
writeFileSync(CACHE, script.createCachedData());
