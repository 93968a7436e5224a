import type { Counts } from '../../coding/frequencies';
import type { Text } from './misreadings';

/** A student's file, and the input that it was made from. */
export interface Submission {
  readonly file: Uint8Array;
  readonly original: Uint8Array;
  /** The original's. */
  readonly counts: Counts;
  /** The original as it is, and then each misreading of it. */
  readonly texts: readonly Text[];
}
