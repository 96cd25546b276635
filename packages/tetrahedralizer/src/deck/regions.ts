// The logic of a region: surfaces and regions joined by not, and, or and brackets.
import { quote, type Argument, type Cursor } from '@fieldline/script';
import type { Geometry, Holds, Surface } from '../geometry/geometry.ts';
import { isSame, lookUp } from './state.ts';

/** Names are looked up when the command runs. */
type Term = (geometry: Geometry) => Holds;

export const RELATIONS = {
  lt: ({ within }) => within,
  le: ({ reaches }) => reaches,
  gt:
    ({ reaches }) =>
    (signs) =>
      !reaches(signs),
  ge:
    ({ within }) =>
    (signs) =>
      !within(signs),
  eq:
    ({ within, reaches }) =>
    (signs) =>
      reaches(signs) && !within(signs),
} as const satisfies Record<string, (surface: Surface) => Holds>;

const MAX_DEPTH = 50;

export const DEFINITION: Argument<Term> = {
  syntax: 'definition',
  read: (cursor) => readJoined(cursor, 'or', 0),
};

/** `and` binds more tightly than `or`. */
function readJoined(cursor: Cursor, joint: 'or' | 'and', depth: number): Term {
  const readOne = (): Term =>
    joint === 'or' ? readJoined(cursor, 'and', depth) : readFactor(cursor, depth);
  const terms = [readOne()];
  while (isSame(cursor.peek()?.text ?? '', joint) && cursor.take(joint)) terms.push(readOne());
  return (geometry) => {
    const parts = terms.map((term) => term(geometry));
    return (signs) => parts[joint === 'or' ? 'some' : 'every']((part) => part(signs));
  };
}

function readFactor(cursor: Cursor, depth: number): Term {
  const token = cursor.take('a surface or a region');
  const text = token.text.toLowerCase();
  if (depth > MAX_DEPTH) throw cursor.error(`this is nested over ${MAX_DEPTH} deep`, token.place);
  if (text === '(') {
    const inner = readJoined(cursor, 'or', depth + 1);
    const close = cursor.take('a closing bracket');
    if (close.text === ')') return inner;
    throw cursor.error(
      `expected and, or or a closing bracket, not ${quote(close.text)}`,
      close.place,
    );
  }
  if (text === 'not') {
    const inner = readFactor(cursor, depth + 1);
    return (geometry) => {
      const holds = inner(geometry);
      return (signs) => !holds(signs);
    };
  }
  if (!Object.hasOwn(RELATIONS, text))
    return ({ regions, materials }) => lookUp(new Map([...materials, ...regions]), token, 'region');
  const name = cursor.take('a surface');
  return ({ surfaces }) =>
    RELATIONS[text as keyof typeof RELATIONS](lookUp(surfaces, name, 'surface'));
}
