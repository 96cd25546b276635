// The commands of a template that give values.
import { nodesPerCell, shapeOf, type ShapeName } from '@fieldline/mesh';
import { InputError, quote, suggest, type Place } from '@fieldline/script';
import { findField, isSame, type Field } from './definitions.ts';
import { compileExpression, type Evaluator } from './expression.ts';
import { LOOPS, SHAPE_WORDS, type State } from './state.ts';
import {
  axesOf,
  cellOf,
  materialOf,
  numbersAt,
  orderOf,
  perimeterOf,
  sideOf,
  typesOf,
} from './subjects.ts';
import { integer, numeric, real, whole, type Value } from './values.ts';

export type Query = (state: State) => Value | Value[];

/** A command as it is written, without a last argument of INT or REAL. */
interface Call {
  readonly args: readonly string[];
  readonly type: string | undefined;
  readonly place: Place;
  readonly variables: ReadonlySet<string>;
}

export function shapesOf(word: string, place: Place): ShapeName[] {
  const words = Object.keys(SHAPE_WORDS);
  if (isSame(word, 'all')) return Object.values(SHAPE_WORDS);
  if (words.includes(word.toLowerCase())) return [SHAPE_WORDS[word.toLowerCase()]];
  throw new InputError(
    `${quote(word)} is no type of element`,
    place,
    `The types: all, ${words.join(', ')}.`,
  );
}

function limit({ args, place }: Call, most: number, least = 0): void {
  if (args.length > most || args.length < least)
    throw new InputError(
      `this command has too ${args.length > most ? 'many' : 'few'} arguments`,
      place,
    );
}

function count(of: (state: State, place: Place) => number | boolean): (call: Call) => Query {
  return (call) => (limit(call, 0), (state) => integer(of(state, call.place)));
}

/** An argument picks one of the values, counting from 1. */
function itemOf(
  text: string,
  { place, variables }: Call,
): (values: readonly Value[], state: State) => Value {
  const position = expressionIn(text, variables, place);
  return (values, state) => {
    const { value } = whole(position(state), place);
    if (value >= 1 && value <= values.length) return values[value - 1];
    throw new InputError(`there is no value ${value}; there are ${values.length}`, place);
  };
}

function list(of: (state: State, place: Place) => Value[]): (call: Call) => Query {
  return (call) => {
    limit(call, 1);
    const item = call.args.length > 0 && itemOf(call.args[0], call);
    return (state) => (item ? item(of(state, call.place), state) : of(state, call.place));
  };
}

/** A table gives all its values, their number if asked for INT, or the one that a second argument picks. */
function field(
  owner: string,
  of: (state: State, place: Place) => { fields: readonly Field[]; name?: string },
): (call: Call) => Query {
  return (call) => {
    limit(call, 2, 1);
    const {
      args: [text, second],
      type,
      place,
      variables,
    } = call;
    const isComputed =
      /^\d+$/.test(text) || variables.has(text.toLowerCase()) || text.includes('(');
    const key = isComputed ? expressionIn(text, variables, place) : undefined;
    const item = second === undefined ? undefined : itemOf(second, call);
    return (state) => {
      const { fields, name } = of(state, place);
      const own = key ? whole(key(state), place).value : text;
      if (own === 0 && name !== undefined) return name;
      const { value } = findField(fields, own, name ?? owner, place);
      if (item) return item([value].flat(), state);
      return typeof value === 'string'
        ? value
        : type === 'int'
          ? integer(value.length)
          : [...value];
    };
  };
}

