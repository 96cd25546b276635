// The columns of a table to draw, with or without headings.
import { readCsv, type CsvColumn } from '@fieldline/formats';
import { parseNumber, readTable, type Source } from '@fieldline/script';

/** If the first row is all numbers, as in a solver's table, they are `column1`, `column2`... */
export function columnsOf(source: Source): CsvColumn[] {
  const first = source.lines.find((line) => /^\s*[^\s#*]/.test(line)) ?? '';
  const words = first.split(/;|,?\s/).filter(Boolean);
  const cells = words.length === 1 ? words[0].split(',').filter(Boolean) : words;
  const isBare = cells.every((cell) => parseNumber(cell.replace(',', '.')) !== undefined);
  if (cells.length === 0 || !isBare) return readCsv(source);
  const rows = readTable(source, cells.length);
  return cells.map((_, column) => ({
    heading: `column${column + 1}`,
    numbers: () => rows.map(({ values }) => values[column]),
  }));
}
