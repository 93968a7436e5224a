import type { BitWriter } from '../coding/BitWriter';
import type { NumberedCode } from '../coding/canonical';
import type { CodeTable } from '../coding/codeTable';
import type { Encoder } from '../coding/Engine';
import type { Emit } from '../common/ByteBuffer';
import { reversed } from '../common/bytes';
import type { Kernel } from './Kernel';

/** Feeds the kernel's encoder, which picks up in the middle of the BitWriter's last byte. */
export class KernelEncoder implements Encoder {
  private byPairs = false;

  constructor(
    private readonly kernel: Kernel,
    private readonly codes: CodeTable | NumberedCode,
    private readonly size: number,
    private readonly writer: BitWriter,
  ) {}

  encode(slice: Uint8Array, emit: Emit): void {
    const { kernel, writer } = this;
    const { run, memory, output } = kernel;
    const isHighFirst = writer.order === 'high-first';
    emit(writer.take());
    if (kernel.encoder !== this) this.loadCodes();

    kernel.setInput(slice);
    memory[output] = writer.partialByte;
    if (isHighFirst) run.reverseBits(output, 1);
    const endBit = this.byPairs
      ? run.encodePairs(slice.length, writer.partialBits)
      : run.encodeBytes(0, slice.length, writer.partialBits);
    const wholeBytes = endBit >>> 3;
    if (isHighFirst) run.reverseBits(output, wholeBytes + 1);

    writer.partialByte = memory[output + wholeBytes];
    writer.partialBits = endBit & 7;
    emit(memory.subarray(output, output + wholeBytes));
  }

  private loadCodes(): void {
    const { kernel, codes } = this;
    const { codedBytes, codeLengths, codeWords } = kernel;
    codeLengths.fill(0);
    codeWords.fill(0);
    let coded = 0;
    if ('lengths' in codes) {
      const { lengths, values } = codes;
      for (let byte = 0; byte < 256; byte++) {
        if (lengths[byte] === 0) continue;
        codedBytes[coded++] = byte;
        codeLengths[byte] = lengths[byte];
        codeWords[8 * byte] = reversed(values[byte], lengths[byte]);
      }
    } else {
      for (let byte = 0; byte < 256; byte++) {
        const code = codes[byte];
        if (code === undefined) continue;
        codedBytes[coded++] = byte;
        codeLengths[byte] = code.length;
        // The last bit of the character "1" is 1, and of "0" is 0.
        for (let bit = 0; bit < code.length; bit++)
          codeWords[8 * byte + (bit >> 5)] |= (code.charCodeAt(bit) & 1) << (bit & 31);
      }
    }
    // A row of the pair table costs about what it saves on two bytes.
    this.byPairs = this.size > 2 * coded * coded;
    if (this.byPairs) kernel.run.buildPairTable(coded);
    kernel.encoder = this;
  }
}
