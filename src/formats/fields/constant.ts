// Fixed bytes, such as a magic number.

import { toHex } from '../../common/bytes';
import { hex } from '../../common/words';
import type { ConstantField, Description } from '../Description';
import { badHeader } from '../Header';
import type { FieldCodec } from './FieldCodec';
import type { FieldReader } from './FieldReader';

const byteAt = (digits: string, index: number): number =>
  Number.parseInt(digits.slice(2 * index, 2 * index + 2), 16);

export const spellingsOf = ({ hex, also = [] }: ConstantField): string[] => [hex, ...also];

/** As a handout would give it: a number, where the bytes are one. */
export function showConstant(digits: string, { header }: Description): string {
  if (digits.length !== 2 && digits.length !== 8) return `the bytes ${digits}`;
  const isLittle = header.some(
    (each) => each.field === 'number' && each.endian !== 'big' && each.bytes === 8,
  );
  const bytes = digits.toUpperCase().match(/../g) ?? [];
  return `0x${(isLittle ? bytes.reverse() : bytes).join('')}`;
}

function mismatch(
  found: number[],
  field: ConstantField,
  isFirst: boolean,
  reader: FieldReader,
): string {
  const shown = showConstant(toHex(found), reader.description);
  if (isFirst) return `has an unknown magic number, ${shown}`;
  const { header } = reader.description;
  const before = header[header.indexOf(field) - 1];
  const place =
    before?.field === 'number' && before.of === 'inputBytes' ? 'after its size' : 'in its header';
  const wanted = field.hex === '0a' ? 'a newline' : showConstant(field.hex, reader.description);
  return `has ${found.length === 1 ? hex(found[0]) : shown} ${place}, not ${wanted}`;
}

export const constant: FieldCodec<ConstantField> = {
  bits: (field) => 4 * field.hex.length,

  write(field, _facts, writer): void {
    for (let index = 0; 2 * index < field.hex.length; index++) {
      writer.writeByte(byteAt(field.hex, index));
    }
  },

  read(field, reader) {
    const isFirst = reader.position === 0;
    if (reader.bitsLeft < 4 * field.hex.length) return reader.cutInside('header');
    const found = Array.from({ length: field.hex.length / 2 }, () => reader.readByte());
    const isKnown = spellingsOf(field).includes(toHex(found));
    if (!isKnown && reader.assumedLeaves === undefined) {
      return badHeader(mismatch(found, field, isFirst, reader));
    }
    reader.note?.(
      'constant',
      `${isFirst ? 'magic number' : 'constant'}: ${showConstant(toHex(found), reader.description)}`,
    );
    return undefined;
  },
};
