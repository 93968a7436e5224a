/// <reference types="node" preserve="true" />
// Every name here is a promise to keep it working. See docs/library.md.

export { type CodeTable, codeTable } from './coding/codeTable';
export type { Counts } from './coding/frequencies';
export { HuffmanError, type HuffmanErrorCode } from './coding/HuffmanError';
export type { Tree } from './coding/tree';
export type { FormatName } from './formats/names';
export { compress, decompress } from './library/bytes';
export { compressFile, decompressFile } from './library/files';
export type {
  CompressOptions,
  DecompressOptions,
  FileOptions,
  FileResult,
  Progress,
} from './library/options';
export { createCompressStream, createDecompressStream } from './library/streams';
export { buildTree, countBytes, detectFormat } from './library/teaching';
