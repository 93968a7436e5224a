/// <reference types="node" preserve="true" />
// Every name here is a promise to keep it working. See docs/library.md.

export { type CodeTable, codeTable } from './coding/codeTable';
export type { Counts } from './coding/frequencies';
export { HuffmanError, type HuffmanErrorCode } from './coding/HuffmanError';
export type { Tree } from './coding/tree';
export type { FormatName } from './formats/names';
export { compress, decompress } from './library/bytes';
export { buildTree, countBytes, detectFormat } from './library/teaching';
export { compressFile, decompressFile } from './node/fileCalls';
export type {
  CompressOptions,
  DecompressOptions,
  FileOptions,
  FileResult,
  Progress,
} from './node/options';
export { createCompressStream, createDecompressStream } from './node/streams';
