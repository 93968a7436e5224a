// Encodes and decodes the messages of a HuffmanCode whose symbols are bytes. A long message goes to
// the kernel, our WebAssembly module, which is fastest but takes microseconds to set up. `Packer`
// and `Unpacker` take the others.

import { type CoreEngine, getCoreEngine, MAX_KERNEL_NODES } from '../engine/coreEngine';
import { splitIntoSlices } from '../engine/Engine';
import { BitWriter } from '../huffman/BitWriter';
import { type CodeTable, countCodedBits } from '../huffman/codeTable';
import { createCounts } from '../huffman/frequencies';
import { copyResult, createResult, mayOverlap, trimResult } from '../util/arguments';
import { ByteBuffer, createArrayEmit, type Emit } from '../util/ByteBuffer';
import type { ArrayBufferBytes } from '../util/bytes';
import type { Codebook } from './Codebook';
import { checkSymbolCount, decodeWithTrie, type MessageEnd } from './messages';
import { Packer } from './Packer';
import { Unpacker } from './Unpacker';

// The shortest inputs for which the kernel is faster.
const MIN_BYTES_TO_ENCODE = 48 * 1024;
const MIN_BYTES_TO_DECODE = 8 * 1024;

export class ByteCoder {
  /** The code of each byte. For `encode`, the codebook may also have symbols that are not bytes. */
  private readonly codes: CodeTable;
  private packer: Packer | undefined;
  private unpacker: Unpacker | undefined;

  constructor(private readonly codebook: Codebook) {
    const codes = new Map(codebook.symbols.map((symbol, index) => [symbol, codebook.codes[index]]));
    this.codes = Array.from({ length: 256 }, (_, byte) => codes.get(byte));
  }

  encode(message: Uint8Array, padsWithOnes: boolean, into?: Uint8Array): ArrayBufferBytes {
    const engine = message.length >= MIN_BYTES_TO_ENCODE && this.getEngine();
    const result = engine && this.encodeInKernel(engine, message, padsWithOnes, into);
    if (result) return result;
    this.packer ??= new Packer(this.codebook, this.codes);
    return copyResult(this.packer.pack(message, padsWithOnes), into);
  }

  decode(
    bytes: Uint8Array,
    end: MessageEnd,
    maxSymbols: number,
    into?: Uint8Array,
  ): ArrayBufferBytes {
    const engine = bytes.length >= MIN_BYTES_TO_DECODE && this.getEngine();
    if (engine) {
      if (!mayOverlap(bytes, into))
        return this.decodeInKernel(engine, bytes, end, maxSymbols, into);
      // The input must stay whole until the result is known to be valid.
      const buffer = this.decodeInKernel(engine, bytes, end, maxSymbols);
      return copyResult({ buffer, length: buffer.length }, into);
    }
    this.unpacker ??= new Unpacker(this.codebook);
    const result = this.unpacker.unpack(bytes, end);
    checkSymbolCount(result.length, maxSymbols);
    return copyResult(result, into);
  }

  /** Returns null if the kernel can't run here, or can't hold this code. */
  private getEngine(): CoreEngine | null {
    return this.codebook.getTrie().nodeCount <= MAX_KERNEL_NODES ? getCoreEngine() : null;
  }

  /** Returns undefined if one of the bytes has no code. `Packer` then reports the first such byte. */
  private encodeInKernel(
    engine: CoreEngine,
    message: Uint8Array,
    padsWithOnes: boolean,
    into?: Uint8Array,
  ): ArrayBufferBytes | undefined {
    const { codes } = this;
    const counts = createCounts();
    engine.addCounts(message, counts);
    if (counts.some((count, byte) => count > 0 && !codes[byte])) return undefined;
    const codeBits = countCodedBits(counts, codes);
    const padding = '1'.repeat(padsWithOnes ? -codeBits & 7 : 1);
    const result = createResult(Math.ceil((codeBits + padding.length) / 8), into);

    const input = mayOverlap(message, into) ? new Uint8Array(message) : message;
    const emit = createArrayEmit(result);
    const writer = new BitWriter('high-first');
    const encoder = engine.createEncoder(codes, message.length, writer);
    for (const slice of splitIntoSlices(input)) encoder.encode(slice, emit);
    writer.writeCode(padding);
    writer.padToByte();
    emit(writer.takeBytes());
    return result;
  }

  private decodeInKernel(
    engine: CoreEngine,
    input: Uint8Array,
    end: MessageEnd,
    maxSymbols: number,
    into?: Uint8Array,
  ): ArrayBufferBytes {
    const buffer = new ByteBuffer(into ? 0 : 2 * input.length);
    let length = 0;
    const emit: Emit = (piece) => {
      checkSymbolCount(length + piece.length, maxSymbols);
      // If `into` is full, the rest is only counted, so that the error can give the size needed.
      if (!into) buffer.append(piece);
      else if (length + piece.length <= into.length) into.set(piece, length);
      length += piece.length;
    };

    const trie = this.codebook.getTrie();
    const bytes = this.codebook.symbols as readonly number[];
    const position = engine.decodeBulk({ slots: trie.slots, bytes }, input, end.earliest, emit);
    const lastBytes: number[] = [];
    decodeWithTrie(trie, input, position, end, lastBytes);
    emit(new Uint8Array(lastBytes));
    return (into ? trimResult(into, length) : buffer.finish()) as ArrayBufferBytes;
  }
}
