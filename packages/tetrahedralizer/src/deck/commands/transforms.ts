// Moving and copying points.
import { addScaled, pointAt, subtract, type Vector3 } from '@fieldline/mesh';
import {
  choice,
  InputError,
  integer,
  parseNumber,
  real,
  word,
  type Argument,
  type Place,
} from '@fieldline/script';
import { withCells } from '../../edit/cells.ts';
import { pickNodes } from '../../edit/nodes.ts';
import { fromSystem, rotated, toLocal, toSystem, WORLD } from '../../geometry/coordinates.ts';
import {
  command,
  form,
  maybe,
  point,
  POINTS,
  SYSTEM,
  three,
  type Selection,
} from '../arguments.ts';
import { isSame, type Deck, type MeshObject } from '../state.ts';
import { axisOf } from '../surfaces.ts';

const COPY = choice(['copy', 'nocopy']);

function appendCopies(sink: MeshObject, source: MeshObject, nodes: Int32Array, place: Place): void {
  sink.append({ ...pickNodes(withCells(source.mesh, []), nodes), nodeGroups: [] }, place);
}

/** `move` works in the coordinate system in force. */
function transform(
  deck: Deck,
  points: Selection,
  isCopy: boolean,
  place: Place,
  move: (point: Vector3) => Vector3,
): void {
  const { current } = deck;
  const chosen = points(current, !isCopy);
  if (isCopy) appendCopies(current, current, chosen, place);
  for (const node of isCopy ? current.latest : chosen) {
    const moved = deck.world(move(toLocal(deck.frame, pointAt(current.mesh.points, node))));
    if (!moved.every(Number.isFinite))
      throw new InputError('this moves a point to infinity', place);
    current.mesh.points.set(moved, 3 * node);
  }
}

const TARGET = [maybe(integer('first', { min: 0 })), maybe(integer('stride', { min: 0 }))] as const;
const ATTRIBUTE = maybe(word('attribute'));

const BETWEEN_OBJECTS = form(
  [maybe(word('sink')), maybe(word('source')), ...TARGET, maybe(POINTS), ATTRIBUTE, ATTRIBUTE],
  ([sink, source, first, stride, points, into, from]) => ({
    sink,
    source,
    first,
    stride,
    points,
    into,
    from,
  }),
);
const WITHIN_OBJECT = form([POINTS, ...TARGET], ([points, first, stride]) => ({
  points,
  first,
  stride,
}));

const COPYING: Argument<Partial<ReturnType<typeof BETWEEN_OBJECTS.read>>> = {
  syntax: BETWEEN_OBJECTS.syntax,
  read(cursor) {
    const text = cursor.peek()?.text ?? '';
    const isWithin = isSame(text, 'pset') || parseNumber(text) !== undefined;
    return (isWithin ? WITHIN_OBJECT : BETWEEN_OBJECTS).read(cursor);
  },
};

export const TRANSFORM_COMMANDS = [
  command({
    name: 'trans',
    args: [POINTS, point('from'), point('to')],
    summary: 'Moves points by the way from one position to another.',
    run: (deck, [points, from, to], place) =>
      transform(deck, points, false, place, (at) => addScaled(at, 1, subtract(to, from))),
  }),
  command({
    name: 'scale',
    args: [
      POINTS,
      choice(['absolute', 'relative']),
      SYSTEM,
      three('factors', real('a factor')),
      maybe(point('centre')),
    ],
    summary: 'Multiplies their coordinates about a centre (`relative`), or adds to them.',
    run: (deck, [points, kind, system, factors, centre = WORLD.origin], place) =>
      transform(deck, points, false, place, (at) => {
        const scaled = toSystem(system, subtract(at, centre)).map((value, axis) =>
          kind === 'relative' ? value * factors[axis] : value + factors[axis],
        );
        return addScaled(centre, 1, fromSystem(system, scaled as Vector3));
      }),
  }),
  command({
    name: 'rotateln',
    args: [POINTS, COPY, point('p1'), point('p2'), real('degrees'), maybe(point('shift'))],
    summary: 'Turns them by the right-hand rule about a line, which is first moved by `shift`.',
    run: (deck, [points, copy, from, to, degrees, shift = WORLD.origin], place) =>
      transform(deck, points, copy === 'copy', place, (at) =>
        rotated(at, addScaled(from, 1, shift), axisOf([from, to], place), degrees),
      ),
  }),
  command({
    name: 'rotatept',
    args: [POINTS, COPY, point('centre'), real('theta'), real('phi')],
    summary:
      'Turns them about a point: by `theta` round y, which takes +x towards −z, then by `phi` round z.',
    run: (deck, [points, copy, centre, theta, phi], place) =>
      transform(deck, points, copy === 'copy', place, (at) =>
        rotated(rotated(at, centre, [0, 1, 0], theta), centre, [0, 0, 1], phi),
      ),
  }),
  command({
    name: 'copypts',
    args: [COPYING],
    summary:
      'Copies points to the end of the sink, or over those from `first` on; or only one attribute. Within one object: `copypts points [first stride]`.',
    run(deck, [{ sink, source, first, stride, points, into, from }], place) {
      const [target, origin] = [deck.object(sink), deck.object(source)];
      const nodes = points?.(origin) ?? origin.liveNodes();
      if (!first && !into) return appendCopies(target, origin, nodes, place);
      const sinkOf = (at: number): number => (first || 1) - 1 + at * (stride || 1);
      if (sinkOf(nodes.length - 1) >= target.count)
        throw new InputError(`the sink has only ${target.count} points to write over`, place);
      const shared = origin.mesh.nodeFields
        .filter(
          ({ name, components }) =>
            components === 1 && target.mesh.nodeFields.some((field) => field.name === name),
        )
        .map(({ name }) => name);
      const all = ['xic', 'yic', 'zic', 'imt', ...shared].map((text) => ({ text, place }));
      for (const name of into ? [into] : all) {
        const values = Array.from(nodes, origin.attribute(from ?? name).get);
        const { set } = target.attribute(name);
        values.forEach((value, at) => set(sinkOf(at), value));
      }
    },
  }),
];
