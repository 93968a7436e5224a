// The exports that the library has both in Node and in browsers. Every name exported here is
// public, and must keep working in later releases.
export { buildTree, countBytes, detectFormat } from './codec/inspect';
export type { CompressOptions, DecompressOptions } from './codec/options';
export type { CodeOptions } from './codes/lengthLimited';
export type { CodeSymbol, SymbolTable } from './codes/symbolTable';
export type { FormatName } from './formats/catalogue';
export type { Description } from './formats/description/Description';
export type { BitOrder } from './huffman/BitWriter';
export { type CodeTable, codeTable } from './huffman/codeTable';
export type { Counts } from './huffman/frequencies';
export type { Tree } from './huffman/tree';
export { BitReader } from './symbols/BitReader';
export { BitWriter } from './symbols/BitWriter';
export type { BitOptions } from './symbols/bitArguments';
export {
  type DecodeOptions,
  HuffmanCode,
  type HuffmanCodeJSON,
  type PaddingOptions,
} from './symbols/HuffmanCode';
export type { SymbolArray } from './symbols/typedArrays';
export type { Bytes, IntoOption } from './util/arguments';
export { HuffmanError, type HuffmanErrorCode } from './util/HuffmanError';
