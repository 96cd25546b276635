// Tables with the same count of numbers in each row: docs/formats/table.md.
import { cellsOf, commaHint, isHeading, withDecimalPoints } from './cells.ts';
import { counted, InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber } from './numbers.ts';
import type { Source } from './source.ts';
import { decimalCommaError, readsAsDecimalComma, type Token } from './tokens.ts';

export interface TableRow {
  readonly values: readonly number[];
  /** Of each value. */
  readonly places: readonly Place[];
}

const MAX_TABLE_ROWS = 1_000_000;

/** The rows of a table with `columns` numbers in each. Lines of words may come before the first. */
export function readTable(given: Source, columns: number, most = MAX_TABLE_ROWS): TableRow[] {
  const source = withDecimalPoints(given);
  const rows: TableRow[] = [];
  for (let row = 0; row < source.lines.length; row++) {
    const cells = cellsOf(source, row);
    if (cells.length === 0) continue;
    if (/^end(file)?$/i.test(cells[0].text)) break;
    if (rows.length === 0 && isHeading(cells)) continue;
    if (rows.push(rowOf(source, cells, columns)) > most)
      throw new InputError(`a table has at most ${counted(most, 'row')}`, cells[0].place);
  }
  if (rows.length > 0) return rows;
  throw new InputError('the table has no row of numbers', { file: source.file });
}

function rowOf(source: Source, cells: readonly Token[], columns: number): TableRow {
  const values = cells.map(({ text, place }) => {
    const value = parseNumber(text);
    if (value !== undefined) return value;
    throw new InputError(`${quote(text)} is not a number`, place);
  });
  if (values.length === columns) return { values, places: cells.map(({ place }) => place) };
  const pair = cells.findIndex((cell, at) => at > 0 && readsAsDecimalComma(cells[at - 1], cell));
  if (values.length > columns && pair > 0) throw decimalCommaError(cells[pair - 1], cells[pair]);
  const { place } = cells[Math.min(columns, cells.length - 1)];
  const reason = `a row of this table has ${counted(columns, 'number')}, and this one has ${values.length}`;
  throw new InputError(reason, place, commaHint(source, (place.line ?? 1) - 1));
}
