import { Fault } from '../coding/Fault';
import { cost, shallowest } from '../coding/tree';
import { grouped, plural } from '../coding/words';
import type { CourseFormat, Header } from './Format';
import type { CourseFormatName } from './names';

/** A file taken as one format, and what its header says about its length. */
export class Reading {
  /** Counts fix the length of the file to the byte. A tree and a size don't. */
  readonly exactLength: number | undefined;

  constructor(
    readonly format: CourseFormat,
    readonly header: Header,
  ) {
    const { length, counts, tree } = header;
    this.exactLength = counts && length + Math.ceil(cost(tree) / 8);
  }

  get name(): CourseFormatName {
    return this.header.edition ?? this.format.name;
  }

  /** What the length of the file shows to be wrong, before anything is decoded. */
  lengthFault(length: number): Fault | undefined {
    const { exactLength, format, header } = this;
    if (exactLength !== undefined) {
      const spare = length - exactLength;
      if (spare >= 0 && spare <= format.spareBytes) return undefined;
      const source = header.length > 0 ? 'its header calls' : 'its counts call';
      const detail = `${source} for ${plural(exactLength, 'byte')} and it has ${grouped(length)}`;
      return spare < 0
        ? new Fault('TRUNCATED', `is cut short: ${detail}`)
        : new Fault('TRAILING_DATA', `is too long: ${detail}`);
    }
    if (!header.tree || header.size === Infinity) return undefined;
    const payload = length - header.length;
    if (header.size * shallowest(header.tree) <= 8 * payload) return undefined;
    return new Fault(
      'TRUNCATED',
      `is cut short: its header gives a size of ${plural(header.size, 'byte')}, ` +
        `which a payload of ${plural(payload, 'byte')} can't hold`,
    );
  }
}
