// A named pipe can keep us waiting for ever. On the thread pool that wait could not be aborted, and
// four of them would stall every file operation in the process. So the event loop waits instead.

import { constants } from 'node:fs';
import type { Socket } from 'node:net';
import type { Channel } from './Descriptor';
import { failureTo } from './FileError';
import { codeOf, ignore, open, pause, type Stats, untilAborted } from './system';

const POLL_MS = 10;

/** Only Linux tells a FIFO that has had no writer yet from one whose writer has left. */
export const isPollableFifo = (stats: Stats): boolean =>
  stats.isFIFO() && process.platform === 'linux';

async function socketOn(fd: number, readable: boolean): Promise<Socket> {
  const { Socket } = await import('node:net');
  return new Socket({ fd, readable, writable: !readable }).on('error', ignore);
}

export async function readFifo(
  path: string,
  name: string,
  signal?: AbortSignal,
): Promise<{ chunks: AsyncIterator<Uint8Array>; close(): Promise<void> }> {
  const socket = await socketOn(await open(path, constants.O_RDONLY | constants.O_NONBLOCK), true);
  const chunks = socket[Symbol.asyncIterator]();
  return {
    chunks: { next: () => untilAborted(chunks.next(), signal).catch(failureTo(`read ${name}`)) },
    close: async () => void socket.destroy(),
  };
}

async function openOnceRead(path: string, signal?: AbortSignal): Promise<number> {
  for (;;) {
    try {
      return await open(path, constants.O_WRONLY | constants.O_NONBLOCK);
    } catch (error) {
      if (codeOf(error) !== 'ENXIO') throw error;
    }
    await untilAborted(pause(POLL_MS), signal);
  }
}

export async function writeFifo(
  path: string,
  name: string,
  signal?: AbortSignal,
): Promise<Channel> {
  const socket = await socketOn(await openOnceRead(path, signal), false);
  const send = (bytes: Uint8Array): Promise<void> =>
    new Promise((resolve, reject) => {
      socket.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
  return {
    write: (bytes) => untilAborted(send(bytes), signal).catch(failureTo(`write ${name}`)),
    close: async () => void socket.destroy(),
  };
}
