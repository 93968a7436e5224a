import { BitReader } from '../coding/BitReader';
import { type Decoder, type Engine, SLICE_BYTES } from '../coding/Engine';
import { isLeaf } from '../coding/tree';
import type { Emit } from '../common/ByteBuffer';
import { Fault } from '../common/Fault';
import { grouped, plural } from '../common/words';
import { endsAtPadding, type Header, lengthFault, spareBytesAllowed } from '../formats/Header';
import { fastestEngine } from '../kernel/engines';
import type { Coder } from './Coder';

export interface DecompressorOptions {
  /** The length of the compressed file, where it is known. */
  readonly length?: number;
  /** Decode all that can be decoded before reporting damage. */
  readonly partial?: boolean;
  readonly engine?: Engine;
}

const damaged = (why: string): Fault => new Fault('CORRUPT', `is damaged: ${why}`);
const cutShort = (why: string): Fault => new Fault('TRUNCATED', `is cut short: ${why}`);

/** A decoder for the payload, unless the tree has no branches and so the payload no bits. */
function decoderFor(
  header: Header,
  length: number | undefined,
  engine: Engine,
): Decoder | undefined {
  const { tree, size, format } = header;
  if (!tree || isLeaf(tree)) return undefined;
  return engine.decoder({
    tree,
    order: format.bitOrder,
    alphabet: format.alphabet,
    // An end marker is one more symbol to read. Rank's empty files may leave it out.
    size: format.endMarker === undefined || (size === 0 && !format.description) ? size : size + 1,
    likelyBits: 8 * Math.min(length ?? Infinity, size + 1),
  });
}

/** Decodes a file of any course format from its first byte, and throws on any damage it can see. */
export class Decompressor implements Coder {
  /** Where the payload has been read up to. */
  bitsUsed: number;
  private readonly decoder: Decoder | undefined;
  private readonly partial: boolean;
  private bytesSeen = 0;
  /** Where padding ends the payload, the latest byte waits until we know if it is the last. */
  private heldByte: Uint8Array | undefined;
  private repeated = 0;

  constructor(
    private readonly header: Header,
    private readonly emit: Emit,
    { length, partial = false, engine = fastestEngine() }: DecompressorOptions = {},
  ) {
    const fault = length === undefined || partial ? undefined : lengthFault(header, length);
    if (fault) throw fault.toError();
    this.decoder = decoderFor(header, length, engine);
    this.partial = partial;
    this.bitsUsed = header.bits;
  }

  /** The bytes that have come after the end of the payload. */
  get spareBytes(): number {
    return this.heldByte ? 0 : this.bytesSeen - Math.ceil(this.bitsUsed / 8);
  }

  write(slice: Uint8Array): void {
    if (slice.length === 0) return;
    if (endsAtPadding(this.header)) {
      this.decodeHeldByte(0);
      this.decode(slice.subarray(0, -1), this.bytesSeen, 0);
      this.heldByte = Uint8Array.of(slice[slice.length - 1]);
    } else {
      this.decode(slice, this.bytesSeen, 0);
    }
    this.bytesSeen += slice.length;
    if (this.spareBytes > spareBytesAllowed(this.header) && !this.partial) this.throwAnyFault();
  }

  end(): boolean {
    const { tree, size, paddingBits = 0 } = this.header;
    this.decodeHeldByte(paddingBits);
    if (!this.partial) this.throwAnyFault();
    if (tree && isLeaf(tree) && this.repeated < size) {
      const count = Math.min(size - this.repeated, SLICE_BYTES);
      this.repeated += count;
      this.emit(new Uint8Array(count).fill(tree.ch));
      return false;
    }
    if (this.partial) this.throwAnyFault();
    return true;
  }

  /** What is wrong with the file, if it ends here. */
  get fault(): Fault | undefined {
    return lengthFault(this.header, this.bytesSeen) ?? this.decodingFault() ?? this.endFault();
  }

  private decodeHeldByte(paddingBits: number): void {
    if (this.heldByte) this.decode(this.heldByte, this.bytesSeen - 1, paddingBits);
    this.heldByte = undefined;
  }

  /** `offset` is where these bytes stand in the file. */
  private decode(bytes: Uint8Array, offset: number, paddingBits: number): void {
    const [start, end] = [this.bitsUsed - 8 * offset, 8 * bytes.length - paddingBits];
    if (!this.decoder || this.decoder.finished || start >= end) return;
    const reader = new BitReader(bytes, this.header.format.bitOrder, start, end);
    this.decoder.decode(reader, this.emit);
    this.bitsUsed = 8 * offset + reader.position;
  }

  private throwAnyFault(): void {
    const { fault } = this;
    if (fault) throw fault.toError();
  }

  private decodingFault(): Fault | undefined {
    const { decoder, header } = this;
    if (!decoder) return undefined;
    const { counts, size, format } = header;
    const { stoppedAt, decoded, finished } = decoder;
    if (counts && !(finished && decoded === size && decoder.addsUpTo(counts))) {
      return damaged("the decoded bytes don't add up to its counts");
    }
    if (stoppedAt && (stoppedAt.ch !== format.endMarker || stoppedAt.role === 'unused')) {
      return damaged('it holds a code that belongs to no symbol');
    }
    if (endsAtPadding(header))
      return decoder.isInsideCode ? cutShort('it ends inside a code') : undefined;
    if (finished) {
      if (size === Infinity || decoded === size) return undefined;
      return damaged(
        `its end marker does not come after ${plural(size, 'byte')}, which is its size`,
      );
    }
    if (size === Infinity || decoded === size) return cutShort('its end marker is missing');
    return cutShort(`it ends after ${grouped(decoded)} of its ${plural(size, 'byte')}`);
  }

  private endFault(): Fault | undefined {
    const { fileBytes, paddingBits } = this.header;
    const bytesUsed = Math.ceil(this.bitsUsed / 8);
    const padding = 8 * bytesUsed - this.bitsUsed;
    if (this.spareBytes > spareBytesAllowed(this.header)) {
      const problem = `is too long: more bytes follow its last code, at byte ${grouped(bytesUsed)}`;
      return new Fault('TRAILING_DATA', problem);
    }
    // A writer that adds a spare byte may count it in the file's size.
    if (bytesUsed > (fileBytes ?? bytesUsed)) {
      return damaged(
        `its codes run past the ${plural(fileBytes ?? 0, 'byte')} that its header calls for`,
      );
    }
    if (padding === (paddingBits ?? padding)) return undefined;
    return damaged(`its last code leaves ${plural(padding, 'bit')} of padding, not ${paddingBits}`);
  }
}
