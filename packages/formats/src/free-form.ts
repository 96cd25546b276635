// Text tables with a header and any number of values to a row, typed or saved by a spreadsheet.
import {
  cellsOf,
  commaHint,
  counted,
  decimalCommaError,
  InputError,
  isHeading,
  parseNumber,
  placeIn,
  quote,
  readsAsDecimalComma,
  withDecimalPoints,
  type Line,
  type Place,
  type Source,
} from '@fieldline/script';

/** A line whose numbers need no care: most of any large file. */
const PLAIN = /^[ \t]*(?:[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d{1,2})?(?:[ \t]+|$))+$/i;
const MAX_PLAIN_LENGTH = 200;

function surplus(what: string): string {
  return `the file goes on with numbers after the ${what} that its header asks for`;
}

export class FreeFormReader {
  private readonly source: Source;
  private row = -1;

  constructor(source: Source) {
    this.source = withDecimalPoints(source);
  }

  /** Passes the titles and headings that come next. */
  skipHeadings(): void {
    for (; this.row + 1 < this.source.lines.length; this.row++) {
      const cells = cellsOf(this.source, this.row + 1);
      if (cells.length > 0 && !isHeading(cells)) return;
    }
  }

  /** The next line that is neither blank nor a comment. `what` should stand there. */
  line(what: string): Line {
    while (++this.row < this.source.lines.length) {
      const line = cellsOf(this.source, this.row);
      if (line.length > 0) return line;
    }
    throw this.cutShort(`it ends before ${what}`);
  }

  /** Passes any text up to a line whose first word matches, and gives that line. */
  find(word: RegExp, what: string): Line {
    const { lines, file } = this.source;
    while (++this.row < lines.length) {
      if (word.test(lines[this.row].replace(/^[\s"]+/, ''))) return cellsOf(this.source, this.row);
    }
    throw new InputError(`the file has no ${what}`, { file });
  }

  /** A line of exactly `count` numbers. */
  numbers(count: number, what: string): number[] {
    const values = this.nextNumbers(count === 1);
    if (!values) throw this.cutShort(`it ends before ${what}`);
    if (values.length === count) return values;
    throw this.error(
      `expected ${counted(count, 'number')} for ${what}, found ${values.length}`,
      commaHint(this.source, this.row),
    );
  }

  /** `count` numbers, any number of them to a line. Only words may follow. */
  table(count: number): Float64Array {
    const room = this.source.lines.reduce((sum, line) => sum + line.length + 1, 0) / 2;
    if (count > room) throw this.cutShort(`its header asks for ${counted(count, 'value')}`);
    const values = new Float64Array(count);
    let filled = 0;
    while (filled < count) {
      const numbers = this.nextNumbers(true);
      if (!numbers) throw this.cutShort(`it has ${filled} of its ${counted(count, 'value')}`);
      for (const value of numbers) if (filled++ < count) values[filled - 1] = value;
    }
    const hint =
      commaHint(this.source, this.row) ??
      'The header gives the highest index along each axis, counted from 0.';
    if (filled === count && !this.numbersFollow()) return values;
    throw this.error(surplus(counted(count, 'value')), hint);
  }

  /** Refuses more numbers after `what`. */
  requireEnd(what: string): void {
    if (this.numbersFollow()) throw this.error(surplus(what));
  }

  /** All the numbers that are left. */
  remaining(): number[] {
    const rows: number[][] = [];
    for (let row = this.nextNumbers(true); row; row = this.nextNumbers(true)) rows.push(row);
    return rows.flat();
  }

  requireLines(count: number, what: string): void {
    if (count < this.source.lines.length - this.row) return;
    throw this.cutShort(`${what} need ${counted(count, 'line')}`);
  }

  /** The line last read. */
  place(): Place {
    return placeIn(this.source, Math.max(this.row, 0));
  }

  error(reason: string, hint?: string): InputError {
    return new InputError(reason, this.place(), hint);
  }

  private cutShort(detail: string): InputError {
    const { file, lines } = this.source;
    const place = { file, line: lines.length };
    return new InputError(`the file is cut short: ${detail}`, place, commaHint(this.source));
  }

  private numbersFollow(): boolean {
    const { lines } = this.source;
    while (++this.row < lines.length) {
      const cells = cellsOf(this.source, this.row);
      if (cells.length > 0) return cells.every(({ text }) => parseNumber(text) !== undefined);
    }
    return false;
  }

  /** `mayBeOne`: whether a line such as `1,5` could be a single value. */
  private nextNumbers(mayBeOne: boolean): number[] | undefined {
    while (++this.row < this.source.lines.length) {
      const text = this.source.lines[this.row];
      if (text.length <= MAX_PLAIN_LENGTH && PLAIN.test(text)) {
        const only = Number(text);
        return Number.isNaN(only)
          ? text
              .trim()
              .split(/[ \t]+/)
              .map(Number)
          : [only];
      }
      const line = cellsOf(this.source, this.row);
      if (line.length === 0) continue;
      if (mayBeOne && line.length === 2 && readsAsDecimalComma(line[0], line[1])) {
        throw decimalCommaError(line[0], line[1]);
      }
      return line.map(({ text: word, place }) => {
        const value = parseNumber(word);
        if (value === undefined) throw new InputError(`${quote(word)} is not a number`, place);
        return value;
      });
    }
    return undefined;
  }
}
