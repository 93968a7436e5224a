import { type Counts, isAscii } from '../coding/frequencies';
import { cs246, cs246With256 } from './cs246';
import { cse13s, cse13sW22 } from './cse13s';
import { ece368 } from './ece368';
import { ece368Rank } from './ece368Rank';
import type { CourseFormat } from './Format';
import type { CourseFormatName } from './names';
import { raw, rawWith } from './raw';

export const COURSE_FORMATS: Readonly<Record<CourseFormatName, CourseFormat>> = {
  cs246,
  'cs246-256': cs246With256,
  cse13s,
  'cse13s-w22': cse13sW22,
  ece368,
  'ece368-rank': ece368Rank,
  raw,
};

/** The named format, or by default the edition of `cs246` that holds these bytes. */
export function chooseFormat(name: CourseFormatName | undefined, counts: Counts): CourseFormat {
  if (name) return COURSE_FORMATS[name];
  return isAscii(counts) ? cs246 : cs246With256;
}

/** The format to read a file as, or undefined to detect it. `raw` needs the counts. */
export function readerFor(name?: CourseFormatName, counts?: Counts): CourseFormat | undefined {
  if (name === 'raw' && counts) return rawWith(counts);
  return name && COURSE_FORMATS[name];
}
