// The commands of a deck, and the kinds of value that they share.
import { indicesWhere, type Vector3 } from '@fieldline/mesh';
import {
  choice,
  counted,
  InputError,
  integer,
  parseNumber,
  real,
  word,
  type Argument,
  type Place,
  type Token,
  type Values,
} from '@fieldline/script';
import { INTERPOLATIONS } from '../edit/nodes.ts';
import { SYSTEMS } from '../geometry/coordinates.ts';
import { isSame, lookUp, type Deck, type MeshObject } from './state.ts';

export interface DeckCommand<
  Arguments extends readonly Argument<unknown>[] = readonly Argument<unknown>[],
> {
  /** One word, or two with a slash between. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly args: Arguments;
  readonly summary: string;
  run(deck: Deck, values: Values<Arguments>, place: Place): unknown;
}

export function command<const Arguments extends readonly Argument<unknown>[]>(
  declared: DeckCommand<Arguments>,
): DeckCommand {
  return declared as DeckCommand;
}

/** It may be empty, or be left off the end. */
export function maybe<Value>({ syntax, read }: Argument<Value>): Argument<Value | undefined> {
  return {
    syntax: `[${syntax}]`,
    read(cursor) {
      const next = cursor.peek()?.text;
      if (next === undefined) return undefined;
      return /^(-def-)?$/i.test(next) ? void cursor.take('') : read(cursor);
    },
  };
}

export function three(syntax: string, each: Argument<number> = real(syntax)): Argument<Vector3> {
  return { syntax, read: (cursor) => [each.read(cursor), each.read(cursor), each.read(cursor)] };
}

export function point(name: string): Argument<Vector3> {
  return three(name, real(`a coordinate of ${name}`));
}

export const NAME = word('name');
export const OBJECT = word('cmo');
export const SYSTEM = choice(SYSTEMS);
export const SWITCH = integer('a switch', { min: 0, max: 1 });
export const BLENDING = choice(Object.keys(INTERPOLATIONS) as (keyof typeof INTERPOLATIONS)[]);

/** The chosen nodes of an object, in rising order. Those that were removed count only if asked for. */
export type Selection = (object: MeshObject, withRemoved?: boolean) => Int32Array;

export function psetOf({ mesh }: MeshObject, name: Token): Int32Array {
  return lookUp(new Map(mesh.nodeGroups.map((set) => [set.name, set.members])), name, 'pset');
}

export const POINTS: Argument<Selection> = {
  syntax: 'points',
  read(cursor) {
    const opening = cursor.peek() ?? cursor.take('the points');
    let all: (object: MeshObject) => Int32Array;
    if (isSame(opening.text, 'pset')) {
      const [, , name] = [NAME, choice(['get']), NAME].map((part) => part.read(cursor));
      all = (object) => psetOf(object, name as Token);
    } else {
      const range = three('', integer('a point number', { min: 0 })).read(cursor);
      all = (object) => rangeOf(object, range, opening.place);
    }
    return (object, withRemoved) =>
      all(object).filter((node) => withRemoved === true || object.isLive(node));
  },
};

function rangeOf(object: MeshObject, [first, last, stride]: Vector3, place: Place): Int32Array {
  if (first === 0 && last === 0) return object.latest;
  const [start, end] = [Math.max(first, 1) - 1, last || object.count];
  if (end > object.count || (start >= end && first > 1)) {
    const reason = `these are not among the mesh object's ${counted(object.count, 'point')}`;
    throw new InputError(reason, place);
  }
  return indicesWhere(end, (node) => node >= start && (node - start) % (stride || 1) === 0);
}

/** A number, or a name that stands for one. */
export function numberOf(token: Token, names: ReadonlyMap<string, number>, what: string): number {
  return parseNumber(token.text) ?? lookUp(names, token, what);
}

export function materialNumbers(deck: Deck): Map<string, number> {
  return new Map([...deck.geometry.materials.keys()].map((name, at) => [name, at + 1]));
}

/** A choice of forms, each a word and then its own values. */
export function oneOf<Value>(forms: Readonly<Record<string, Argument<Value>>>): Argument<Value> {
  const keyword = choice(Object.keys(forms));
  return { syntax: 'form...', read: (cursor) => forms[keyword.read(cursor)].read(cursor) };
}

export function form<const Arguments extends readonly Argument<unknown>[], Value>(
  args: Arguments,
  make: (values: Values<Arguments>, place: Place) => Value,
): Argument<Value> {
  return {
    syntax: args.map(({ syntax }) => syntax).join(' '),
    read(cursor) {
      const place = cursor.peek()?.place as Place;
      return make(args.map((part) => part.read(cursor)) as Values<Arguments>, place);
    },
  };
}
