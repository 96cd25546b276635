import { parseNumber } from '@fieldline/script';

export type CsvCell = string | number | undefined;

/** RFC 4180 text. A spreadsheet would run text that starts like a formula, so that gets an apostrophe. */
export function writeCsv(rows: readonly (readonly CsvCell[])[]): string {
  return rows.map((row) => `${row.map(field).join(',')}\n`).join('');
}

function field(cell: CsvCell): string {
  if (typeof cell !== 'string') return cell === undefined ? '' : String(cell);
  const isFormula = /^(\s*[=+\-@]|[\t\r])/.test(cell) && parseNumber(cell) === undefined;
  const text = isFormula ? `'${cell}` : cell;
  return /[",;\s]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}
