import { slices } from '../coding/Engine';
import { Fault } from '../coding/Fault';
import { HuffmanError } from '../coding/HuffmanError';
import { Decompressor } from './Decompressor';
import type { CourseFormat } from './Format';
import { Reading } from './Reading';

/** One format that a file might be in, and whether it still fits as more of the file is seen. */
export class Candidate {
  /** "unread" until its header is all there. */
  state: 'unread' | 'open' | 'out' = 'unread';
  reading: Reading | undefined;
  headerFault: Fault | undefined;
  /** Known once the file has ended. */
  spareBytes = 0;
  private trial: Decompressor | undefined;

  constructor(
    readonly format: CourseFormat,
    /** Of the whole file, where it is known. */
    private readonly length: number | undefined,
  ) {}

  readHeader(head: Uint8Array): void {
    const header = this.format.readHeader(head);
    if (header instanceof Fault) {
      this.headerFault = header;
      if (header.code !== 'TRUNCATED' || head.length === this.length) this.state = 'out';
    } else {
      this.reading = new Reading(this.format, header);
      const fits = this.length === undefined || !this.reading.lengthFault(this.length);
      this.state = fits ? 'open' : 'out';
    }
  }

  outgrow(bytesSeen: number): void {
    const longest = (this.reading?.exactLength ?? Infinity) + this.format.spareBytes;
    if (bytesSeen > longest) this.state = 'out';
  }

  /** Without counts, only decoding shows where the payload ends. */
  tryDecoding(chunk: Uint8Array): void {
    const { reading, length } = this;
    if (!reading || reading.exactLength !== undefined) return;
    this.unlessDamaged(() => {
      this.trial ??= new Decompressor(reading, () => {}, { length });
      for (const slice of slices(chunk)) this.trial.write(slice);
    });
  }

  end(length: number): void {
    const { reading, trial } = this;
    if (!reading || reading.lengthFault(length)) this.state = 'out';
    else if (trial) this.unlessDamaged(() => trial.end());
    this.spareBytes = trial?.spareBytes ?? length - (reading?.exactLength ?? length);
  }

  private unlessDamaged(decode: () => void): void {
    try {
      decode();
    } catch (error) {
      if (!(error instanceof HuffmanError)) throw error;
      this.state = 'out';
    }
  }
}
