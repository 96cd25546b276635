// Text tables in the syntax of the scripts: any delimiters, and comment lines that start with *.
import {
  counted,
  decimalCommaError,
  InputError,
  parseNumber,
  placeIn,
  quote,
  readsAsDecimalComma,
  tokenize,
  type Line,
  type Place,
  type Source,
} from '@fieldline/script';

/** A line whose numbers need no care: most of any large file. */
const PLAIN = /^[ \t]*(?:[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d{1,2})?(?:[ \t]+|$))+$/i;
const MAX_PLAIN_LENGTH = 200;

function surplus(what: string): string {
  return `the file goes on with numbers after the ${what} that its header asks for`;
}

export class FreeFormReader {
  private readonly source: Source;
  private row = -1;

  constructor(source: Source) {
    this.source = source;
  }

  /** The next line that is neither blank nor a comment. `what` should stand there. */
  line(what: string): Line {
    while (++this.row < this.source.lines.length) {
      const line = tokenize(this.source, this.row);
      if (line.length > 0) return line;
    }
    throw this.cutShort(`it ends before ${what}`);
  }

  /** Passes any text up to a line whose first word matches, and gives that line. */
  find(word: RegExp, what: string): Line {
    const { lines, file } = this.source;
    while (++this.row < lines.length) {
      if (word.test(lines[this.row].trimStart())) return tokenize(this.source, this.row);
    }
    throw new InputError(`the file has no ${what}`, { file });
  }

  /** A line of exactly `count` numbers. */
  numbers(count: number, what: string): number[] {
    const values = this.nextNumbers(count === 1);
    if (!values) throw this.cutShort(`it ends before ${what}`);
    if (values.length === count) return values;
    throw this.error(`expected ${counted(count, 'number')} for ${what}, found ${values.length}`);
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
    const hint = 'The header gives the highest index along each axis, counted from 0.';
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
    return new InputError(`the file is cut short: ${detail}`, { file, line: lines.length });
  }

  private numbersFollow(): boolean {
    const { lines } = this.source;
    while (lines[++this.row]?.trim() === '');
    const words = lines[this.row]?.trim().split(/[\s,]+/) ?? [''];
    return words.every((word) => parseNumber(word) !== undefined);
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
      const line = tokenize(this.source, this.row);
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
