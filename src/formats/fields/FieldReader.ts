import { BitReader } from '../../coding/BitReader';
import type { Counts } from '../../coding/frequencies';
import type { Leaf, Tree } from '../../coding/tree';
import type { Fault } from '../../common/Fault';
import type { Description, Quantity } from '../Description';
import type { Annotate, HeaderPart } from '../Format';
import { badTree, cutInside } from '../Header';

export type Stated = Partial<Record<Quantity, number>>;

export interface ReadOptions {
  readonly annotate?: Annotate;
  /** To get past a wrong header: take any constant, and this many leaves whatever it states. */
  readonly assumedLeaves?: number;
}

/** Reads a header, and keeps what its fields have said so far. */
export class FieldReader extends BitReader {
  readonly stated: Stated = {};
  counts: Counts | undefined;
  tree: Tree | undefined;
  treeBits = 0;
  /** From left to right. Their shape and their symbols may come in separate fields. */
  readonly leaves: { ch: number; frequency: number }[] = [];
  readonly symbols: number[] = [];
  /** Set where a field could not be read. */
  fault: Fault | undefined;
  /** For `dump`: says what the bits that were just read mean. */
  readonly note: ((kind: HeaderPart, meaning: string, symbol?: number) => void) | undefined;
  readonly assumedLeaves: number | undefined;

  constructor(
    bytes: Uint8Array,
    readonly description: Description,
    { annotate, assumedLeaves }: ReadOptions,
  ) {
    super(bytes, description.bitOrder ?? 'high-first');
    this.note = annotate && ((...what) => annotate(this.position, ...what));
    this.assumedLeaves = assumedLeaves;
  }

  /** What the fields to come may take the tree's size from. */
  get treeSize(): Stated {
    return this.assumedLeaves === undefined ? this.stated : { leaves: this.assumedLeaves };
  }

  cutInside(part: string): Fault {
    return cutInside(part, this.bytes);
  }

  leafAt(index: number): Leaf {
    this.leaves[index] ??= { ch: 0, frequency: 0 };
    return this.leaves[index];
  }

  /** Gives the next leaf its symbol. Only an end marker that is a byte too may have two. */
  addSymbol(symbol: number): Fault | undefined {
    const { alphabet = 256, endMarker } = this.description;
    const allowed = Number(symbol < alphabet) + Number(symbol === endMarker?.symbol);
    if (allowed === 0) return badTree(`it has a leaf for ${symbol}, which is no symbol`);
    const first = this.symbols.indexOf(symbol);
    if (first >= 0 && (allowed === 1 || this.symbols.lastIndexOf(symbol) > first)) {
      return badTree(`${symbol < alphabet ? 'byte' : 'symbol'} ${symbol} has more than one leaf`);
    }
    this.leafAt(this.symbols.length);
    this.leaves[this.symbols.length].ch = symbol;
    this.symbols.push(symbol);
    return undefined;
  }
}
