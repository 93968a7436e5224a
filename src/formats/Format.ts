import type { BitOrder } from '../coding/BitWriter';
import { Fault } from '../coding/Fault';
import type { Counts } from '../coding/frequencies';
import type { Tree } from '../coding/tree';
import { plural } from '../coding/words';
import type { CourseFormatName } from './names';

/** What a header may record about the input. */
export interface Contents {
  readonly counts: Counts;
  readonly size: number;
  readonly tree: Tree | undefined;
  /** The input's `st_mode`. */
  readonly mode: number;
}

/** What a header tells its reader. */
export interface Header {
  readonly length: number;
  readonly tree: Tree | undefined;
  /** How many bytes the payload decodes to: Infinity where an end marker says when to stop. */
  readonly size: number;
  readonly counts?: Counts;
  readonly mode?: number;
  /** Where two formats share a reader: the one that wrote this header, if it shows. */
  readonly edition?: CourseFormatName;
}

/** A header, then one code for the whole input. Courses differ only in what is stated here. */
export interface CourseFormat {
  readonly name: CourseFormatName;
  readonly bitOrder: BitOrder;
  /** It holds the bytes below this. */
  readonly alphabet: 128 | 256;
  /** It holds fewer bytes than this. */
  readonly sizeLimit: number;
  /** The symbol whose code ends the payload, in a format that does not store the size. */
  readonly endMarker?: number;
  /** How many bytes a reader lets pass after the payload. */
  readonly spareBytes: number;

  buildTree(counts: Counts): Tree | undefined;
  /** Why `first` leaves the forest before `second`, of equal frequency. Absent with no forest. */
  tieRule?(first: Tree, second: Tree): string;

  writeHeader(contents: Contents): Uint8Array;
  /** Reads the start of a file. A TRUNCATED fault means that more bytes might mend it. */
  readHeader(bytes: Uint8Array): Header | Fault;
  /** Whether a file that no format fits looks as if it was meant to be this one. */
  resembles(bytes: Uint8Array): boolean;
}

/** No header is longer. */
export const LONGEST_HEADER = 1024;

export const cutInside = (part: string, bytes: Uint8Array): Fault =>
  new Fault(
    'TRUNCATED',
    `is cut short: it ends inside its ${part}, after ${plural(bytes.length, 'byte')}`,
  );

export const badTree = (why: string): Fault => new Fault('BAD_HEADER', `has a bad tree: ${why}`);
