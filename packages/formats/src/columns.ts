// The fixed-width text of the Fortran programs: written to the stated widths, read by tokens.
import {
  InputError,
  parseNumber,
  placeIn,
  quote,
  type Place,
  type Source,
} from '@fieldline/script';

/** Fortran's `1P,Ew.6`, but always with the letter E and a space in front. */
export function realColumn(value: number, width = 14): string {
  const text = value.toExponential(6);
  const split = text.indexOf('e');
  const exponent = text.slice(split + 2).padStart(2, '0');
  return ` ${text.slice(0, split)}E${text[split + 1]}${exponent}`.padStart(width);
}

export function integerColumn(value: number, width: number): string {
  return ` ${value}`.padStart(width);
}

/** Joins `count` rows into pieces of a size that is quick to write. */
export function* textRows(count: number, row: (index: number) => string): Generator<string> {
  for (let first = 0; first < count; first += 2048) {
    let text = '';
    for (let at = first; at < Math.min(count, first + 2048); at++) text += `${row(at)}\n`;
    yield text;
  }
}

/** Spaces, or the point where two full columns touch: `1.0E+00-2.0E+00`. */
export const COLUMN_GAP = /\s+|(?<=[ed][+-]\d{2,3}|\d[+-]\d{3})(?=-)/i;

/** Reads a text file of headings and rows of numbers from top to bottom. */
export class RowReader {
  private readonly source: Source;
  private row = -1;
  private lastWidth = 0;

  constructor(source: Source) {
    this.source = source;
  }

  /** The next line that is not blank, trimmed, without moving on. */
  peek(): string | undefined {
    const { lines } = this.source;
    while (this.row + 1 < lines.length && lines[this.row + 1].trim() === '') this.row++;
    return lines[this.row + 1]?.trim();
  }

  /** The next line that is not blank, trimmed. `what` should stand there. */
  line(what: string): string {
    const text = this.peek();
    if (text === undefined) {
      const place = { file: this.source.file, line: this.source.lines.length };
      throw new InputError(`the file is cut short: it ends before ${what}`, place);
    }
    this.row++;
    return text;
  }

  /** The number on a line such as `IMax: 20`. */
  labelled(label: string): number {
    const [name, text, extra] = this.line(label).split(/[\s:=]+/);
    const value = parseNumber(text ?? '');
    if (name.toLowerCase() === label.toLowerCase() && value !== undefined && !extra) return value;
    throw this.error(`expected "${label}:" and a number`);
  }

  /** Passes the headings and rules above a table. */
  skipHeadings(): void {
    while (/^(?![+\u2212-]?\.?\d)/.test(this.peek() ?? '0')) this.row++;
  }

  /** A row of exactly `count` numbers. `byColumns` splits one whose fields have run together. */
  numbers(count: number, what: string, byColumns?: (row: string) => string[]): number[] {
    let fields = this.line(what).split(COLUMN_GAP);
    const { lines } = this.source;
    if (fields.length < count && byColumns) fields = byColumns(lines[this.row]);
    // A cut inside the last number would leave another, valid number.
    const isUnfinished = this.row + 1 === lines.length && lines[this.row].length < this.lastWidth;
    if (isUnfinished) throw this.error('the file is cut short in this row');
    if (fields.length !== count)
      throw this.error(`expected ${count} numbers for ${what}, found ${fields.length}`);
    this.lastWidth = lines[this.row].trimEnd().length;
    return fields.map((field) => {
      const value = parseNumber(field);
      if (value === undefined) throw this.error(`${quote(field)} is not a number`);
      return value;
    });
  }

  /** Refuses a table that promises more rows than the file has lines. */
  requireRows(count: number, what: string): void {
    const { file, lines } = this.source;
    if (count <= lines.length - this.row - 1) return;
    const reason = `the file is cut short: it ends here, and ${what} need ${count} rows`;
    throw new InputError(reason, { file, line: lines.length });
  }

  /** The line last read. */
  place(): Place {
    return placeIn(this.source, Math.max(this.row, 0));
  }

  error(reason: string): InputError {
    return new InputError(reason, this.place());
  }
}
