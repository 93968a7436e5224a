// CRC-32, the checksum of gzip (RFC 1952, section 8). It is the remainder when the data, read as a
// polynomial over bits, is divided by a fixed polynomial.

/** The divisor, with its highest term in the lowest bit. */
const CRC_POLYNOMIAL = 0xedb88320;

/** The remainder of each byte, so that the main loop can take 8 bits at a time. */
let remainderTable: Int32Array | undefined;

function computeRemainder(byte: number): number {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++)
    remainder = (remainder >>> 1) ^ (remainder & 1 ? CRC_POLYNOMIAL : 0);
  return remainder;
}

/** Continues the checksum `previous` over more bytes. The checksum of no bytes is 0. */
export function updateCrc(bytes: Uint8Array, previous: number): number {
  remainderTable ??= Int32Array.from({ length: 256 }, (_, byte) => computeRemainder(byte));
  const table = remainderTable;
  let crc = ~previous;
  for (let index = 0; index < bytes.length; index++)
    crc = table[(crc ^ bytes[index]) & 0xff] ^ (crc >>> 8);
  return ~crc >>> 0;
}
