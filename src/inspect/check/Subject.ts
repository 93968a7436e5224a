import { Fault } from '../../coding/Fault';
import type { Counts } from '../../coding/frequencies';
import type { CourseFormat, Header } from '../../formats/Format';
import { type Plan, planFor } from '../../formats/plan';
import { pack } from './pack';
import { storesTree } from './Recipe';

/** A student's file beside what it should be, in one format. */
export class Subject {
  readonly header: Header | Fault;
  /** Our own plan. The recorded mode is the student's, as copying a file can change it. */
  readonly reference: Plan;
  /** The plan that the payload is held to: with the file's own tree, where that can serve. */
  readonly plan: Plan;
  /** Bytes of the original for which the file's own tree has no leaf. */
  readonly missingLeaves: readonly number[] = [];

  constructor(
    readonly format: CourseFormat,
    readonly file: Uint8Array,
    readonly original: Uint8Array,
    readonly counts: Counts,
  ) {
    this.header = format.readHeader(file);
    const header = this.header instanceof Fault ? undefined : this.header;
    this.reference = planFor(format, counts, header?.mode);
    this.plan = this.reference;
    if (!header || !storesTree(format)) return;

    const own = planFor(format, counts, header.mode, header.tree);
    this.missingLeaves = counts.flatMap((count, byte) =>
      count > 0 && own.codes[byte] === undefined ? [byte] : [],
    );
    if (this.missingLeaves.length === 0) this.plan = own;
  }

  get headerLength(): number {
    return (this.header instanceof Fault ? this.reference.header : this.header).length;
  }

  get payload(): Uint8Array {
    return this.file.subarray(this.headerLength);
  }

  payloadFor({ codes, lastCode }: Plan): Uint8Array {
    return pack(this.original, codes, lastCode, this.format.bitOrder).bytes;
  }

  get referenceFile(): Uint8Array {
    return Buffer.concat([this.reference.header, this.payloadFor(this.reference)]);
  }
}
