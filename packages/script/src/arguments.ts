import { brief, InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber } from './numbers.ts';
import { suggest } from './suggest.ts';
import {
  decimalCommaError,
  isFormula,
  joinedByComma,
  readsAsDecimalComma,
  type Line,
  type Token,
} from './tokens.ts';

/** One value of a command: how it is shown in the reference, and how it is read. */
export interface Argument<Value> {
  readonly syntax: string;
  read(cursor: Cursor): Value;
}

export type Values<Arguments extends readonly Argument<unknown>[]> = {
  [Index in keyof Arguments]: Arguments[Index] extends Argument<infer Value> ? Value : never;
};

/** Walks along the tokens of a line. */
export class Cursor {
  private readonly line: Line;
  private readonly usage: string;
  private position: number;
  /** The last value read that need not be whole. */
  lastReal: Token | undefined;

  constructor(line: Line, start: number, usage: string) {
    this.line = line;
    this.position = start;
    this.usage = usage;
  }

  peek(ahead = 0): Token | undefined {
    return this.line[this.position + ahead];
  }

  take(wanted: string): Token {
    const token = this.line[this.position++];
    if (token) return token;
    const last = this.line[this.line.length - 1].place;
    const end = { ...last, column: (last.column ?? 1) + (last.length ?? 0), length: 1 };
    throw this.error(`the line ends where ${wanted} should be`, end);
  }

  /** Whether a value that may be left out follows. In `Freq 3,5` it could be the decimals of the one before. */
  hasMore(): boolean {
    const [before, last, next, after] = [-2, -1, 0, 1].map((ahead) => this.peek(ahead));
    if (!last || !next || last !== this.lastReal || !readsAsDecimalComma(last, next))
      return next !== undefined;
    if ((before && joinedByComma(before, last)) || (after && joinedByComma(next, after)))
      return true;
    throw decimalCommaError(last, next);
  }

  finish(): void {
    const extra = this.peek();
    if (!extra) return;
    const pair = this.line.findIndex((t, i) => i > 0 && readsAsDecimalComma(this.line[i - 1], t));
    if (pair > 0) throw decimalCommaError(this.line[pair - 1], this.line[pair]);
    if (/^[*!#;]|^\/\//.test(extra.text)) {
      const hint = 'A comment is a whole line that starts with *. Arithmetic goes inside ${...}.';
      throw new InputError(`unexpected ${quote(extra.text)}`, extra.place, hint);
    }
    throw this.error(`unexpected ${quote(extra.text)}`, extra.place);
  }

  error(reason: string, place: Place): InputError {
    const hasComma = this.line.some((t, i) => i > 0 && readsAsDecimalComma(this.line[i - 1], t));
    const note = hasComma ? '. A decimal comma must be written as a point' : '';
    return new InputError(reason, place, `Usage: ${this.usage}${note}`);
  }
}

export function usageOf(name: string, args: readonly Argument<unknown>[]): string {
  return [name, ...args.map(({ syntax }) => syntax)].join(' ').trim();
}

/** Reads the whole of a line. If `name` is not empty, the line starts with it. */
export function readArguments<const Arguments extends readonly Argument<unknown>[]>(
  line: Line,
  name: string,
  args: Arguments,
): Values<Arguments> {
  const cursor = new Cursor(line, name ? 1 : 0, usageOf(name, args));
  const values = args.map((argument) => argument.read(cursor));
  cursor.finish();
  return values as Values<Arguments>;
}

export interface Range {
  readonly above?: number;
  readonly min?: number;
  readonly max?: number;
}

export function real(name: string, range: Range = {}): Argument<number> {
  return { syntax: name, read: (cursor) => readNumber(cursor, name, range, false) };
}

export function positive(name: string): Argument<number> {
  return real(name, { above: 0 });
}

export function integer(name: string, range: Range = {}): Argument<number> {
  return { syntax: name, read: (cursor) => readNumber(cursor, name, range, true) };
}

function readNumber(cursor: Cursor, name: string, range: Range, whole: boolean): number {
  const token = cursor.take(name);
  const { text, place } = token;
  if (!whole) cursor.lastReal = token;
  const value = parseNumber(text);
  const refuse = (rule: string, found: string): never => {
    throw cursor.error(`${name} must be ${rule}, not ${found}`, place);
  };
  if (value === undefined) return refuse('a number', quote(text));
  const { above = -Infinity, min = -Infinity, max = Infinity } = range;
  if (whole && !Number.isInteger(value)) refuse('a whole number', String(value));
  if (value <= above) refuse(`greater than ${brief(above)}`, brief(value));
  if (value < min) refuse(`at least ${brief(min)}`, brief(value));
  if (value > max) refuse(`at most ${brief(max)}`, brief(value));
  return value;
}

/** Any one token, with its place. */
export function word(name: string): Argument<Token> {
  return { syntax: name, read: (cursor) => cursor.take(name) };
}

/** `>` and the rest of the line, for `ScriptReader.formula`. */
export const formula: Argument<Token> = {
  syntax: '> formula',
  read(cursor) {
    const token = cursor.take('> and a formula');
    if (isFormula(token)) return token;
    throw cursor.error(`expected > and a formula, found ${quote(token.text)}`, token.place);
  },
};

/** One of a few words, in any case. `aliases` maps other lower-case spellings to them. */
export function choice<const Choice extends string>(
  choices: readonly Choice[],
  aliases: Readonly<Record<string, Choice>> = {},
): Argument<Choice> {
  return {
    syntax: choices.join('|'),
    read(cursor) {
      const { text, place } = cursor.take(choices.join(' or '));
      const lower = text.toLowerCase();
      const found = choices.find((candidate) => candidate.toLowerCase() === lower);
      if (found) return found;
      if (Object.hasOwn(aliases, lower)) return aliases[lower];
      throw cursor.error(`unknown option ${quote(text)}.${suggest(text, choices)}`, place);
    },
  };
}

/** A word that is either there or not. */
export function flag(name: string): Argument<boolean> {
  return {
    syntax: `[${name}]`,
    read(cursor) {
      const present = cursor.peek()?.text.toLowerCase() === name.toLowerCase();
      if (present) cursor.take(name);
      return present;
    },
  };
}

export function optional<Value>(argument: Argument<Value>): Argument<Value | undefined> {
  return {
    syntax: `[${argument.syntax}]`,
    read: (cursor) => (cursor.hasMore() ? argument.read(cursor) : undefined),
  };
}

/** As many as the line has left. */
export function rest<Value>(argument: Argument<Value>): Argument<Value[]> {
  return {
    syntax: `[${argument.syntax}...]`,
    read(cursor) {
      const values: Value[] = [];
      while (cursor.hasMore()) values.push(argument.read(cursor));
      return values;
    },
  };
}
