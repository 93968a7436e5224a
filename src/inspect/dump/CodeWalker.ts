import type { BitReader } from '../../coding/BitReader';
import type { Decoder } from '../../coding/Engine';
import { isLeaf, type Joined } from '../../coding/tree';
import { plural } from '../../common/words';
import type { CourseFormat } from '../../formats/Format';
import { nameOfSymbol } from '../../formats/symbols';
import { fastestEngine } from '../../kernel/engines';
import type { Part } from './Part';

/** Turns a payload into a part for each code, but for `skipped` codes that follow the `first`. */
export class CodeWalker {
  private node: Joined;
  private code = '';
  private walked = 0;
  private readonly skipper: Decoder;

  constructor(
    private readonly format: CourseFormat,
    private readonly tree: Joined,
    /** Where the next part begins. */
    public bit: number,
    private readonly first: number,
    skipped: number,
  ) {
    const { bitOrder: order, alphabet } = format;
    this.node = tree;
    this.skipper = fastestEngine().decoder({
      tree,
      order,
      alphabet,
      size: skipped,
      likelyBits: 4 * skipped,
    });
  }

  /** `offset` is the file's bit that the reader's bytes begin at. */
  walk(reader: BitReader, offset: number): Part[] {
    const parts: Part[] = [];
    const add = (part: Omit<Part, 'bit' | 'bits'>): void => {
      parts.push({ bit: this.bit, bits: offset + reader.position - this.bit, ...part });
      this.bit = offset + reader.position;
    };
    while (reader.bitsLeft > 0) {
      if (this.walked === this.first && !this.skipper.finished) {
        this.skipper.decode(reader, () => {});
        if (this.skipper.finished)
          add({ kind: 'codes', meaning: plural(this.skipper.decoded, 'more code') });
        continue;
      }
      const bit = reader.readBit();
      const next = bit === 0 ? this.node.left : this.node.right;
      this.code += bit;
      this.node = isLeaf(next) ? this.tree : next;
      if (!isLeaf(next) || next.role === 'unused') continue;
      add({
        kind: 'code',
        meaning: nameOfSymbol(next.ch, this.format.alphabet),
        symbol: next.ch,
        binary: this.code,
      });
      this.code = '';
      this.walked++;
    }
    return parts;
  }
}
