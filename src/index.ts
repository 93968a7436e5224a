/// <reference types="node" preserve="true" />
// The library in Node. Every name here is a promise to keep it working. See docs/library.md.

export { compress, decompress } from './node/calls';
export { compressFile, decompressFile } from './node/fileCalls';
export type { FileOptions, FileResult, Progress } from './node/options';
export { createCompressStream, createDecompressStream } from './node/streams';
export * from './portable';
