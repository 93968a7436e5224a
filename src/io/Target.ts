// The two ways of writing a file: beside it and then over it, or in place.

import { constants } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type Channel, Descriptor } from './Descriptor';
import { failureTo } from './FileError';
import { isPollableFifo, writeFifo } from './fifo';
import type { Place } from './Place';
import * as system from './system';
import { ignore, type Stats } from './system';

export interface Target {
  readonly channel: Channel;
  /** The real path that a replacement will take. Absent where we write in place. */
  readonly path?: string;
  /** Gives a regular file these permission bits. */
  setMode(mode: number): Promise<void>;
  commit(): Promise<void>;
  discard(): Promise<void>;
}

export interface Destination<Where extends Place> {
  readonly place: Where;
  readonly name: string;
  readonly signal: AbortSignal | undefined;
}

const permissionsOf = (stats: Stats): number => Number(stats.mode) & 0o777;

/** A FIFO, a device or a descriptor is never replaced or removed. */
export async function inPlace(
  { place, name, signal }: Destination<Place>,
  stats: Stats,
): Promise<Target> {
  let channel: Channel;
  if (typeof place === 'number') channel = new Descriptor(place, name, signal, true);
  else if (isPollableFifo(stats)) channel = await writeFifo(place, name, signal);
  else {
    const fd = await system.untilAborted(system.open(place, constants.O_WRONLY), signal);
    channel = new Descriptor(fd, name, signal);
  }
  return {
    channel,
    async setMode(mode): Promise<void> {
      // `> out` made a file for us, but the mode of a `>> log` is not ours to change.
      const isOurs = typeof place === 'number' && stats.isFile() && stats.size === 0n;
      if (isOurs) await system.fchmod(place, mode).catch(ignore);
    },
    commit: async () => {},
    discard: async () => {},
  };
}

/** Only root may give a file away, but anyone may pick one of their own groups. */
async function takeOverFrom(old: Stats, fd: number): Promise<void> {
  await system
    .fchown(fd, Number(old.uid), Number(old.gid))
    .catch(() => system.fchown(fd, -1, Number(old.gid)))
    .catch(ignore);
  await system.fchmod(fd, permissionsOf(old)).catch(ignore);
}

/** What the input's group may read, another group may not. */
async function hideFromOtherGroup(source: Stats, fd: number): Promise<void> {
  const made = await system.fstat(fd, system.EXACT);
  const readableByAll = (permissionsOf(source) & 0o004) !== 0;
  if (made.gid === source.gid || readableByAll) return;
  await system.fchmod(fd, permissionsOf(made) & ~0o070).catch(ignore);
}

/**
 * Writes a temporary file in the same folder and renames it, so the output appears whole or not at
 * all. It takes the mode of the `old` file, or else is no more readable than its `source`. File
 * systems that have no modes refuse to set them, which is no reason to fail.
 */
export async function replacing(
  { place, name, signal }: Destination<string>,
  old: Stats | undefined,
  source: Stats | undefined,
): Promise<Target> {
  if (old) await system.access(place, constants.W_OK);
  const failure = failureTo(`write ${name}`, {
    ENOENT: 'no such directory (its folder does not exist)',
    EACCES: 'permission denied in its folder',
  });
  const folder = await system.realpath(dirname(place)).catch(failure);
  const newMode = source ? (permissionsOf(source) & 0o666) | 0o600 : 0o666;
  const temporary = await system.createUnique(folder, old ? 0o600 : newMode).catch(failure);
  if (old) await takeOverFrom(old, temporary.fd);
  else if (source) await hideFromOtherGroup(source, temporary.fd);

  const path = `${folder}/${basename(place)}`;
  return {
    channel: new Descriptor(temporary.fd, name, signal),
    path,
    setMode: (mode) => system.fchmod(temporary.fd, mode).catch(ignore),
    commit: () => system.rename(temporary.path, path).catch(failure),
    discard: () => system.unlink(temporary.path).catch(ignore),
  };
}
