// The memory map. WebAssembly's memory is one large array of bytes, and this file gives each of our
// tables its address in that array. `u32[256]` below means an array of 256 unsigned 32-bit values.
//
// Why it is fast: nothing is ever allocated, and the compiler folds a fixed address into each load
// instruction. Pages of memory that a job does not touch cost nothing.

const KiB: u32 = 1024;
/**
 * Tables that one loop uses together are shifted by whole cache lines. If they were exactly a power
 * of two apart, they would compete for the same part of the processor's cache.
 */
export const CACHE_LINE_BYTES: u32 = 64;

// Input and output

/** The most input that one call takes. It must equal SLICE_BYTES in engine/Engine.ts. */
export const MAX_INPUT_BYTES: u32 = 128 * KiB;
/** One slice of input. Some loops read outside it, so there are spare bytes on both sides. */
export const INPUT: u32 = 2188 * KiB;
/** Holds a whole slice encoded with 256-bit codes. The memory is 106 pages of 64 KiB in all. */
export const OUTPUT: u32 = 2328 * KiB;

// Counting (count.ts)

/** u32[256]: how often each byte occurs. */
export const COUNTS: u32 = 1 * KiB;
/** Eight tables of u32[256], which hold partial counts. */
export const BYTE_COUNTERS: u32 = 2 * KiB;
export const BYTE_COUNTERS_SIZE: u32 = 1 * KiB + CACHE_LINE_BYTES;
/** Two tables of u32[65536], which hold partial counts of each pair of bytes. */
export const PAIR_COUNTERS: u32 = 352 * KiB;
export const PAIR_COUNTERS_SIZE: u32 = 256 * KiB + CACHE_LINE_BYTES;

// CRC-32 (crc32.ts)

/** u32[8][256]: the lookup tables. */
export const CRC_TABLES: u32 = 2319 * KiB;
/** u8[320]: the bytes that are left for those tables. */
export const CRC_REMAINDER: u32 = 2327 * KiB;

// The tree

/**
 * u16[256][2]: the left and the right child of each internal node. A child is one of these:
 *   below LEAF                  the number of an internal node
 *   LEAF + byte                 the leaf for that byte
 *   LEAF + FIRST_STOP or more   a stop leaf, such as an end marker, at which decoding stops
 */
export const TREE: u32 = 22 * KiB;
export const ROOT: u32 = 0;
export const LEAF: u32 = 0x8000;
export const FIRST_STOP: u32 = 256;

// Building a code (buildCode.ts and deflateBlock.ts)

/** u32[257]: each symbol's weight, which `computeCodeLengths` replaces with its code length. */
export const WEIGHTS: u32 = 26 * KiB;
/** u32[257]: scratch space, for sort keys or for one number per code length. */
export const KEYS: u32 = WEIGHTS + 1040;
/** u32[514]: scratch space, for the nodes of a tree that is being built. */
export const NODES: u32 = KEYS + 1040;
/** u8[259]: a deflate block's code lengths, for 256 bytes, end-of-block and two distances. */
export const LITERAL_LENGTHS: u32 = 31 * KiB;
/** u16[259]: those lengths, run-length encoded as code-length symbols. */
export const LENGTH_SYMBOLS: u32 = LITERAL_LENGTHS + 272;
/** u8[19]: the length of each code-length symbol's own code. */
export const LENGTH_CODE_LENGTHS: u32 = LENGTH_SYMBOLS + 528;

// Encoding (encode.ts)

/** u32[256]: each byte's code length. */
export const CODE_LENGTHS: u32 = 12 * KiB;
/** u32[256][8]: each byte's code of up to 256 bits, with its first bit lowest. */
export const CODE_WORDS: u32 = 13 * KiB;
/** u8[256]: a list of the bytes that have a code, in ascending order. */
export const CODED_BYTES: u32 = 21 * KiB;
/** The pair table. u8[65536] and u32[65536]: the total length and the bits of two bytes' codes. */
export const PAIR_LENGTHS: u32 = 32 * KiB;
export const PAIR_CODES: u32 = 96 * KiB;
/** u8[256], u32[256] and u32[256]: each byte's length, code and 2^length, packed for SIMD. */
export const PACKED_LENGTHS: u32 = 865 * KiB;
export const PACKED_CODES: u32 = 866 * KiB;
export const PACKED_MULTIPLIERS: u32 = 867 * KiB;

// Decoding (decodeTable.ts, lane.ts, decode.ts and stateMachine.ts)

/** Lane[6]: the state of each lane. A lane is a decoder that works on one part of the input. */
export const LANES: u32 = 24 * KiB;
/** u32[6][2]: the start and end address of each segment of the decoded output, in order. */
export const SEGMENTS: u32 = 25 * KiB;

/** u64[8192] each: the lookup tables that decode one code, and up to three codes, at a time. */
export const SINGLE_TABLE: u32 = 868 * KiB;
export const TRIPLE_TABLE: u32 = 932 * KiB;
/** u16[8192][2]: for each empty entry of those tables, the node that its bits reach, and its depth. */
export const FALLBACK_NODES: u32 = 996 * KiB;

/** The lists that build the lookup tables share this space with the state machine, which comes later. */
const SHARED_SPACE: u32 = 1028 * KiB;
/** For each length, up to 256 single codes, and then up to 8,192 sequences, of 16 bytes each. */
export const CODE_LISTS: u32 = SHARED_SPACE;
export const SEQUENCE_LISTS: u32 = SHARED_SPACE + 64 * KiB;
/** u32[14][2]: for each length, the end address of its list of codes and of its list of sequences. */
export const LIST_ENDS: u32 = 23 * KiB;

/** For each internal node and each 8 bits of input: 16 bytes of results, and the next node as a u16. */
export const TRANSITION_OUTPUTS: u32 = SHARED_SPACE;
export const TRANSITION_NODES: u32 = 2056 * KiB;
/** u8[256]: the depth of each internal node. */
export const NODE_DEPTHS: u32 = 2185 * KiB;

/** Returns `array[index]`, where `array` is the address of a u32 array. */
export function getU32(array: u32, index: u32): u32 {
  return load<u32>(array + (index << 2));
}

/** Does `array[index] = value`, where `array` is the address of a u32 array. */
export function setU32(array: u32, index: u32, value: u32): void {
  store<u32>(array + (index << 2), value);
}

/** Returns an internal node's left child for the bit 0, or its right child for the bit 1. */
export function getChild(node: u32, bit: u32): u32 {
  return load<u16>((2 * node + bit) << 1, TREE);
}
