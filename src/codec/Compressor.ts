import { BitWriter } from '../coding/BitWriter';
import type { Encoder, Engine } from '../coding/Engine';
import type { Emit } from '../common/ByteBuffer';
import { fastestEngine } from '../kernel/engines';
import type { Coder } from './Coder';
import type { Plan } from './plan';

/** The second pass, for any course format: the header, each byte's code, and the ending. */
export class Compressor implements Coder {
  private readonly writer: BitWriter;
  private readonly encoder: Encoder;

  constructor(
    private readonly plan: Plan,
    private readonly emit: Emit,
    engine: Engine = fastestEngine(),
  ) {
    const { header, headerBits } = plan;
    this.writer = BitWriter.after(header, headerBits, plan.format.bitOrder);
    this.encoder = engine.encoder(plan.codes, plan.size, this.writer);
    emit(header.subarray(0, headerBits >> 3));
  }

  write(slice: Uint8Array): void {
    this.encoder.encode(slice, this.emit);
  }

  end(): boolean {
    this.writer.writeCode(this.plan.lastCode);
    this.writer.padToByte();
    this.emit(this.writer.take());
    return true;
  }
}
