import { BitWriter } from '../coding/BitWriter';
import type { Encoder, Engine } from '../coding/Engine';
import type { Emit } from '../common/ByteBuffer';
import { isSpeltOut } from '../formats/Header';
import { fastestEngine } from '../kernel/engines';
import type { Coder } from './Coder';
import type { Plan } from './plan';
import { spell } from './speltOut';

/** The second pass, for any course format: the header, each byte's code, and the ending. */
export class Compressor implements Coder {
  private readonly writer: BitWriter;
  private readonly encoder: Encoder;
  private readonly emitCodes: Emit;

  constructor(
    private readonly plan: Plan,
    private readonly emit: Emit,
    engine: Engine = fastestEngine(),
  ) {
    const { header, headerBits, format } = plan;
    const isText = isSpeltOut(format);
    this.writer = BitWriter.after(header, headerBits, isText ? 'low-first' : format.bitOrder);
    this.emitCodes = isText ? (bytes) => spell(bytes, 8 * bytes.length, emit) : emit;
    this.encoder = engine.encoder(plan.codes, plan.size, this.writer);
    emit(header.subarray(0, headerBits >> 3));
  }

  write(slice: Uint8Array): void {
    this.encoder.encode(slice, this.emitCodes);
  }

  end(): boolean {
    const { writer, plan, emit } = this;
    writer.writeCode(plan.lastCode);
    const { bits } = writer;
    writer.padToByte();
    if (isSpeltOut(plan.format)) spell(writer.take(), bits, emit);
    else emit(writer.take());
    if (plan.ending) emit(plan.ending);
    return true;
  }
}
