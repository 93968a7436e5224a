// The file system as promises. `node:fs/promises` takes longer to load than a small job takes to
// run, and it can't wrap a descriptor that we inherit.

import fs from 'node:fs';
import { promisify } from 'node:util';

export const access = promisify(fs.access);
export const close = promisify(fs.close);
export const fchmod = promisify(fs.fchmod);
export const fchown = promisify(fs.fchown);
export const fstat = promisify(fs.fstat);
export const open = promisify(fs.open);
export const read = promisify(fs.read);
export const readFile = promisify(fs.readFile);
export const readlink = promisify(fs.readlink);
export const realpath = promisify(fs.realpath.native);
export const rename = promisify(fs.rename);
export const stat = promisify(fs.stat);
export const unlink = promisify(fs.unlink);
export const write = promisify(fs.write);

/** Inode numbers can pass 2^53. */
export const EXACT = { bigint: true } as const;
export type Stats = fs.BigIntStats;

export const codeOf = (error: unknown): string | undefined =>
  (error as NodeJS.ErrnoException | undefined)?.code;

export const ignore = (): undefined => undefined;

export const pause = (milliseconds: number): Promise<void> =>
  new Promise((resolve) =>
    milliseconds === 0 ? setImmediate(resolve) : setTimeout(resolve, milliseconds),
  );

/** Stops waiting when the signal fires. The work itself can't be called back, and runs on. */
export function untilAborted<Value>(work: Promise<Value>, signal?: AbortSignal): Promise<Value> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    work.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

/** Creates a file in `folder` under a name that nothing else has. */
export async function createUnique(
  folder: string,
  mode: number,
): Promise<{ path: string; fd: number }> {
  const path = `${folder}/.huffman-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`;
  return { path, fd: await open(path, 'wx+', mode) };
}
