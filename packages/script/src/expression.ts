import { InputError, quote, type Place } from './diagnostics.ts';
import { parseNumber, plainMinus } from './numbers.ts';
import { suggest } from './suggest.ts';

/** Gives the value of a name in an expression, or throws. */
export type Resolve = (name: string, place: Place) => number;

interface Lexeme {
  readonly text: string;
  readonly place: Place;
}

// prettier-ignore
const MATH_NAMES = [
  'abs', 'sqrt', 'exp', 'log10', 'floor', 'ceil', 'round', 'min', 'max',
  'sin', 'cos', 'tan', 'asin', 'acos', 'atan', 'atan2', 'sinh', 'cosh', 'tanh',
] as const;
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...MATH_NAMES.map((name) => [name, Math[name]] as const),
  ['ln', Math.log],
]);

const LEXEME = /(?:\d+(?:\.\d*)?|\.\d+)(?:[ed][+-]?\d+)?|[a-z_]\w*|\*\*|\S/gi;
const MAX_DEPTH = 100;

/** Evaluates arithmetic with `+ - * / ^`, brackets and functions. `place` is where `text` starts. */
export function evaluate(text: string, place: Place, resolve: Resolve): number {
  const parser = new Parser(text, place, resolve);
  const value = parser.sum();
  parser.expect('');
  if (Number.isFinite(value)) return value;
  throw new InputError(`${quote(text.trim())} has no finite value`, place);
}

/** Recursive descent, one method a level of precedence. */
class Parser {
  private readonly lexemes: Lexeme[];
  private readonly resolve: Resolve;
  private next = 0;
  private depth = 0;

  constructor(text: string, start: Place, resolve: Resolve) {
    const lexeme = (word: string, offset: number): Lexeme => ({
      text: word === '**' ? '^' : word,
      place: { ...start, column: (start.column ?? 1) + offset, length: word.length },
    });
    this.lexemes = [...plainMinus(text).matchAll(LEXEME)].map((m) => lexeme(m[0], m.index));
    this.lexemes.push(lexeme('', text.length));
    this.resolve = resolve;
  }

  sum(): number {
    let value = this.product();
    for (;;) {
      if (this.accept('+')) value += this.product();
      else if (this.accept('-')) value -= this.product();
      else return value;
    }
  }

  expect(text: string): void {
    if (!this.accept(text)) this.fail(text === '' ? 'an operator' : quote(text));
  }

  private product(): number {
    let value = this.signed();
    for (;;) {
      if (this.accept('*')) value *= this.signed();
      else if (this.accept('/')) value /= this.signed();
      else return value;
    }
  }

  /** A sign binds less tightly than a power: −2^2 is −4. */
  private signed(): number {
    if (++this.depth > MAX_DEPTH) {
      const { place } = this.lexemes[this.next];
      throw new InputError(`the expression is nested more than ${MAX_DEPTH} deep`, place);
    }
    let value: number;
    if (this.accept('-')) value = -this.signed();
    else if (this.accept('+')) value = this.signed();
    else {
      value = this.operand();
      if (this.accept('^')) value **= this.signed();
    }
    this.depth--;
    return value;
  }

  private operand(): number {
    if (this.accept('(')) {
      const value = this.sum();
      this.expect(')');
      return value;
    }
    const lexeme = this.lexemes[this.next];
    const number = parseNumber(lexeme.text);
    if (number === undefined && !/^[a-z_]/i.test(lexeme.text)) this.fail('a number or a name');
    this.next++;
    if (number !== undefined) return number;
    return this.accept('(') ? this.call(lexeme) : this.resolve(lexeme.text, lexeme.place);
  }

  private call({ text, place }: Lexeme): number {
    const apply = FUNCTIONS.get(text.toLowerCase());
    if (!apply) {
      const guess = text === 'log' ? ' Use "ln" or "log10".' : suggest(text, FUNCTIONS.keys());
      throw new InputError(`unknown function ${quote(text)}.${guess}`, place);
    }
    const values = [this.sum()];
    while (this.accept(',')) values.push(this.sum());
    this.expect(')');
    if (values.length === apply.length) return apply(...values);
    throw new InputError(`${text} takes ${apply.length === 1 ? 'one value' : 'two values'}`, place);
  }

  private accept(text: string): boolean {
    if (this.lexemes[this.next].text !== text) return false;
    this.next++;
    return true;
  }

  private fail(wanted: string): never {
    const { text, place } = this.lexemes[this.next];
    const found = text === '' ? 'the end of the expression' : quote(text);
    throw new InputError(`expected ${wanted}, found ${found}`, place);
  }
}
