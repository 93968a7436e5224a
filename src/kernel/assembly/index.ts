export { checksum } from './checksum';
export { countBytes, sumPairs, tallyPairs } from './count';
export { decodeBytes, decodeNibbles, LANE_COUNT, pieceCount, weight } from './decode';
export { buildPairTable, encodeBytes, encodePairs } from './encode';
export {
  CODE_LENGTHS,
  CODE_WORDS,
  CODED_BYTES,
  COUNTS,
  INPUT,
  LEAF,
  OUTPUT,
  PIECES,
  TREE,
} from './memory';
export { reverseBits } from './reverse';
export { buildSteps, weightOf } from './steps';
