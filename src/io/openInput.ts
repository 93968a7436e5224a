import { ByteBuffer } from '../coding/ByteBuffer';
import { Fault, naming } from '../coding/Fault';
import { plural } from '../coding/words';
import { CHUNK_BYTES, Descriptor } from './Descriptor';
import { FileError, failureTo } from './FileError';
import { FileInput } from './FileInput';
import { isPollableFifo, readFifo } from './fifo';
import type { Input } from './Input';
import { PipeInput } from './PipeInput';
import { followLinks, nameOf, type OpenFile, type Place } from './Place';
import { EXACT, fstat, ignore, open, readFile, type Stats, stat, untilAborted } from './system';

export interface OpenInput extends OpenFile {
  readonly input: Input;
}

/** A script may have read some of stdin already. Node can't ask how much, but Linux tells. */
async function positionOf(fd: number): Promise<number | undefined> {
  const facts = await readFile(`/proc/self/fdinfo/${fd}`, 'latin1').catch(ignore);
  const position = facts?.match(/^pos:\s*(\d+)/);
  return position ? Number(position[1]) : undefined;
}

async function inputFrom(place: Place, name: string, signal?: AbortSignal): Promise<OpenInput> {
  const target = await followLinks(place);
  const inherited = typeof target === 'number';
  let stats: Stats = await (inherited ? fstat(target, EXACT) : stat(target, EXACT));
  if (stats.isDirectory()) throw new FileError('EISDIR', `read ${name}`);
  if (!inherited && isPollableFifo(stats)) {
    const { chunks, close } = await readFifo(target, name, signal);
    return { name, stats, input: new PipeInput(chunks, close, signal) };
  }

  let fd = target;
  if (typeof fd === 'string') {
    const opening = open(fd, 'r');
    fd = await (stats.isFile() ? opening : untilAborted(opening, signal));
    stats = await fstat(fd, EXACT);
  }
  const file = new Descriptor(fd, name, signal, inherited);
  // A short file is read just once. That is quicker, and right for /proc, where sizes are false.
  const isLong = stats.isFile() && stats.size > CHUNK_BYTES;
  const start = isLong && inherited ? await positionOf(fd) : 0;
  if (isLong && start !== undefined)
    return { name, stats, input: new FileInput(file, stats, start) };
  return { name, stats, input: new PipeInput(file.chunks(), () => file.close(), signal) };
}

/** Opens the input for `work`, closes it afterwards, and puts its name in any error about it. */
export async function withInput<Result>(
  place: Place,
  signal: AbortSignal | undefined,
  work: (opened: OpenInput) => Promise<Result>,
): Promise<Result> {
  signal?.throwIfAborted();
  const name = nameOf(place);
  const opened = await inputFrom(place, name, signal).catch(failureTo(`read ${name}`));
  const { input, stats } = opened;
  try {
    if (input instanceof PipeInput && stats.isFile()) await input.measureIfShort();
    return await work(opened);
  } catch (error) {
    throw naming(name, error);
  } finally {
    await input.close().catch(ignore);
  }
}

/** The whole input in memory, for jobs that need it so. */
export async function readAll(input: Input, limit: number): Promise<Buffer> {
  const check = (size: number): void => {
    if (size <= limit) return;
    const problem = `is too large for this job, which takes ${plural(limit, 'byte')} at most`;
    throw new Fault('INPUT_TOO_LARGE', problem).toError();
  };
  check(input.size ?? 0);
  const bytes = new ByteBuffer(input.size);
  for await (const chunk of input.read()) {
    check(bytes.length + chunk.length);
    bytes.append(chunk);
  }
  return bytes.finish();
}
