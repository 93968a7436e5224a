import { BitReader } from '../src/coding/BitReader';
import { BitWriter } from '../src/coding/BitWriter';
import { type CodeTable, codeTable } from '../src/coding/codeTable';
import { type Engine, slices } from '../src/coding/Engine';
import { type Counts, noCounts } from '../src/coding/frequencies';
import type { Joined } from '../src/coding/tree';
import { ByteBuffer } from '../src/common/ByteBuffer';
import { cs246With256 } from '../src/formats/courses/cs246';

/**
 * The steps of cs246 on one engine. As with huff0, each reads an ordinary buffer and fills one
 * that is reused, so the copies into and out of the kernel are part of its time.
 */
export class Steps {
  private readonly output: ByteBuffer;

  constructor(
    private readonly engine: Engine,
    private readonly input: Buffer,
  ) {
    this.output = new ByteBuffer(input.length + 1);
  }

  count(): Counts {
    const counts = noCounts();
    this.engine.count(this.input, counts);
    return counts;
  }

  tree(counts: Counts): Joined {
    return cs246With256.buildTree(counts) as Joined;
  }

  encode(codes: CodeTable): Buffer {
    const writer = new BitWriter('high-first');
    const encoder = this.engine.encoder(codes, this.input.length, writer);
    for (const slice of slices(this.input))
      encoder.encode(slice, (bytes) => this.output.append(bytes));
    writer.padToByte();
    this.output.append(writer.take());
    return this.output.take();
  }

  compress(): Buffer {
    return this.encode(codeTable(this.tree(this.count())));
  }

  decode(payload: Buffer, tree: Joined, counts: Counts): Buffer {
    const size = this.input.length;
    const decoder = this.engine.decoder({ tree, order: 'high-first', size, likelySize: size });
    for (const slice of slices(payload)) {
      decoder.decode(new BitReader(slice, 'high-first'), (bytes) => this.output.append(bytes));
    }
    if (!decoder.addsUpTo(counts)) throw new Error("the decoded bytes don't add up");
    return this.output.take();
  }

  decompress(payload: Buffer, counts: Counts): Buffer {
    return this.decode(payload, this.tree(counts), counts);
  }
}
