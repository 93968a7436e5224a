import { ByteBuffer, type Emit } from '../coding/ByteBuffer';
import { CHUNK_BYTES } from './Descriptor';
import type { OpenFile } from './Place';
import { ignore } from './system';
import type { Target } from './Target';

/** Memory costs only once it is touched, and growing into it would touch twice as much. */
const ROOM = 2 * CHUNK_BYTES;

/** Where a job's bytes go. */
export interface Sink {
  readonly emit: Emit;
  /** Waits until there is room for more. */
  drain(): Promise<void>;
  /** Sends on what has been emitted, however little. */
  flush(): Promise<void>;
}

/** A file being written. One buffer is on its way to the disk while the other fills. */
export class Output implements Sink {
  size = 0;
  private readonly buffers = [new ByteBuffer(ROOM), new ByteBuffer(ROOM)];
  private writing: Promise<void> = Promise.resolve();
  private committed = false;

  constructor(
    readonly target: Target,
    /** The file that is there already, if any. */
    readonly existing: OpenFile | undefined,
  ) {}

  readonly emit: Emit = (bytes) => {
    this.buffers[0].append(bytes);
    this.size += bytes.length;
  };

  async drain(): Promise<void> {
    if (this.buffers[0].length >= CHUNK_BYTES) await this.flush();
  }

  async flush(): Promise<void> {
    await this.writing;
    this.writing = this.target.channel.write(this.buffers[0].take());
    // The next flush hears of any failure.
    this.writing.catch(ignore);
    this.buffers.reverse();
  }

  /** Gets every byte out, so that all that is left to do is to commit. */
  async finish(): Promise<void> {
    if (this.buffers[0].length > 0) await this.flush();
    await this.writing;
    await this.target.channel.close();
  }

  async commit(): Promise<void> {
    await this.finish();
    await this.target.commit();
    this.committed = true;
  }

  /** Leaves no trace, unless the output was committed. */
  async release(): Promise<void> {
    if (this.committed) return;
    await this.target.discard();
    await this.writing.catch(ignore);
    await this.target.channel.close().catch(ignore);
  }
}
