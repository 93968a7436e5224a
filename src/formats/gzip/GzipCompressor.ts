import { BitWriter } from '../../coding/BitWriter';
import { ByteBuffer, type Emit } from '../../coding/ByteBuffer';
import { type Engine, slices } from '../../coding/Engine';
import { noCounts } from '../../coding/frequencies';
import { zlib } from '../../coding/zlib';
import { fastestEngine } from '../../kernel/engines';
import type { Coder } from '../Coder';
import { BlockCode, END_OF_BLOCK } from './BlockCode';
import { MEMBER_HEADER, memberTrailer } from './member';

/** Blocks end at fixed offsets, so the output does not depend on how the input was chunked. */
export const BLOCK_BYTES = 512 * 1024;
const LONGEST_STORED = 0xffff;
/** The block's type, its padding, its length and that length's complement. */
const STORED_OVERHEAD = 5;
const STORED = 0;
const DYNAMIC = 2;

/** Room for the longest result, in which every block is stored. */
export const longestGzip = (size: number): number => size + Math.ceil(size / 8000) + 32;

/** One gzip member in one pass: literals only, with a code for each block. */
export class GzipCompressor implements Coder {
  /** The bits so far that are codes or stored bytes, and not headers. */
  payloadBits = 0;
  private readonly writer = new BitWriter('low-first');
  private readonly waiting = new ByteBuffer();
  private crc = 0;
  private size = 0;

  constructor(
    private readonly emit: Emit,
    private readonly engine: Engine = fastestEngine(),
  ) {
    emit(MEMBER_HEADER);
  }

  write(slice: Uint8Array): void {
    // zlib takes an empty array's missing memory as a request to start again.
    if (slice.length > 0) this.crc = zlib().crc32(slice, this.crc);
    this.size += slice.length;
    // A full block waits for one more byte, which shows that it is not the last.
    const room = BLOCK_BYTES - this.waiting.length;
    this.waiting.append(slice.subarray(0, room));
    if (slice.length <= room) return;
    this.writeBlock(this.waiting.take(), false);
    this.waiting.append(slice.subarray(room));
  }

  end(): boolean {
    this.writeBlock(this.waiting.take(), true);
    this.writer.padToByte();
    this.emit(this.writer.take());
    this.emit(memberTrailer(this.crc, this.size));
    return true;
  }

  private writeBlock(block: Uint8Array, isLast: boolean): void {
    const counts = noCounts();
    this.engine.count(block, counts);
    const code = new BlockCode(counts);
    const storedParts = Math.max(1, Math.ceil(block.length / LONGEST_STORED));
    const storedBits = 8 * (block.length + STORED_OVERHEAD * storedParts);
    if (storedBits <= 3 + code.headerBits + code.payloadBits) {
      this.store(block, isLast);
      return;
    }
    this.startBlock(DYNAMIC, isLast);
    code.writeHeader(this.writer);
    const encoder = this.engine.encoder(code.codes, block.length, this.writer);
    for (const slice of slices(block)) encoder.encode(slice, this.emit);
    this.writer.writeCode(code.codes[END_OF_BLOCK] ?? '');
    this.payloadBits += code.payloadBits;
  }

  private store(bytes: Uint8Array, isLast: boolean): void {
    const part = bytes.subarray(0, LONGEST_STORED);
    const rest = bytes.subarray(LONGEST_STORED);
    this.startBlock(STORED, isLast && rest.length === 0);
    this.writer.padToByte();
    this.writer.writeNumber(part.length, 16);
    this.writer.writeNumber(~part.length, 16);
    this.emit(this.writer.take());
    this.emit(part);
    this.payloadBits += 8 * part.length;
    if (rest.length > 0) this.store(rest, isLast);
  }

  private startBlock(type: number, isLast: boolean): void {
    this.writer.writeBit(Number(isLast));
    this.writer.writeNumber(type, 2);
  }
}
