// The part of the kernel that counts, encodes and decodes with a given code. It is also compiled by
// itself, for HuffmanCode, so that a web page that uses only that class downloads less.

export { countBytes, countPairs, sumPairCounts } from './count';
export { decodeRange, isAtStop, prepareDecoder, segmentCount } from './decode';
export { MAX_TABLE_BITS } from './decodeTable';
export { buildPairTable, encodeBytes, encodePairs } from './encode';
export { LANE_COUNT } from './lane';
export {
  CODE_LENGTHS,
  CODE_WORDS,
  CODED_BYTES,
  COUNTS,
  INPUT,
  LEAF,
  LITERAL_LENGTHS,
  OUTPUT,
  SEGMENTS,
  TREE,
  WEIGHTS,
} from './memory';
export { reverseBits } from './reverseBits';
