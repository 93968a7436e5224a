// Checks and skips the header of a member, one part of a gzip file (RFC 1952, section 2.3).
// The header has 10 fixed bytes. One of them holds flags, which say which optional fields follow.
// Decoding needs none of those fields. The functions are generators, which pause to wait for input.

import { getFastestEngine } from '../../engine/fastestEngine';
import { formatHex } from '../../util/formatting';
import { InputProblem } from '../../util/InputProblem';
import { FLAGS_OFFSET, MEMBER_HEADER, METHOD_OFFSET, readUint16 } from './gzip';
import type { InputBuffer } from './InputBuffer';
import { type Coroutine, corruptGzipError, trailingDataError } from './Zlib';

const FLAG_HEADER_CRC = 0x02;
const FLAG_EXTRA_FIELD = 0x04;
const FLAG_FILE_NAME = 0x08;
const FLAG_COMMENT = 0x10;
const RESERVED_FLAGS = 0xe0;

export function* skipMemberHeader(input: InputBuffer, isFirst: boolean): Coroutine {
  // Check the magic number byte by byte, so that one stray byte is not reported as a truncation.
  // Testing the length before each `requireBytes` saves creating a generator.
  for (let offset = 0; offset < 2; offset++) {
    if (input.bytes.length <= offset) yield* input.requireBytes(offset + 1);
    if (input.bytes[offset] === MEMBER_HEADER[offset]) continue;
    if (!isFirst) throw trailingDataError();
    throw new InputProblem('BAD_HEADER', "does not start with gzip's magic number").toError();
  }

  if (input.bytes.length < MEMBER_HEADER.length) yield* input.requireBytes(MEMBER_HEADER.length);
  const method = input.bytes[METHOD_OFFSET];
  const flags = input.bytes[FLAGS_OFFSET];
  if (method !== MEMBER_HEADER[METHOD_OFFSET])
    throw corruptGzipError(`its gzip header has an unknown compression method, ${method}`);
  if (flags & RESERVED_FLAGS)
    throw corruptGzipError(`its gzip header has unknown flags, ${formatHex(flags)}`);

  if (flags === 0) input.consumeBits(8 * MEMBER_HEADER.length);
  else yield* skipExtendedHeader(input, flags);
}

/** Skips the fixed bytes and the optional fields, and verifies the header's CRC if it has one. */
function* skipExtendedHeader(input: InputBuffer, flags: number): Coroutine {
  let crc = 0;

  function* readBytes(count: number): Coroutine<Uint8Array> {
    yield* input.requireBytes(count);
    const bytes = input.takeBytes(count);
    crc = getFastestEngine().updateCrc(bytes, crc);
    return bytes;
  }

  /** Skips a string that ends with a zero byte. The string may span several chunks. */
  function* skipString(): Coroutine {
    let zeroIndex = -1;
    while (zeroIndex < 0) {
      yield* input.requireBytes(1);
      zeroIndex = input.bytes.indexOf(0);
      yield* readBytes(zeroIndex < 0 ? input.bytes.length : zeroIndex + 1);
    }
  }

  yield* readBytes(MEMBER_HEADER.length);
  if (flags & FLAG_EXTRA_FIELD) {
    const extraLength = readUint16(yield* readBytes(2), 0);
    yield* readBytes(extraLength);
  }
  if (flags & FLAG_FILE_NAME) yield* skipString();
  if (flags & FLAG_COMMENT) yield* skipString();
  if (flags & FLAG_HEADER_CRC) {
    // This field holds the low 16 bits of the CRC-32 of all the header's earlier bytes.
    const expectedCrc = crc & 0xffff;
    const declaredCrc = readUint16(yield* readBytes(2), 0);
    if (declaredCrc !== expectedCrc) throw corruptGzipError('its gzip header CRC does not match');
  }
}
