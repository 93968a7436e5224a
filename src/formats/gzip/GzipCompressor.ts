import { BitWriter } from '../../coding/BitWriter';
import { type Engine, slices } from '../../coding/Engine';
import { noCounts } from '../../coding/frequencies';
import { ByteBuffer, type Emit } from '../../common/ByteBuffer';
import { NO_BYTES } from '../../common/bytes';
import { fastestEngine } from '../../kernel/engines';
import { BlockCode } from './BlockCode';
import { DYNAMIC, STORED, writeBlockStart } from './blockHeader';
import { MEMBER_HEADER } from './member';
import type { Crc32 } from './Zlib';

/** Blocks end at fixed offsets, so the output does not depend on how the input was chunked. */
export const BLOCK_BYTES = 512 * 1024;
const LONGEST_STORED = 0xffff;
/** The block's type, its padding, its length and that length's complement. */
const STORED_OVERHEAD = 5;

/** Room for the longest result, in which every block is stored. */
export const longestGzip = (size: number): number => size + Math.ceil(size / 8000) + 32;

/** One gzip member in one pass: literals only, with a code for each block. */
export class GzipCompressor {
  /** The bits so far that are codes or stored bytes, and not headers. */
  payloadBits = 0;
  private readonly writer = new BitWriter('low-first');
  private waiting: ByteBuffer | undefined;
  private hasFlushed = false;
  private crc = 0;
  private size = 0;

  constructor(
    private readonly emit: Emit,
    private readonly crc32: Crc32,
    private readonly engine: Engine = fastestEngine(),
  ) {
    emit(MEMBER_HEADER);
  }

  write(slice: Uint8Array): void {
    this.waiting ??= new ByteBuffer();
    // A full block waits for one more byte, which shows that it is not the last.
    const room = BLOCK_BYTES - this.waiting.length;
    this.waiting.append(slice.subarray(0, room));
    if (slice.length <= room) return;
    this.writeBlock(this.waiting.take(), false);
    this.waiting.append(slice.subarray(room));
  }

  /** Emits all that a reader needs to decode the input so far. As in zlib, an empty block ends it. */
  flush(): void {
    if (this.waiting?.length) this.writeBlock(this.waiting.take(), false);
    // The 0xFF bytes of three such blocks also show at once that this is no table of counts.
    for (let blocks = this.hasFlushed ? 1 : 3; blocks > 0; blocks--) this.store(NO_BYTES, false);
    this.hasFlushed = true;
  }

  end(): boolean {
    this.finishWith(this.waiting?.take() ?? NO_BYTES);
    return true;
  }

  /** Takes the rest of the input at once, with nothing waiting, and so need not copy it. */
  finishWith(bytes: Uint8Array): void {
    let rest = bytes;
    for (; rest.length > BLOCK_BYTES; rest = rest.subarray(BLOCK_BYTES)) {
      this.writeBlock(rest.subarray(0, BLOCK_BYTES), false);
    }
    this.writeBlock(rest, true);
    this.writer.padToByte();
    this.writer.writeNumber(this.crc, 32);
    this.writer.writeNumber(this.size % 2 ** 32, 32);
    this.emit(this.writer.take());
  }

  private writeBlock(block: Uint8Array, isLast: boolean): void {
    const counts = noCounts();
    this.engine.count(block, counts);
    // zlib takes an empty array's missing memory as a request to start again.
    if (block.length > 0) this.crc = this.crc32(block, this.crc);
    this.size += block.length;

    const code = new BlockCode(counts);
    const storedParts = Math.max(1, Math.ceil(block.length / LONGEST_STORED));
    const storedBits = 8 * (block.length + STORED_OVERHEAD * storedParts);
    if (storedBits <= 3 + code.headerBits + code.payloadBits) {
      this.store(block, isLast);
      return;
    }
    writeBlockStart(this.writer, DYNAMIC, isLast);
    code.writeHeader(this.writer);
    const encoder = this.engine.encoder(code.codes, block.length, this.writer);
    for (const slice of slices(block)) encoder.encode(slice, this.emit);
    this.writer.writeCode(code.endOfBlock);
    this.payloadBits += code.payloadBits;
  }

  private store(bytes: Uint8Array, isLast: boolean): void {
    const part = bytes.subarray(0, LONGEST_STORED);
    const rest = bytes.subarray(LONGEST_STORED);
    writeBlockStart(this.writer, STORED, isLast && rest.length === 0);
    this.writer.padToByte();
    this.writer.writeNumber(part.length, 16);
    this.writer.writeNumber(~part.length, 16);
    this.emit(this.writer.take());
    this.emit(part);
    this.payloadBits += 8 * part.length;
    if (rest.length > 0) this.store(rest, isLast);
  }
}
