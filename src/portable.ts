// What the library exports wherever it runs. Every name is a promise to keep it working.

export { HuffmanCode } from './codec/code/HuffmanCode';
export type { CompressOptions, DecompressOptions } from './codec/options';
export { buildTree, countBytes, detectFormat } from './codec/teaching';
export { type CodeTable, codeTable } from './coding/codeTable';
export type { Counts } from './coding/frequencies';
export type { Tree } from './coding/tree';
export { HuffmanError, type HuffmanErrorCode } from './common/HuffmanError';
export type { Description } from './formats/Description';
export type { FormatName } from './formats/list';
