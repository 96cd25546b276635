// The C expressions of *if, *for, *set var and *operation. They compile to closures, never to code.
import { InputError, plainMinus, quote, type Place } from '@fieldline/script';
import { integer, numeric, real, type Numeric, type Value } from './values.ts';

export type Evaluator<State> = (state: State) => Value;

/** Compiles a name that is not one of C's functions. `args` are as they were written. */
export type Resolver<State> = (name: string, args: readonly string[]) => Evaluator<State>;

const MAX_LENGTH = 1000;
/** From the loosest to the tightest. */
const OPERATORS = [
  ['||'],
  ['&&'],
  ['==', '!='],
  ['<=', '>=', '<', '>'],
  ['+', '-'],
  ['*', '/', '%'],
];
const ARITHMETIC: Readonly<Record<string, (a: number, b: number) => number | boolean>> = {
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
  '<=': (a, b) => a <= b,
  '>=': (a, b) => a >= b,
  '<': (a, b) => a < b,
  '>': (a, b) => a > b,
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};
const OF_MATH = [
  'abs',
  'acos',
  'asin',
  'atan',
  'atan2',
  'ceil',
  'cos',
  'exp',
  'floor',
  'log',
  'log10',
  'max',
  'min',
  'pow',
  'sin',
  'sqrt',
  'tan',
] as const;
const FUNCTIONS = new Map<string, (...values: number[]) => number>([
  ...OF_MATH.map((name) => [name, Math[name]] as const),
  ['fabs', Math.abs],
]);
const KEEP_INTEGERS = ['abs', 'max', 'min'];

export function isFunction(name: string): boolean {
  return FUNCTIONS.has(name) || name === 'strcmp' || name === 'strcasecmp';
}

/** What stands between the bracket at `open` and its partner, parted at the separator; and where it ends. */
export function bracketed(
  text: string,
  open: number,
  place: Place,
  separator = ',',
): { args: string[]; end: number } {
  const args: string[] = [];
  let [depth, start, isQuoted] = [0, open + 1, false];
  for (let at = open; at < text.length; at++) {
    const letter = text[at];
    if (letter === '"') isQuoted = !isQuoted;
    if (isQuoted) continue;
    depth += Number(letter === '(') - Number(letter === ')');
    if (depth > 1 || (depth === 1 && letter !== separator)) continue;
    args.push(text.slice(start, at).trim());
    start = at + 1;
    if (depth === 0) return { args: args.join() === '' ? [] : args, end: start };
  }
  throw new InputError('a bracket is not closed', place);
}

export function compileExpression<State>(
  text: string,
  resolve: Resolver<State>,
  place: Place,
): Evaluator<State> {
  const fail = (reason: string): never => {
    throw new InputError(reason, place);
  };
  if (text.length > MAX_LENGTH) fail(`an expression has at most ${MAX_LENGTH} characters`);
  let at = 0;
  const take = (pattern: RegExp): string | undefined => {
    const match = pattern.exec(text.slice(at).trimStart().replace(/^./, plainMinus));
    if (match) at = text.length - match.input.length + match[0].length;
    return match?.[0];
  };
  const finite = (value: number, isInteger: boolean): Numeric => {
    if (!Number.isFinite(value)) fail(`${quote(text)} has no finite value`);
    return isInteger ? integer(Math.trunc(value)) : real(value);
  };
  const numberOf = (own: Evaluator<State>, state: State): Numeric => numeric(own(state), place);

  function call(name: string, args: readonly string[]): Evaluator<State> {
    const own = FUNCTIONS.get(name);
    const count = own?.length ?? 2;
    if (args.length !== count)
      fail(`${name} takes ${count === 1 ? 'one argument' : 'two arguments'}`);
    const parts = args.map((arg) => compileExpression(arg, resolve, place));
    return (state) => {
      const values = parts.map((part) => part(state));
      if (own) {
        const numbers = values.map((value) => numeric(value, place));
        const isInteger = KEEP_INTEGERS.includes(name) && numbers.every((one) => one.isInteger);
        return finite(own(...numbers.map(({ value }) => value)), isInteger);
      }
      const [a, b] = values
        .map((value) => (typeof value === 'string' ? value : String(value.value)))
        .map((word) => (name === 'strcmp' ? word : word.toLowerCase()));
      return integer(Number(a > b) - Number(a < b));
    };
  }

  function operand(): Evaluator<State> {
    const sign = take(/^[-+!]/);
    if (sign) {
      const inner = operand();
      return (state) => {
        const { value, isInteger } = numberOf(inner, state);
        return sign === '!'
          ? integer(value === 0)
          : finite(sign === '-' ? 0 - value : value, isInteger);
      };
    }
    const literal = take(/^(?:(?:\d+\.?\d*|\.\d+)(?:[ed][+-]?\d+)?|"[^"]*")/i);
    if (literal) {
      const value = literal.startsWith('"')
        ? literal.slice(1, -1)
        : finite(Number(literal.replace(/d/i, 'e')), /^\d+$/.test(literal));
      return () => value;
    }
    const name = take(/^[a-z_]\w*/i)?.toLowerCase();
    if (!take(/^\(/)) return name ? named(name, []) : fail(`a value is missing in ${quote(text)}`);
    const { args, end } = bracketed(text, at - 1, place);
    at = end;
    return name ? named(name, args) : compileExpression(args.join(), resolve, place);
  }

  function named(name: string, args: readonly string[]): Evaluator<State> {
    return isFunction(name) ? call(name, args) : resolve(name, args);
  }

  function joined(
    left: Evaluator<State>,
    operator: string,
    right: Evaluator<State>,
  ): Evaluator<State> {
    const holds = (own: Evaluator<State>, state: State): boolean =>
      numberOf(own, state).value !== 0;
    if (operator === '||') return (state) => integer(holds(left, state) || holds(right, state));
    if (operator === '&&') return (state) => integer(holds(left, state) && holds(right, state));
    return (state) => {
      const [a, b] = [numberOf(left, state), numberOf(right, state)];
      const result = ARITHMETIC[operator](a.value, b.value);
      return typeof result === 'boolean'
        ? integer(result)
        : finite(result, a.isInteger && b.isInteger);
    };
  }

  function level(rank: number): Evaluator<State> {
    if (rank === OPERATORS.length) return operand();
    for (let left = level(rank + 1); ;) {
      take(/^/);
      const operator = OPERATORS[rank].find((own) => text.startsWith(own, at));
      if (!operator) return left;
      at += operator.length;
      left = joined(left, operator, level(rank + 1));
    }
  }

  const compiled = level(0);
  return at < text.length
    ? fail(`${quote(text.slice(at))} does not continue the expression`)
    : compiled;
}
