// Giving values to fields, and changing them.
import { clamp, distance, meshDimension, pointAt, subtract, type Vector3 } from '@fieldline/mesh';
import {
  choice,
  counted,
  InputError,
  integer,
  parseNumber,
  positive,
  real,
  rest,
  word,
  type Argument,
  type Place,
  type Token,
  type Values,
} from '@fieldline/script';
import { delaunay } from '../../delaunay/delaunay.ts';
import { flatPoints } from '../../delaunay/points.ts';
import { averager } from '../../edit/average.ts';
import { simplicesOf } from '../../edit/cells.ts';
import { INTERPOLATIONS } from '../../edit/nodes.ts';
import { Sampler } from '../../edit/sample.ts';
import { smoothTriangles } from '../../edit/smooth.ts';
import { fromSystem, toLocal, toSystem } from '../../geometry/coordinates.ts';
import { splitChecked } from '../../split/checked.ts';
import {
  BLENDING,
  command,
  form,
  maybe,
  point,
  POINTS,
  SYSTEM,
  type DeckCommand,
} from '../arguments.ts';
import { finishedMesh } from '../finish.ts';
import { MeshObject, simplicialMesh, type Deck } from '../state.ts';

const FIELD = word('field');
const FIELDS = form([FIELD, rest(FIELD)], ([first, others]) => [first, ...others]);
const AXES = { ...choice('xyz xzy yxz yzx zxy zyx xy yx xz zx yz zy'.split(' ')), syntax: 'axes' };

type Profile = (positions: readonly Vector3[]) => number[] | Promise<number[]>;

function doping<const Arguments extends readonly Argument<unknown>[]>(
  name: string,
  args: Arguments,
  summary: string,
  make: (deck: Deck, values: Values<Arguments>, place: Place) => Profile,
): DeckCommand {
  return command({
    name: `doping/${name}`,
    args: [FIELD, choice(['set', 'add', 'sub']), POINTS, form(args, (values) => values)],
    summary,
    async run(deck, [field, action, points, given], place) {
      const { current } = deck;
      const [{ get, set }, nodes] = [current.attribute(field), points(current)];
      const values = await make(
        deck,
        given,
        place,
      )(Array.from(nodes, (node) => pointAt(current.mesh.points, node)));
      nodes.forEach((node, at) =>
        set(
          node,
          action === 'set' ? values[at] : get(node) + (action === 'add' ? 1 : -1) * values[at],
        ),
      );
    },
  });
}

/** The coordinates that `axes` names, in that order. */
function along(axes: string, position: Vector3): Vector3 {
  return [0, 1, 2].map((at) => position['xyz'.indexOf(axes[at])] ?? 0) as Vector3;
}

/** A field of another object, whose points are connected first if it has no cells. */
async function samplerOf(
  deck: Deck,
  name: Token,
  field: Token,
  axes: string,
): Promise<[Sampler, (node: number) => number]> {
  const table = new MeshObject(
    splitChecked(finishedMesh(deck, deck.object(name)), 6, deck.job.warn, name.place),
  );
  const { mesh, count } = table;
  const points = Float64Array.from(
    Array.from({ length: count }, (_, node) => along(axes, pointAt(mesh.points, node))).flat(),
  );
  const isScattered = meshDimension(mesh) === 0 && axes.length === 3;
  if (!isScattered && meshDimension(mesh) !== axes.length)
    throw new InputError(
      `this needs a mesh of ${axes.length} dimensions, for the axes ${axes}`,
      name.place,
    );
  const cells = isScattered
    ? await delaunay(points, deck.job.progress)
    : simplicesOf(mesh, axes.length).nodes;
  if (cells.length === 0) throw flatPoints(name.place);
  return [new Sampler(points, cells, axes.length + 1), table.attribute(field).get];
}

