import type { Emit } from '../common/ByteBuffer';
import { Fault } from '../common/Fault';
import { plural } from '../common/words';

export const overLimit = (limit: number): Error =>
  new Fault(
    'OUTPUT_TOO_LARGE',
    `decompresses to more than the limit of ${plural(limit, 'byte')} (maxOutputBytes)`,
  ).toError();

export function limited(emit: Emit, limit: number): Emit {
  let size = 0;
  return (bytes) => {
    size += bytes.length;
    if (size > limit) throw overLimit(limit);
    emit(bytes);
  };
}
