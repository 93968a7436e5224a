import type { Fault } from '../../common/Fault';
import type { CourseFormat } from '../../formats/Format';
import type { Header } from '../../formats/Header';
import { bitsAsText, type Part, withContents } from './Part';

/** The header's parts up to any fault. A run of zeros in a table of counts is one part. */
export function headerParts(
  format: CourseFormat,
  head: Uint8Array,
): { parts: Part[]; header: Header | Fault } {
  const parts: Part[] = [];
  let bit = 0;
  let zeros: Part | undefined;
  const header = format.readHeader(head, (end, kind, meaning, symbol) => {
    if (end === bit) return;
    let part: Part = { bit, bits: end - bit, kind, meaning, symbol };
    const isZero = kind === 'counts' && !bitsAsText(head, format.bitOrder, bit, end).includes('1');
    if (isZero && zeros) {
      parts.pop();
      part = {
        bit: zeros.bit,
        bits: end - zeros.bit,
        kind,
        meaning: `counts of bytes ${zeros.symbol} to ${symbol}: all 0`,
      };
    }
    zeros = isZero ? (zeros ?? part) : undefined;
    parts.push(withContents(part, head.subarray(part.bit >> 3), format.bitOrder));
    bit = end;
  });
  return { parts, header };
}
