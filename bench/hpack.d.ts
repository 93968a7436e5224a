// What the benchmark uses of hpack.js, which has no types.
declare module 'hpack.js' {
  const hpack: {
    huffman: { encode: [bits: number, code: number][] };
    encoder: {
      create(): { encodeStr(bytes: Uint8Array, isHuffman: boolean): void; render(): Buffer[] };
    };
    decoder: { create(): { push(bytes: Uint8Array): void; decodeStr(): Uint8Array } };
  };
  export default hpack;
}
