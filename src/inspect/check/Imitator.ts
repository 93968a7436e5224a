import { type CodeTable, codedBits, codeTable } from '../../coding/codeTable';
import { Fault } from '../../coding/Fault';
import type { Counts } from '../../coding/frequencies';
import type { CourseFormat, Header } from '../../formats/Format';
import { countBytes } from '../../library/teaching';
import { pack, packAsText, sameBytes } from './pack';
import { type Misreading, type Packed, type Recipe, storesTree } from './Recipe';

/** So many bytes of input rule out most recipes, without coding a long file again and again. */
const SAMPLE_BYTES = 256;

interface Text {
  readonly bytes: Uint8Array;
  readonly counts: Counts;
}

/** Remembers a function of two keys. */
function remembered<A, B, Value>(make: (a: A, b: B) => Value): (a: A, b: B) => Value {
  const known = new Map<A, Map<B, Value>>();
  return (a, b) => {
    const row = known.get(a) ?? new Map<B, Value>();
    known.set(a, row);
    if (!row.has(b)) row.set(b, make(a, b));
    return row.get(b) as Value;
  };
}

const flipped = (code: string | undefined): string | undefined =>
  code?.replace(/./g, (bit) => (bit === '0' ? '1' : '0'));

/** Plays a program that follows a recipe, to see whether it would write the student's file. */
export class Imitator {
  /** In a format that stores its tree, the student's own tree is as good as ours. */
  private readonly stored: Header | undefined;

  constructor(
    private readonly format: CourseFormat,
    private readonly original: Uint8Array,
    private readonly file: Uint8Array,
  ) {
    const header = format.readHeader(file);
    this.stored = storesTree(format) && !(header instanceof Fault) ? header : undefined;
  }

  reproduces(recipe: Recipe): boolean {
    const counted = this.textOf(this.original, recipe.reading?.misread);
    const actual = this.afterHeader(counted, recipe.header);
    if (!actual) return false;
    const codes = this.oriented(this.codesFor(counted, recipe.tree), recipe.mirrored);
    const coded = recipe.reading?.coded ? counted : this.textOf(this.original, undefined);
    if (!this.isPlausible(coded, codes, recipe, actual)) return false;

    const payload = this.packed(coded.bytes, codes, recipe, this.lastCode(codes));
    return sameBytes(recipe.ending?.(payload, actual) ?? payload.bytes, actual);
  }

  private readonly textOf = remembered(
    (input: Uint8Array, misread: Misreading | undefined): Text => {
      const bytes = misread?.(input) ?? input;
      return { bytes, counts: countBytes(bytes) };
    },
  );

  /** The file's payload, if its header is the one that this text would get. */
  private readonly afterHeader = remembered(({ bytes, counts }: Text, write: Recipe['header']) => {
    const { stored, file, format } = this;
    const size = bytes.length;
    if (storesTree(format)) {
      const fits = stored && (stored.size === size || stored.size === Infinity);
      return fits ? file.subarray(stored.length) : undefined;
    }
    const header =
      write?.(counts) ?? format.writeHeader({ counts, size, tree: undefined, mode: 0 });
    return sameBytes(file.subarray(0, header.length), header)
      ? file.subarray(header.length)
      : undefined;
  });

  private readonly codesFor = remembered(({ counts }: Text, build: Recipe['tree']) =>
    codeTable(this.stored?.tree ?? (build ?? this.format.buildTree)(counts)),
  );

  private readonly oriented = remembered((codes: CodeTable, mirrored: Recipe['mirrored']) =>
    mirrored ? codes.map(flipped) : codes,
  );

  private lastCode(codes: CodeTable): string {
    return codes[this.format.endMarker ?? -1] ?? '';
  }

  private isPlausible(text: Text, codes: CodeTable, recipe: Recipe, actual: Uint8Array): boolean {
    if (text.counts.some((count, byte) => count > 0 && codes[byte] === undefined)) return false;
    const bits = codedBits(text.counts, codes) + this.lastCode(codes).length;
    const length = recipe.packing === 'text' ? bits : Math.ceil(bits / 8);
    if (Math.abs(length - actual.length) > (recipe.ending ? 1 : 0)) return false;
    const sample = this.packed(text.bytes.subarray(0, SAMPLE_BYTES), codes, recipe, '');
    const settled = sample.bytes.subarray(0, -1);
    return sameBytes(settled, actual.subarray(0, settled.length));
  }

  private packed(
    input: Uint8Array,
    codes: CodeTable,
    { packing }: Recipe,
    lastCode: string,
  ): Packed {
    if (packing === 'text') return packAsText(input, codes, lastCode);
    const highFirst = (this.format.bitOrder === 'high-first') !== (packing === 'other end');
    return pack(input, codes, lastCode, highFirst ? 'high-first' : 'low-first');
  }
}
