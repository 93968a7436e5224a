// Compiling the command takes longer than a small job does, so the build saves V8's compiled code.
// V8 checks that cache itself, and compiles afresh under any other version of Node.

import { existsSync, readFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type * as Main from './main';

const BUNDLE = `${__dirname}/cli.js`;
export const CACHE = `${__dirname}/cli.cache`;

export function load(): typeof Main & { script: Script } {
  // The bundler writes only ASCII, which is quickest to read as Latin-1.
  const script = new Script(readFileSync(BUNDLE, 'latin1'), {
    filename: BUNDLE,
    cachedData: existsSync(CACHE) ? readFileSync(CACHE) : undefined,
  });
  const bundle = { exports: {} as typeof Main };
  script.runInThisContext()(bundle, require);
  return { main: bundle.exports.main, script };
}
