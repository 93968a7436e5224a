import { allocateZeros } from '../common/ByteBuffer';
import { portableZlib } from '../formats/gzip/portableZlib';
import type { Host } from './Host';

/** It needs nothing of Node. */
export const ANY_HOST: Host = {
  allocate: allocateZeros,
  wrap: (bytes) => bytes,
  longestArray: 2 ** 32,
  crc32: portableZlib.crc32,
  zlibFor: () => portableZlib,
};