const QUERIES: Readonly<Record<string, (call: Call) => Query>> = {
  npoin: count((state) => state.sizeOf('nodes')),
  ndime: count(({ model }) => model.dimension),
  nmats: count((state) => state.sizeOf('materials')),
  nintervals: count((state) => state.sizeOf('intervals')),
  nlocalaxes: count((state) => state.sizeOf('localaxes')),
  nnode: count((state, place) =>
    Math.max(0, ...[...new Set(typesOf(state, place))].map(nodesPerCell)),
  ),
  isquadratic: count((state, place) =>
    typesOf(state, place).some((type) => nodesPerCell(type) > shapeOf(type).corners),
  ),
  nelem(call) {
    limit(call, 1);
    const shapes = call.args.length > 0 ? shapesOf(call.args[0], call.place) : undefined;
    return (state) => integer(typesOf(state, call.place, shapes).length);
  },
  nodesnum: count((state, place) => state.index('nodes', place) + 1),
  elemsnum: count((state, place) => state.index('elems', place) + 1),
  matnum: count((state, place) => materialOf(state, place) + 1),
  elemsmat: count((state, place) => state.model.materialOf[cellOf(state, place)]),
  condnumentities: count((state, place) => state.carriers(undefined, place).length),
  localaxesnum: count(axesOf),
  loopvar(call) {
    limit(call, 1);
    const loops = LOOPS.filter((loop) => isSame(loop, call.args[0] ?? loop));
    if (loops.length === 0) throw new InputError(`a loop is over ${LOOPS.join(', ')}`, call.place);
    return (state) => integer((state.frame(...loops)?.turn ?? 0) + 1);
  },
  operation(call) {
    limit(call, 1, 1);
    const own = expressionIn(call.args[0], call.variables, call.place);
    return call.type === 'int'
      ? (state) => integer(Math.trunc(numeric(own(state), call.place).value))
      : own;
  },
  gendata: field('the problem data', ({ model }) => ({ fields: model.problem.data })),
  intvdata: field('the interval', (state, place) => ({
    fields: state.model.problem.intervals[state.index('intervals', place)].data,
  })),
  matprop: field('the material', (state, place) => state.model.materials[materialOf(state, place)]),
  cond: field('the condition', (state, place) => state.carrier(place)),
  nodescoord: list((state, place) => {
    const { nodes, mesh, dimension } = state.model;
    const start = 3 * nodes[state.index('nodes', place)];
    return Array.from(mesh.points.subarray(start, start + dimension), real);
  }),
  elemsconec(call) {
    const isInverted = /^(?:invert|swap)$/i.test(call.args[0] ?? '');
    const order = isInverted ? perimeterOf : orderOf;
    return list((state, place) => numbersAt(state, place, order(state, place)))({
      ...call,
      args: call.args.slice(Number(isInverted)),
    });
  },
  globalnodes: list((state, place) => numbersAt(state, place, sideOf(state, place))),
  localnodes: list((state, place) =>
    sideOf(state, place).map((at) => integer(orderOf(state, place).indexOf(at) + 1)),
  ),
  localaxesdef: list((state, place) =>
    (state.model.problem.axes[axesOf(state, place) - 1]?.matrix ?? [1, 0, 0, 0, 1, 0, 0, 0, 1]).map(
      real,
    ),
  ),
};

export function isQuery(name: string): boolean {
  return Object.hasOwn(QUERIES, name);
}

/** `name` is in lower case, as the variables are. */
export function compileQuery(
  name: string,
  written: readonly string[],
  variables: ReadonlySet<string>,
  place: Place,
): Query {
  const type = /^(?:int|real)$/i.exec(written.at(-1) ?? '')?.[0].toLowerCase();
  const call = { args: type ? written.slice(0, -1) : written, type, place, variables };
  const query = isQuery(name) ? QUERIES[name](call) : variable(name, call);
  if (!type) return query;
  const cast = (value: Value): Value =>
    type === 'int' ? whole(value, place) : real(numeric(value, place).value);
  return (state) => {
    const found = query(state);
    return Array.isArray(found) ? found.map(cast) : cast(found);
  };
}

function variable(name: string, call: Call): Query {
  const { variables, place } = call;
  if (!variables.has(name)) {
    const guess = suggest(name, [...Object.keys(QUERIES), ...variables]);
    throw new InputError(
      `${quote(name)} is no command or variable.${guess}`,
      place,
      'To write an asterisk, double it.',
    );
  }
  limit(call, 0);
  return (state) => {
    const value = state.variables.get(name);
    if (value === undefined) throw new InputError(`${quote(name)} has not been set yet`, place);
    return value;
  };
}

export function expressionIn(
  text: string,
  variables: ReadonlySet<string>,
  place: Place,
): Evaluator<State> {
  const resolve = (name: string, args: readonly string[]): Evaluator<State> => {
    const query = compileQuery(name, args, variables, place);
    return (state) => {
      const found = query(state);
      if (Array.isArray(found))
        throw new InputError(`${name} gives several values; pick one with its number`, place);
      return found;
    };
  };
  return compileExpression(text, resolve, place);
}
