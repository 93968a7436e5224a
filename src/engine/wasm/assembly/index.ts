// This folder is the kernel: the loops that touch every byte. It is written in AssemblyScript, a
// language that looks like TypeScript and compiles to WebAssembly. `../Kernel.ts` copies input into
// the kernel's memory, calls the functions below, and reads the results from that memory.
//
// Start with memory.ts. Then, to follow compression, read count.ts, buildCode.ts and encode.ts. To
// follow decompression, read decodeTable.ts, lane.ts and decode.ts.
//
// What you need to know about AssemblyScript:
// - `u8`, `u16`, `u32` and `u64` are unsigned integers, and `<u32>x` converts x to one of them.
// - `load<u32>(offset, TABLE)` reads the u32 that starts `offset` BYTES after the address TABLE, and
//   `store<u32>(offset, value, TABLE)` writes it. So element i of a u32 array is at offset `i << 2`.
// - A `v128` is a SIMD vector of 16 bytes. `i32x4.add` treats it as four 32-bit integers and adds
//   all four at once, and `splat` fills a vector with copies of one value.
// - An `@unmanaged` class is like a C struct, and `changetype` casts an address to a pointer to one.
//
// The kernel always reads and writes the lowest bit of a byte first. See reverseBits.ts.

export {
  assignTreeCodes,
  buildCs246Tree,
  computeCodeLengths,
  expectedHashSum,
  totalCount,
} from './buildCode';
export { updateChecksum } from './checksum';
export * from './core';
export { updateCrc } from './crc32';
export { walkEndNode, walkedBytes, walkTree } from './decode';
export { hashByte } from './decodeTable';
export {
  assignCanonicalCodes,
  buildCanonicalTree,
  getEndOfBlockCode,
  listLengthSymbols,
  loadBlockWeights,
  saveLengthCode,
  saveLiteralLengths,
  writeBlockHeader,
} from './deflateBlock';
export { hashSum } from './lane';
