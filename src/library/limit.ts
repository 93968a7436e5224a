import type { Emit } from '../coding/ByteBuffer';
import { Fault } from '../coding/Fault';
import { plural } from '../coding/words';
import type { Reading } from '../formats/Reading';

export const overLimit = (limit: number): Error =>
  new Fault(
    'OUTPUT_TOO_LARGE',
    `decompresses to more than the limit of ${plural(limit, 'byte')} (maxOutputBytes)`,
  ).toError();

/** Where the header gives the size, the limit is checked before any work. */
export function checkStatedSize({ header }: Reading, limit: number): void {
  if (header.size !== Infinity && header.size > limit) throw overLimit(limit);
}

export function limited(emit: Emit, limit: number): Emit {
  let size = 0;
  return (bytes) => {
    size += bytes.length;
    if (size > limit) throw overLimit(limit);
    emit(bytes);
  };
}
