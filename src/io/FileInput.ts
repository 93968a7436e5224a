import { Fault } from '../coding/Fault';
import { fastestEngine } from '../kernel/engines';
import type { Descriptor } from './Descriptor';
import type { Input } from './Input';
import { EXACT, fstat, type Stats } from './system';

const changed = (): Error =>
  new Fault(
    'INPUT_CHANGED',
    'changed while it was being read; try again when it is at rest',
  ).toError();

/** A regular file, which is read twice in place. */
export class FileInput implements Input {
  readonly size: number;
  /** Of a peek that ran to the end. Times alone miss quick writes, and writes through mmap. */
  private firstChecksum: number | undefined;

  constructor(
    private readonly file: Descriptor,
    private readonly stats: Stats,
    private readonly start: number,
  ) {
    this.size = Math.max(0, Number(stats.size) - start);
  }

  async *peek(): AsyncGenerator<Uint8Array> {
    this.firstChecksum = yield* this.checksummed();
  }

  async *read(): AsyncGenerator<Uint8Array> {
    if (this.firstChecksum === undefined) return yield* this.chunks();
    if ((yield* this.checksummed()) !== this.firstChecksum) throw changed();
    const now = await fstat(this.file.fd, EXACT);
    if (now.mtimeNs !== this.stats.mtimeNs) throw changed();
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async *checksummed(): AsyncGenerator<Uint8Array, number> {
    let checksum = 0;
    for await (const chunk of this.chunks()) {
      checksum = fastestEngine().checksum(chunk, checksum);
      yield chunk;
    }
    return checksum;
  }

  private async *chunks(): AsyncGenerator<Uint8Array, void> {
    let done = 0;
    for await (const chunk of this.file.chunksAt(this.start)) {
      done += chunk.length;
      if (done > this.size) break;
      yield chunk;
    }
    if (done !== this.size) throw changed();
  }
}
