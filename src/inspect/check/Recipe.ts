import type { BitOrder } from '../../coding/BitWriter';
import type { Counts } from '../../coding/frequencies';
import type { Tree } from '../../coding/tree';
import type { CourseFormat } from '../../formats/Format';

/** What a program takes the input to be. */
export type Misreading = (input: Uint8Array) => Uint8Array;

export interface Packed {
  readonly bytes: Uint8Array;
  /** The bits of the last byte that hold codes: 1 to 8. */
  readonly lastBits: number;
  readonly order: BitOrder;
}

/** The ways in which a program departs from the format. With none, it writes the reference. */
export interface Recipe {
  /** `coded` says whether the second pass misreads too, or only the counting. */
  readonly reading?: { readonly misread: Misreading; readonly coded: boolean };
  readonly header?: (counts: Counts) => Uint8Array;
  readonly tree?: (counts: Counts) => Tree | undefined;
  readonly mirrored?: true;
  readonly packing?: 'other end' | 'text';
  /** Junk can be anything, so it is taken from the `actual` payload. */
  readonly ending?: (payload: Packed, actual: Uint8Array) => Uint8Array;
}

/** What a student is told. */
export interface Cause {
  readonly id: string;
  readonly mistake: string;
  readonly fix: string;
}

/** A cause, and one way of making it. That way departs from the format in just one respect. */
export interface Mistake {
  readonly cause: Cause;
  readonly recipe: Recipe;
}

export const waysOf = (cause: Cause, ...recipes: Recipe[]): Mistake[] =>
  recipes.map((recipe) => ({ cause, recipe }));

export const storesCounts = ({ name }: CourseFormat): boolean => name.startsWith('cs246');

export const storesTree = (format: CourseFormat): boolean =>
  !storesCounts(format) && format.name !== 'raw';
