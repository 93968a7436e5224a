// One number: a size, a mode, or how full the last byte is.

import { codedLeaves } from '../../coding/prefixCode';
import { Fault } from '../../common/Fault';
import { grouped, plural } from '../../common/words';
import { fieldOf, type NumberField, openingFields, type Quantity } from '../Description';
import { badHeader, badTree } from '../Header';
import type { Facts, FieldCodec } from './FieldCodec';
import type { Claim, FieldReader, Stated } from './FieldReader';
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
  payloadBits: "the number of the codes' bits",
};

export function quantityOf(of: Quantity, facts: Facts): number {
  if (of === 'inputBytes') return facts.size;
  if (of === 'treeBytes') return Math.ceil(facts.treeBits / 8);
  if (of === 'treeBits') return facts.treeBits;
  if (of === 'leaves') return codedLeaves(facts.tree).length;
  return of === 'mode' ? facts.mode & 0xffff : facts.lengths[of];
}

export const nameOfNumber = ({ of, modulo }: NumberField): string =>
  QUANTITY_NAMES[of] + (modulo ? ` modulo ${modulo}` : '');

export const reduced = (value: number, { modulo }: NumberField): number =>
  modulo ? value % modulo : value;

/** The first claim that is at odds with what `source` makes known. */
export function disagreement(
  claims: readonly Claim[],
  known: Stated,
  source: string,
): Fault | undefined {
  for (const { field, value } of claims) {
    const due = reduced(known[field.of] ?? value, field);
    if (due !== value) {
      return badHeader(
        `gives ${nameOfNumber(field)} as ${grouped(value)}, where ${source} that ${grouped(due)}`,
      );
    }
  }
  return undefined;
}

/** What no file can say, whatever else it holds. */
function impossible(of: Quantity, value: number, reader: FieldReader): Fault | undefined {
  const { endMarker, alphabet = 256, padding } = reader.description;
  const mostLeaves = alphabet + (endMarker ? 1 : 0);
  const tree = fieldOf(openingFields(reader.description), 'tree');
  const mostBits = tree ? treeBitsFor(tree, mostLeaves) : 0;
  if (of === 'leaves' && value > mostLeaves) return badTree(`no tree has ${grouped(value)} leaves`);
  if (of === 'treeBits' && value > mostBits)
    return badTree(`no tree takes ${plural(value, 'bit')}`);
  if (of === 'treeBytes' && value > Math.ceil(mostBits / 8)) {
    return badTree(`no tree takes ${plural(value, 'byte')}`);
  }
  const paddingBits = { paddingBits: value, lastByteBits: 8 - value }[of as string];
  const fewest = padding === 'always' ? 1 : 0;
  const isOutOfByte =
    paddingBits !== undefined && (paddingBits < fewest || paddingBits > fewest + 7);
  const earlier = reader.stated[of] ?? value;
  if (!isOutOfByte && earlier === value) return undefined;
  const also = isOutOfByte ? '' : `, and also as ${grouped(earlier)}`;
  return badHeader(`gives ${QUANTITY_NAMES[of]} as ${grouped(value)}${also}`);
}

export const number: FieldCodec<NumberField> = {
  bits: ({ bytes = 1 }) => 8 * bytes,

  write(field, facts, writer): void {
    const { of, minus = 0 } = field;
    const value = reduced(quantityOf(of, facts), field);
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
    const { isInSide, assumedLeaves, position } = reader;
    if (!field.modulo && !(isInSide && of === 'paddingBits')) {
      const fault = assumedLeaves === undefined ? impossible(of, value, reader) : undefined;
      if (fault) return fault;
      reader.stated[of] = value;
    }
    reader.claims.push({ field, value, at: position - 8 * bytes, isInSide });
    reader.note?.(
      'number',
      `${nameOfNumber(field)}: ${of === 'mode' ? `0${value.toString(8)}` : grouped(value)}` +
        (minus ? `, written less ${minus}` : ''),
    );
    return undefined;
  },
};
