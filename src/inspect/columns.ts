/** Lines up cells. `alignment` has an "l" or an "r" for each column. */
export function columns(
  rows: readonly (readonly (string | number)[])[],
  alignment: string,
): string[] {
  const widths = [...alignment].map((_, column) =>
    rows.reduce((widest, row) => Math.max(widest, String(row[column] ?? '').length), 0),
  );
  const pad = (cell: string | number, column: number): string =>
    alignment[column] === 'r'
      ? String(cell).padStart(widths[column])
      : String(cell).padEnd(widths[column]);
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

export const asText = (lines: readonly string[]): string =>
  lines.map((line) => `${line}\n`).join('');
