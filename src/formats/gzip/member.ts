// The envelope of a gzip member (RFC 1952).

/** The magic number, deflate, no flags, no time, no hints, an unknown system. */
export const MEMBER_HEADER: Uint8Array = Uint8Array.of(0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff);
export const TRAILER_LENGTH = 8;

export const mayBeGzip = (bytes: Uint8Array): boolean =>
  bytes[0] === MEMBER_HEADER[0] && bytes[1] === MEMBER_HEADER[1];

export function memberTrailer(crc: number, size: number): Uint8Array {
  const trailer = Buffer.alloc(TRAILER_LENGTH);
  trailer.writeUInt32LE(crc, 0);
  trailer.writeUInt32LE(size % 2 ** 32, 4);
  return trailer;
}