export const FIELD_COMMANDS = [
  doping(
    'constant',
    [real('value')],
    'Sets a field, adds to it or subtracts from it.',
    (_, [value]) =>
      (positions) =>
        positions.map(() => value),
  ),
  doping(
    'gaussian',
    [SYSTEM, point('low'), point('high'), positive('lateral'), real('peak'), positive('deviation')],
    'The same with peak · exp(−L² / deviation²), where L² = dy² + (dx² + dz²) / lateral, measured from a box.',
    (deck, [system, low, high, lateral, peak, deviation]) =>
      (positions) =>
        positions.map((position) => {
          const local = toLocal(deck.frame, position);
          const nearest = toSystem(system, local).map((value, axis) =>
            clamp(value, Math.min(low[axis], high[axis]), Math.max(low[axis], high[axis])),
          );
          const [dx, dy, dz] = subtract(local, fromSystem(system, nearest as Vector3));
          return peak * Math.exp(-(dy * dy + (dx * dx + dz * dz) / lateral) / deviation ** 2);
        }),
  ),
  doping(
    'table',
    [word('source'), FIELD, maybe(BLENDING), maybe(AXES), maybe(AXES)],
    'The same with a field of another object, interpolated. The axes, such as `xyz` or `zx`, pair those of this object with those of the source.',
    (deck, [name, field, blending = 'linear', own = 'xyz', theirs = own], place) =>
      async (positions) => {
        if (own.length !== theirs.length)
          throw new InputError('both objects need the same number of axes', place);
        const [sampler, get] = await samplerOf(deck, name, field, theirs);
        const values = positions.map((position) =>
          sampler.valueAt(along(own, position), get, INTERPOLATIONS[blending]),
        );
        if (sampler.misses > 0)
          deck.job.warn(
            `the nearest node gives the value for ${counted(sampler.misses, 'point')} outside the source`,
            place,
          );
        return values;
      },
  ),
  command({
    name: 'field/compose',
    args: [choice(['log', 'asinh']), POINTS, FIELDS],
    summary: 'Replaces each value by its natural logarithm or its inverse hyperbolic sine.',
    run({ current }, [name, points, fields]) {
      for (const { get, set } of fields.map((field) => current.attribute(field)))
        for (const node of points(current)) set(node, INTERPOLATIONS[name].into(get(node)));
    },
  }),
  command({
    name: 'field/scale',
    args: [
      choice(['normalize', 'multiply', 'divide'], { factor: 'normalize' }),
      real('factor'),
      POINTS,
      FIELDS,
    ],
    summary:
      'Multiplies or divides; or scales so that the greatest value less the least is `factor`.',
    run({ current }, [how, factor, points, fields]) {
      const nodes = points(current);
      for (const { get, set } of fields.map((field) => current.attribute(field))) {
        const values = Float64Array.from(nodes, get).sort();
        const by = {
          multiply: factor,
          divide: 1 / factor,
          normalize: factor / (values[values.length - 1] - values[0]),
        }[how];
        for (const node of nodes) set(node, get(node) * by);
      }
    },
  }),
  command({
    name: 'field/volavg',
    args: [
      choice(['voronoi', 'median']),
      integer('times', { min: 0, max: 10_000 }),
      POINTS,
      FIELDS,
    ],
    summary: 'Replaces each value by the mean over its control volume.',
    async run({ current, job }, [kind, times, points, fields], place) {
      const [average, nodes] = [
        averager(simplicialMesh(current, place), kind === 'voronoi', place),
        points(current),
      ];
      for (const { get, set } of fields.map((field) => current.attribute(field))) {
        for (let time = 0; time < times; time++) {
          await job.progress('averaging');
          const means = average(get);
          for (const node of nodes) set(node, means[node]);
        }
      }
    },
  }),
  command({
    name: 'smooth',
    args: [
      choice(['mega', 'esug']),
      POINTS,
      maybe({ ...word('control'), syntax: 'control|source' }),
      maybe(FIELD),
    ],
    summary:
      'Evens out a mesh of triangles, less so as `control` goes from 0 to 1; or draws its nodes to where a field of another object, in x and y, is steep. Both words give one method.',
    async run(deck, [, points, third, field], place) {
      const mesh = simplicialMesh(deck.current, place);
      if (meshDimension(mesh) !== 2)
        throw new InputError('only a mesh of triangles can be smoothed', place);
      if (third && field) {
        const [sampler, get] = await samplerOf(deck, third, field, 'xy');
        const valueAt = (position: Vector3): number => sampler.valueAt(along('xy', position), get);
        return smoothTriangles(mesh, points(deck.current), 1, (from, to) =>
          Math.hypot(1, (valueAt(to) - valueAt(from)) / distance(from, to)),
        );
      }
      const control = third ? (parseNumber(third.text) ?? -1) : 0;
      if (!(control >= 0 && control <= 1))
        throw new InputError(
          'give a control from 0 to 1, or a mesh object and a field',
          third?.place,
        );
      if (control < 1) smoothTriangles(mesh, points(deck.current), 1 - control, () => 1);
    },
  }),
];
