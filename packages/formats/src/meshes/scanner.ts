import type { Field } from '@fieldline/mesh';
import { counted, InputError, parseNumber, quote, type Place, type Warn } from '@fieldline/script';
import { allBytes, asUtf8, type ByteSource } from '../bytes.ts';
import { COLUMN_GAP } from '../columns.ts';
import { bytesPer, decodeNumbers, specialNumber, type NumberType } from '../vtk/numbers.ts';

const [LINE_FEED, RETURN, SPACE, ZERO] = [10, 13, 32, 48];

/** Reads words, lines and binary runs in any mixture, without splitting a large file into strings. */
export class Scanner {
  readonly file: string;
  private readonly bytes: Buffer;
  private readonly view: DataView;
  private readonly isBinary: boolean;
  /** What was last read runs from `start` to `at`. */
  private start = 0;
  private at = 0;

  constructor(file: ByteSource, isBinary = false) {
    this.file = file.name;
    this.isBinary = isBinary;
    this.bytes = isBinary ? allBytes(file) : asUtf8(allBytes(file));
    this.view = new DataView(this.bytes.buffer, this.bytes.byteOffset, this.bytes.length);
  }

  atEnd(): boolean {
    const { bytes } = this;
    while (this.at < bytes.length && bytes[this.at] <= SPACE) this.at++;
    return this.at >= bytes.length;
  }

  /** Unlike `atEnd`, this passes no spaces, which count in fixed columns. */
  isExhausted(): boolean {
    return this.at >= this.bytes.length;
  }

  atLineEnd(): boolean {
    const { bytes } = this;
    while (bytes[this.at] === SPACE || bytes[this.at] === 9) this.at++;
    return this.at >= bytes.length || bytes[this.at] < SPACE;
  }

  /** The next word in lower case, without moving on; empty at the end. */
  peek(): string {
    const { start, at } = this;
    const word = this.atEnd()
      ? ''
      : this.bytes
          .toString('latin1', this.at, this.at + 40)
          .split(/\s/)[0]
          .toLowerCase();
    [this.start, this.at] = [start, at];
    return word;
  }

  /** Here and below, `what` should stand there. */
  word(what: string): string {
    this.passWord(what);
    return this.bytes.toString('utf8', this.start, this.at);
  }

  expect(keyword: string): void {
    const word = this.word(keyword);
    if (word.toLowerCase() !== keyword.toLowerCase())
      throw this.error(`expected ${keyword}, found ${quote(word)}`);
  }

  /** What is left of this line, even if that is nothing. */
  restOfLine(): string {
    const { bytes } = this;
    let end = (this.start = this.at);
    while (end < bytes.length && bytes[end] !== LINE_FEED && bytes[end] !== RETURN) end++;
    let after = end;
    while (bytes[after] === RETURN) after++;
    this.at = Math.min(bytes.length, bytes[after] === LINE_FEED ? after + 1 : end + 1);
    return bytes.toString('utf8', this.start, end);
  }

  /** The next line that is not blank, trimmed. */
  line(what: string): string {
    if (this.atEnd()) throw this.cutShort(`it ends before ${what}`);
    return this.restOfLine().trim();
  }

  endLine(what: string): void {
    if (!this.atLineEnd()) throw this.error(`unexpected ${quote(this.word(''))} after ${what}`);
  }

  number(what: string): number {
    this.passWord(what);
    const { bytes, start, at } = this;
    let whole = 0;
    let next = start;
    for (; next < at && bytes[next] >= ZERO && bytes[next] <= ZERO + 9; next++)
      whole = 10 * whole + (bytes[next] - ZERO);
    if (next === at && at - start < 16) return whole;
    const word = bytes.toString('utf8', start, at);
    const value = parseNumber(word) ?? specialNumber(word);
    if (value !== undefined) return value;
    const [first] = word.split(COLUMN_GAP);
    const touching = parseNumber(first);
    if (touching === undefined) throw this.error(`expected ${what}, found ${quote(word)}`);
    this.at = start + first.length;
    return touching;
  }

  integer(what: string): number {
    const value = this.number(what);
    if (Number.isSafeInteger(value)) return value;
    throw this.error(`expected a whole number for ${what}, found ${value}`);
  }

