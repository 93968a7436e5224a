import { BitReader } from '../coding/BitReader';
import type { Emit } from '../coding/ByteBuffer';
import { type Decoder, type Engine, SLICE_BYTES } from '../coding/Engine';
import { Fault } from '../coding/Fault';
import { isLeaf } from '../coding/tree';
import { grouped, plural } from '../coding/words';
import { fastestEngine } from '../kernel/engines';
import type { Coder } from './Coder';
import type { Reading } from './Reading';

export interface DecompressorOptions {
  /** The length of the compressed file, where it is known. */
  readonly length?: number;
  /** Decode all that can be decoded before reporting damage. */
  readonly partial?: boolean;
  readonly engine?: Engine;
}

/** Decodes a file of any course format from its first byte, and throws on any damage it can see. */
export class Decompressor implements Coder {
  /** Absent where the tree has no branches, and so the payload no bits. */
  private readonly decoder: Decoder | undefined;
  private readonly partial: boolean;
  private bytesSeen = 0;
  /** Where the payload has been read up to. */
  private bytesUsed: number;
  private repeated = 0;

  constructor(
    private readonly reading: Reading,
    private readonly emit: Emit,
    { length, partial = false, engine = fastestEngine() }: DecompressorOptions = {},
  ) {
    const fault = length === undefined || partial ? undefined : reading.lengthFault(length);
    if (fault) throw fault.toError();
    const { tree, size } = reading.header;
    const { bitOrder: order, endMarker } = reading.format;
    const likelySize = Math.min(size, 8 * (length ?? Infinity));
    if (tree && !isLeaf(tree)) {
      this.decoder = engine.decoder({ tree, order, size, endMarker, likelySize });
    }
    this.partial = partial;
    this.bytesUsed = reading.header.length;
  }

  /** The bytes that have come after the end of the payload. */
  get spareBytes(): number {
    return this.bytesSeen - this.bytesUsed;
  }

  write(slice: Uint8Array): void {
    const headerLeft = Math.max(0, this.reading.header.length - this.bytesSeen);
    this.bytesSeen += slice.length;
    if (this.decoder && !this.decoder.finished) {
      const reader = new BitReader(slice.subarray(headerLeft), this.reading.format.bitOrder);
      this.decoder.decode(reader, this.emit);
      this.bytesUsed += reader.bytesRead;
    }
    if (this.spareBytes > this.reading.format.spareBytes && !this.partial) this.throwAnyFault();
  }

  end(): boolean {
    if (!this.partial) this.throwAnyFault();
    const { tree, size } = this.reading.header;
    if (tree && isLeaf(tree) && this.repeated < size) {
      const count = Math.min(size - this.repeated, SLICE_BYTES);
      this.repeated += count;
      this.emit(Buffer.alloc(count, tree.ch));
      return false;
    }
    if (this.partial) this.throwAnyFault();
    return true;
  }

  private throwAnyFault(): void {
    const fault = this.decodingFault() ?? this.spareFault();
    if (fault) throw fault.toError();
  }

  private decodingFault(): Fault | undefined {
    const { decoder, reading } = this;
    const { counts, size } = reading.header;
    const lengthFault = reading.lengthFault(this.bytesSeen);
    if (lengthFault || !decoder) return lengthFault;
    if (counts && !(decoder.finished && decoder.addsUpTo(counts))) {
      return new Fault('CORRUPT', "is damaged: the decoded bytes don't add up to its counts");
    }
    if (decoder.stoppedAt?.role === 'unused') {
      return new Fault('CORRUPT', 'is damaged: it holds a code that belongs to no symbol');
    }
    if (decoder.finished) return undefined;
    return new Fault(
      'TRUNCATED',
      size === Infinity
        ? 'is cut short: its end marker is missing'
        : `is cut short: it ends after ${grouped(decoder.decoded)} of its ${plural(size, 'byte')}`,
    );
  }

  private spareFault(): Fault | undefined {
    if (this.spareBytes <= this.reading.format.spareBytes) return undefined;
    const problem = `is too long: more bytes follow its last code, at byte ${grouped(this.bytesUsed)}`;
    return new Fault('TRAILING_DATA', problem);
  }
}
