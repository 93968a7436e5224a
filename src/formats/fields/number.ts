// One number: a size, a mode, or how full the last byte is.

import { leavesOf } from '../../coding/tree';
import { Fault } from '../../common/Fault';
import { grouped, plural } from '../../common/words';
import { fieldOf, type NumberField, type Quantity } from '../Description';
import { badHeader, badTree } from '../Header';
import type { Facts, FieldCodec } from './FieldCodec';
import type { FieldReader } from './FieldReader';
import { capacityOf, readInteger, writeInteger } from './integer';
import { treeBitsFor } from './tree';

export const QUANTITY_NAMES: Readonly<Record<Quantity, string>> = {
  inputBytes: "the input's size",
  fileBytes: "the file's size",
  treeBytes: "the tree's length in bytes",
  treeBits: "the tree's length in bits",
  leaves: 'the number of leaves',
  mode: "the input's mode",
  paddingBits: 'the number of padding bits',
  lastByteBits: 'the number of bits used in the last byte',
};

const VALUE_OF: Readonly<Record<Quantity, (facts: Facts) => number>> = {
  inputBytes: ({ size }) => size,
  fileBytes: ({ fileBits }) => Math.ceil(fileBits / 8),
  treeBytes: ({ treeBits }) => Math.ceil(treeBits / 8),
  treeBits: ({ treeBits }) => treeBits,
  leaves: ({ tree }) => leavesOf(tree).length,
  mode: ({ mode }) => mode & 0xffff,
  paddingBits: ({ fileBits }) => (8 - (fileBits % 8)) % 8,
  lastByteBits: ({ fileBits }) => fileBits % 8 || 8,
};

/** What no file can say, whatever else it holds. */
function impossible(of: Quantity, value: number, reader: FieldReader): Fault | undefined {
  const { header, endMarker, alphabet = 256 } = reader.description;
  const mostLeaves = alphabet + (endMarker ? 1 : 0);
  const tree = fieldOf(header, 'tree');
  const mostBits = tree ? treeBitsFor(tree, mostLeaves) : 0;
  if (of === 'leaves' && value > mostLeaves) return badTree(`no tree has ${grouped(value)} leaves`);
  if (of === 'treeBits' && value > mostBits)
    return badTree(`no tree takes ${plural(value, 'bit')}`);
  if (of === 'treeBytes' && value > Math.ceil(mostBits / 8)) {
    return badTree(`no tree takes ${plural(value, 'byte')}`);
  }
  const isOutOfByte =
    (of === 'paddingBits' && value > 7) || (of === 'lastByteBits' && (value < 1 || value > 8));
  const earlier = reader.stated[of] ?? value;
  if (!isOutOfByte && earlier === value) return undefined;
  const also = isOutOfByte ? '' : `, and also as ${grouped(earlier)}`;
  return badHeader(`gives ${QUANTITY_NAMES[of]} as ${grouped(value)}${also}`);
}

export const number: FieldCodec<NumberField> = {
  bits: ({ bytes = 1 }) => 8 * bytes,

  write(field, facts, writer): void {
    const { of, minus = 0 } = field;
    const value = VALUE_OF[of](facts);
    if (value < minus || value - minus >= capacityOf(field)) {
      const range = `${grouped(minus)} to ${grouped(minus + capacityOf(field) - 1)}`;
      throw new Fault(
        value < minus ? 'TOO_FEW_SYMBOLS' : 'INPUT_TOO_LARGE',
        `can't be held by ${facts.description.name}: ${QUANTITY_NAMES[of]} is ${grouped(value)}, and its field holds ${range}`,
      ).toError();
    }
    writeInteger(value - minus, field, writer);
  },

  read(field, reader) {
    const { of, minus = 0, bytes = 1 } = field;
    if (reader.bitsLeft < 8 * bytes) return reader.cutInside('header');
    const value = readInteger(field, reader) + minus;
    const fault = reader.assumedLeaves === undefined ? impossible(of, value, reader) : undefined;
    if (fault) return fault;
    reader.stated[of] = value;
    reader.note?.(
      'number',
      `${QUANTITY_NAMES[of]}: ${of === 'mode' ? `0${value.toString(8)}` : grouped(value)}` +
        (minus ? `, written less ${minus}` : ''),
    );
    return undefined;
  },
};
