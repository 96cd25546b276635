import {
  commaHint,
  counted,
  InputError,
  parseNumber,
  placeIn,
  quote,
  refuseDoubtfulCommas,
  type Place,
  type Source,
  type Token,
} from '@fieldline/script';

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

export interface CsvColumn {
  readonly heading: string;
  /** NaN where the cell is empty. */
  numbers(): number[];
}

const MAX_CSV_CELLS = 10_000_000;

/** The columns under a row of headings. Semicolons or tabs may part them, and commas may be decimal. */
export function readCsv(source: Source): CsvColumn[] {
  const { rows, mark } = layoutOf(source);
  const cell = new RegExp(`${mark}(?: *"([^"]*(?:""[^"]*)*)" *|([^${mark}]*))`, 'g');
  let count = 0;
  const all = rows.map((row) =>
    Array.from((mark + source.lines[row]).matchAll(cell), ([, quoted, plain]) => {
      if (++count <= MAX_CSV_CELLS) return (quoted?.replaceAll('""', '"') ?? plain).trim();
      const reason = `a CSV file has at most ${counted(MAX_CSV_CELLS, 'cell')}`;
      throw new InputError(reason, { file: source.file });
    }),
  );
  const first = titleRows(all);
  const [headings, table] = [all[first], all.slice(first + 1)];
  const placeOf = (at: number): Place => placeIn(source, rows[first + 1 + at]);
  const wide = table.findIndex((cells) => cells.slice(headings.length).some(Boolean));
  if (wide >= 0) {
    const hint = commaHint(source, rows[first + 1 + wide]);
    throw new InputError('this row has more cells than there are headings', placeOf(wide), hint);
  }
  const numbersWith = (sign: string): Token[] =>
    table.flatMap((cells, at) =>
      cells
        .filter((text) => text.includes(sign) && numberIn(text) !== undefined)
        .map((text) => ({ text, place: placeOf(at) })),
    );
  return headings.map((heading, column) => ({
    heading,
    numbers() {
      const values = table.map((cells, at) => {
        const value = cells[column] ? numberIn(cells[column]) : NaN;
        if (value !== undefined) return value;
        throw new InputError(`${quote(cells[column])} is not a number`, placeOf(at));
      });
      if (table.some((cells) => cells[column]?.includes(',')))
        refuseDoubtfulCommas(numbersWith(','), numbersWith('.')[0]);
      return values;
    },
  }));
}

function numberIn(text: string): number | undefined {
  return parseNumber(text.replace(',', '.'));
}

/** The rows that hold anything, and what parts their cells. A title may lack the mark, so the last row shows it. */
function layoutOf({ file, lines }: Source): { rows: number[]; mark: string } {
  const rows = [...lines.keys()].filter(
    (row) =>
      /[^\s,;"]/.test(lines[row]) &&
      !/^\s*(?:[*]|#(?![A-Z/0]+[!?]|N\/A)|sep=.\s*$)/.test(lines[row]),
  );
  if (rows.length < 2)
    throw new InputError('expected a row of headings, and rows of numbers', { file });
  const samples = [rows[rows.length - 1], rows[0]].map((row) => lines[row].replace(/"[^"]*"/g, ''));
  return { rows, mark: /[;\t]/.exec(samples.join(''))?.[0] ?? ',' };
}

/** A title fills one cell, and stands above wider headings. */
function titleRows(rows: readonly (readonly string[])[]): number {
  const wide = rows.findIndex((cells) => cells.filter(Boolean).length > 1);
  const isHeadings = wide > 0 && rows[wide].every((text) => numberIn(text) === undefined);
  return isHeadings && wide + 1 < rows.length ? wide : 0;
}
