import { translation, type Affine } from '@fieldline/mesh';
import {
  choice,
  commandsOn,
  flag,
  InputError,
  optional,
  quote,
  real,
  rest,
  suggest,
  word,
  type Argument,
  type Command,
  type Line,
  type Place,
  type Token,
} from '@fieldline/script';
import { PART_TYPES } from '../shapes/index.ts';
import type { PartType, StlMethod } from '../shapes/part-type.ts';
import { isAxisOrder, rotation } from '../shapes/placement.ts';

/** A Part section as written. Names are resolved once every part has been read. */
export interface PartDraft {
  readonly place: Place;
  /** What the block directives round it add. */
  readonly block: Affine;
  readonly fitted: boolean;
  stlMethod?: StlMethod;
  type?: { kind: PartType; make: ReturnType<PartType['read']>; place: Place };
  region?: Token;
  name?: Token;
  fab?: Line;
  rotation?: Affine;
  shift?: Affine;
  readonly surfaces: { kind: 'region' | 'part'; of: Token; edges: boolean; strength: number }[];
  readonly coats: { neighbour: Token; region: Token }[];
}

const DEFAULT_STRENGTH = 0.9;
const command = commandsOn<PartDraft>();

const axisOrder: Argument<string> = {
  syntax: 'order',
  read(cursor) {
    const { text, place } = cursor.take('an order');
    if (isAxisOrder(text.toUpperCase())) return text.toUpperCase();
    throw cursor.error(`the order is up to three of X, Y and Z, not ${quote(text)}`, place);
  },
};

export const ROTATE_ARGS = [
  real('aboutX'),
  real('aboutY'),
  real('aboutZ'),
  optional(axisOrder),
] as const;
export const STL_METHOD = choice(['Line', 'Proximity']);
export const SHIFT_ARGS = [real('x'), real('y'), real('z')] as const;

export const PART_COMMANDS: readonly Command<PartDraft>[] = [
  command({
    name: 'Type',
    args: [word('type'), rest(word('option'))],
    summary: 'The shape, from the table of part types. Required.',
    repeats: 'freely',
    apply(part, [{ text, place }], { line, reader }) {
      if (part.type) {
        const hint = 'Each shape needs a Part section of its own, closed by End.';
        throw new InputError(
          `this part has a Type already, on line ${part.type.place.line}`,
          place,
          hint,
        );
      }
      const type = PART_TYPES.find(({ name }) => name.toLowerCase() === text.toLowerCase());
      const names = PART_TYPES.map(({ name }) => name);
      if (!type) throw new InputError(`unknown type ${quote(text)}.${suggest(text, names)}`, place);
      part.type = { kind: type, make: type.read(line.slice(1), reader), place };
    },
  }),
  command({
    name: 'Region',
    args: [word('region')],
    summary:
      'The region that the part belongs to, by number or name. Required, except for an `Image` or a `Photo`.',
    apply: (part, [region]) => (part.region = region),
  }),
  command({
    name: 'Name',
    args: [word('name')],
    summary: 'A name for `Surface Part` to use, in parts before or after this one.',
    apply: (part, [name]) => (part.name = name),
  }),
  command({
    name: 'Fab',
    args: [rest(word('size'))],
    summary: 'The dimensions that the type asks for.',
    apply: (part, _, { line }) => (part.fab = line),
  }),
  command({
    name: 'Rotate',
    args: ROTATE_ARGS,
    summary:
      'Turns the part about the fixed axes, in degrees, in the order given (default `XYZ`). ' +
      'An axis that the order leaves out does not turn.',
    apply: (part, [x, y, z, order = 'XYZ']) => (part.rotation = rotation([x, y, z], order)),
  }),
  command({
    name: 'Shift',
    args: SHIFT_ARGS,
    summary: 'Moves the part, after `Rotate`.',
    apply: (part, shift) => (part.shift = translation(shift)),
  }),
  command({
    name: 'Surface',
    args: [
      choice(['Region', 'Part']),
      word('neighbour'),
      flag('Edge'),
      optional(real('strength', { min: 0, max: 1 })),
    ],
    summary:
      'Fits the facets shared with a region or a part. `Edge` keeps edges sharp. Nodes move ' +
      `\`strength\` of the way (default ${DEFAULT_STRENGTH}; 1 is the most accurate). Repeatable.`,
    repeats: 'freely',
    apply(part, [kind, of, edges, strength = DEFAULT_STRENGTH]) {
      part.surfaces.push({ kind: kind === 'Part' ? 'part' : 'region', of, edges, strength });
    },
  }),
  command({
    name: 'Coat',
    args: [word('neighbour'), word('region')],
    summary: 'Gives `region` to the nodes shared with region `neighbour`. Repeatable.',
    repeats: 'freely',
    apply: (part, [neighbour, region]) => part.coats.push({ neighbour, region }),
  }),
  command({
    name: 'STLMethod',
    args: [STL_METHOD],
    summary: 'As in the Global section, for this part alone.',
    apply: (part, [method]) => (part.stlMethod = method),
  }),
];