  /** The number of things that follow, each of at least `size` bytes. */
  count(what: string, size = 2): number {
    return this.room(this.integer(`the number of ${what}`), what, size);
  }

  /** The number that a part of the last line spells. */
  numberIn(text: string | undefined, what: string): number {
    const value = parseNumber(text ?? '');
    if (value !== undefined) return value;
    throw this.error(text ? `expected ${what}, found ${quote(text)}` : `${what} is missing`);
  }

  integerIn(text: string | undefined, what: string): number {
    if (/^[+-]?\d{1,15}$/.test(text ?? '')) return Number(text);
    throw this.error(text ? `expected ${what}, found ${quote(text)}` : `${what} is missing`);
  }

  /** Refuses a count that the rest of the file could not hold. */
  room(count: number, what: string, size = 2): number {
    if (!(count >= 0)) throw this.error(`the number of ${what} cannot be ${count}`);
    const left = this.bytes.length - this.at;
    if (count * size <= left) return count;
    throw this.error(
      `the file is cut short, or a count is wrong: ${count} ${what} cannot fit in the ${counted(left, 'byte')} left`,
    );
  }

  numbers(count: number, what: string): Float64Array {
    const values = new Float64Array(this.room(count, `values of ${what}`, 1));
    for (let at = 0; at < count; at++) values[at] = this.number(what);
    return values;
  }

  take(size: number, what: string): Buffer {
    this.room(size, `bytes of ${what}`, 1);
    this.start = this.at;
    return this.bytes.subarray(this.at, (this.at += size));
  }

  /** As `take`, for one number: gives where it stands. */
  advance(size: number, what: string): { view: DataView; at: number } {
    this.start = this.at;
    if ((this.at += size) > this.bytes.length) throw this.cutShort(`it ends before ${what}`);
    return { view: this.view, at: this.start };
  }

  binary(count: number, type: NumberType, isBigEndian: boolean, what: string): Field['values'] {
    return decodeNumbers(this.take(count * bytesPer(type), what), type, isBigEndian);
  }

  /** Moves past the next `text`. */
  skipPast(text: string): void {
    const found = this.bytes.indexOf(text, this.at);
    if (found < 0) throw this.cutShort(`it ends before ${text}`);
    this.at = found + Buffer.byteLength(text);
  }

  /** For a format with no closing word, where a cut inside the last number leaves a valid one. */
  warnOfOpenEnd(warn: Warn): void {
    if (this.isBinary || (this.bytes.at(-1) ?? 0) <= SPACE) return;
    const place = this.place(this.bytes.length - 1);
    warn('the last line has no end: check that the file is not cut short', place);
  }

  /** Where what was last read starts, for `place` and `error` later on. */
  mark(): number {
    return this.start;
  }

  /** Makes errors point at an earlier `mark`, until the next thing is read. */
  blame(mark: number): void {
    this.start = mark;
  }

  place(mark = this.start): Place {
    const { bytes, file } = this;
    if (this.isBinary) return { file };
    const ending = bytes.includes(LINE_FEED) ? LINE_FEED : RETURN;
    let [line, from] = [1, 0];
    for (let end = bytes.indexOf(ending); end >= 0 && end < mark; end = bytes.indexOf(ending, from))
      [line, from] = [line + 1, end + 1];
    const [text] = bytes.toString('utf8', from, from + 400).split(/[\r\n]/);
    const column = mark - from + 1;
    if (column > text.length) return { file, line };
    return { file, line, column, text, length: text.slice(column - 1).search(/\s|$/) };
  }

  error(reason: string, hint?: string, mark = this.start): InputError {
    const where = this.isBinary ? `at byte ${mark}: ` : '';
    return new InputError(where + reason, this.place(mark), hint);
  }

  cutShort(detail: string): InputError {
    return this.error(`the file is cut short: ${detail}`);
  }

  private passWord(what: string): void {
    if (this.atEnd()) throw this.cutShort(`it ends before ${what}`);
    const { bytes } = this;
    this.start = this.at;
    while (this.at < bytes.length && bytes[this.at] > SPACE) this.at++;
  }
}
