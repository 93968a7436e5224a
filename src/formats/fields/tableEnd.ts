// How a reader can tell that a table has no more rows.

import { fromHex, NO_BYTES } from '../../common/bytes';
import { encodeText } from '../../common/text';
import {
  type Description,
  type Field,
  numberOf,
  openingFields,
  type TableField,
} from '../Description';
import { spellingsOf } from './constant';
import { columnsOf, isDigit, piecesOf } from './row';

export type TableEnd =
  'all rows' | 'number' | 'earlier table' | 'file' | 'constant' | 'full tree' | 'marker';

export const kindOf = ({ rows = 'leaves' }: TableField): string => rows;

/** The next field of the same file. */
export function fieldAfter({ header, side = [] }: Description, field: Field): Field | undefined {
  const fields = side.includes(field) ? side : header;
  return fields[fields.indexOf(field) + 1];
}

/** Whether these bytes could also be the start of a row. */
function mayBeRow(bytes: Uint8Array, table: TableField, lead: string): boolean {
  const [first] = piecesOf(table);
  const fixed = [...encodeText(lead), ...(first instanceof Uint8Array ? first : NO_BYTES)];
  if (fixed.some((byte, at) => at < bytes.length && byte !== bytes[at])) return false;
  return (
    bytes.length <= fixed.length || typeof table.row !== 'string' || isDigit(bytes[fixed.length])
  );
}

export function endOf(table: TableField, description: Description): TableEnd | undefined {
  const fields = openingFields(description);
  const before = fields.slice(0, fields.indexOf(table));
  const next = fieldAfter(description, table);
  const columns = columnsOf(table);
  if (table.rows === 'all') return 'all rows';
  if (before.some((each) => each.field === 'table' && kindOf(each) === kindOf(table)))
    return 'earlier table';
  if (numberOf(before, 'leaves')) return 'number';
  if (!next && description.side?.includes(table)) return 'file';
  const endings = next?.field === 'constant' ? spellingsOf(next).map(fromHex) : [];
  const isClear = (ending: Uint8Array): boolean =>
    !mayBeRow(ending, table, '') && !mayBeRow(ending, table, table.between ?? '');
  if (endings.length > 0 && endings.every(isClear)) return 'constant';
  if (table.rows === 'left-to-right') {
    return columns.includes('code') || columns.includes('length') ? 'full tree' : undefined;
  }
  return description.endMarker && description.leafOrder !== 'listed' ? 'marker' : undefined;
}
