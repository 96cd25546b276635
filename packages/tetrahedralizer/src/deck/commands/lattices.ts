// Points in rows: rz, rzbrick and rzs.
import {
  addScaled,
  cross,
  dot,
  firstCoincident,
  gradedShares,
  newMesh,
  pointAt,
  subtract,
  unit,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import {
  choice,
  InputError,
  integer,
  positive,
  real,
  rest,
  type Argument,
  type Place,
} from '@fieldline/script';
import { requireRoomFor } from '../../delaunay/points.ts';
import { numbersFrom } from '../../edit/cells.ts';
import { joinMeshes } from '../../edit/join.ts';
import { fromSystem, type System } from '../../geometry/coordinates.ts';
import { command, form, maybe, point, SWITCH, SYSTEM, three } from '../arguments.ts';
import { isSame, type Deck } from '../state.ts';

const COUNTS = three('ni,nj,nk', integer('a count', { min: 1 }));

/** Along one axis: `count` corners of cells, or else their centres. */
function stops(count: number, from: number, to: number, isVertex: number, ratio: number): number[] {
  const edges = gradedShares(isVertex ? count - 1 : count, ratio);
  const shares = isVertex ? edges : edges.slice(1).map((end, at) => (edges[at] + end) / 2);
  return shares.map((share) => (share === 1 ? to : from + share * (to - from)));
}

function ratioOf(isOn: number | undefined, ratio: number | undefined, place: Place): number {
  if (!isOn) return 1;
  if (ratio !== undefined && ratio > 0) return ratio;
  throw new InputError('ratio zoning needs a ratio above 0', place);
}

/** Gives the points of a block, the first index running fastest. */
type Lattice = (system: System, counts: Vector3) => Vector3[];

const LATTICE = form(
  [
    point('low'),
    point('high'),
    three('iiz,ijz,ikz', SWITCH),
    maybe(three('iirat,ijrat,ikrat', SWITCH)),
    maybe(three('ratios', real('a ratio'))),
  ],
  ([low, high, isVertex, isGraded, ratios], place): Lattice =>
    (system, counts) => {
      requireRoomFor(counts[0] * counts[1] * counts[2], place);
      const [xs, ys, zs] = counts.map((count, at) =>
        stops(count, low[at], high[at], isVertex[at], ratioOf(isGraded?.[at], ratios?.[at], place)),
      );
      return zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => fromSystem(system, [x, y, z]))));
    },
);

/** A lattice, or the number of the first point of one that is there already. */
const BRICK: Argument<Lattice | number> = {
  syntax: LATTICE.syntax,
  read(cursor) {
    if (!isSame(cursor.peek(1)?.text ?? '', 'connect')) return LATTICE.read(cursor);
    const first = integer('the first point', { min: 1 }).read(cursor);
    choice(['connect']).read(cursor);
    return first;
  },
};

/** Hexahedra on a block of points; or quadrilaterals or lines, if it is one point thick. */
function bricksOn(points: Float64Array, first: number, counts: Vector3): Mesh {
  const steps = [1, counts[0], counts[0] * counts[1]].filter((_, axis) => counts[axis] > 1);
  const [u, v, w] = steps;
  const corners = [0, u, u + v, v, w, u + w, u + v + w, v + w].slice(0, 2 ** steps.length);
  const lowest = numbersFrom(0, counts[0] * counts[1] * counts[2]).filter((node) =>
    [
      node % counts[0],
      Math.floor(node / counts[0]) % counts[1],
      Math.floor(node / counts[0] / counts[1]),
    ].every((index, axis) => index < Math.max(1, counts[axis] - 1)),
  );
  const nodes = new Int32Array(corners.length * lowest.length);
  lowest.forEach((node, cell) => {
    const own = corners.map((corner) => first + node + corner);
    const diagonal = (from: number, to: number): Vector3 =>
      subtract(pointAt(points, own[to]), pointAt(points, own[from]));
    const isLeftHanded =
      own.length === 8 && dot(cross(diagonal(0, 6), diagonal(1, 7)), diagonal(2, 4)) < 0;
    nodes.set(isLeftHanded ? [...own.slice(4), ...own.slice(0, 4)] : own, corners.length * cell);
  });
  const type = (['vertex', 'line', 'quad', 'hexahedron'] as const)[steps.length];
  const cellRegion = new Int32Array(lowest.length).fill(1);
  return newMesh(new Float64Array(), [{ type, nodes }], { cellRegion });
}

function addPoints(deck: Deck, points: readonly Vector3[], place: Place): void {
  deck.current.addPoints(
    points.map((one) => deck.world(one)),
    place,
  );
}

/** At most `most` directions, if so few are possible: from a gridded cube, or a divided icosahedron. */
function directions(isCube: boolean, most: number): Vector3[] {
  const parts = Math.max(1, Math.floor(Math.sqrt(Math.max(0, most - 2) / (isCube ? 6 : 10))));
  const turned = (one: number[]): Vector3[] =>
    [0, 1, 2].map((turn) => [one[turn], one[(turn + 1) % 3], one[(turn + 2) % 3]]);
  const grid = [...Array((parts + 1) ** 2).keys()].map((n) => [
    n % (parts + 1),
    Math.floor(n / (parts + 1)),
  ]);
  const golden = (1 + Math.sqrt(5)) / 2;
  const corners = [-1, 1].flatMap((a) => [-golden, golden].flatMap((b) => turned([0, a, b])));
  const faces = corners.flatMap((a, i) =>
    corners.flatMap((b, j) =>
      corners.flatMap((c, k) =>
        i < j && j < k && dot(a, b) > 0 && dot(b, c) > 0 && dot(a, c) > 0 ? [[a, b, c]] : [],
      ),
    ),
  );
  const all = isCube
    ? grid.flatMap(([i, j]) =>
        [-parts, parts].flatMap((side) => turned([2 * i - parts, 2 * j - parts, side])),
      )
    : faces.flatMap(([a, b, c]) =>
        grid
          .filter(([i, j]) => i + j <= parts)
          .map(([i, j]) =>
            addScaled(addScaled(a, i / parts, subtract(b, a)), j / parts, subtract(c, a)),
          ),
      );
  const firsts = firstCoincident(Float64Array.from(all.flat()), 1e-9);
  return all.filter((_, at) => firsts[at] === at).map(unit);
}

export const LATTICE_COMMANDS = [
  command({
    name: 'rz',
    aliases: ['createpts'],
    args: [SYSTEM, COUNTS, LATTICE],
    summary:
      'A block of points. Along each axis they are the corners of cells (`iiz` 1) or their centres (0); with `iirat` 1, each cell is its ratio times the last.',
    run: (deck, [system, counts, lattice], place) =>
      addPoints(deck, lattice(system, counts), place),
  }),
  command({
    name: 'rzbrick',
    args: [SYSTEM, COUNTS, BRICK, rest(integer('0', { min: 0, max: 0 }))],
    summary:
      'The same, joined as hexahedra. With `first connect` after the counts, it joins points that are there.',
    run(deck, [system, counts, brick], place) {
      const object = deck.current;
      const first = typeof brick === 'number' ? brick - 1 : object.count;
      if (typeof brick !== 'number') addPoints(deck, brick(system, counts), place);
      if (first + counts[0] * counts[1] * counts[2] > object.count)
        throw new InputError(`the mesh object has only ${object.count} points`, place);
      // Joining shifts the nodes of the second mesh past those of the first.
      const { blocks, cellRegion } = bricksOn(object.mesh.points, first, counts);
      const shifted = blocks.map(({ type, nodes }) => ({
        type,
        nodes: nodes.map((node) => node - object.count),
      }));
      object.mesh = joinMeshes(
        object.mesh,
        newMesh(new Float64Array(), shifted, { cellRegion }),
        () => 0,
      );
    },
  }),
  command({
    name: 'rzs',
    args: [
      integer('type', { min: 1, max: 2 }),
      integer('radii', { min: 1 }),
      integer('points', { min: 1 }),
      real('inner', { min: 0 }),
      positive('outer'),
      point('centre'),
      { ...SWITCH, syntax: 'iz' },
      maybe({ ...SWITCH, syntax: 'irat' }),
      maybe(real('ratio')),
    ],
    summary:
      'Shells of points from a cube (type 1) or an icosahedron (2), with no more than `points` in all.',
    run(deck, [type, count, total, inner, outer, centre, isVertex, isGraded, ratio], place) {
      requireRoomFor(Math.max(total, 12 * count), place);
      const ways = directions(type === 1, total / count);
      const radii = stops(
        count,
        count === 1 && isVertex ? outer : inner,
        outer,
        isVertex,
        ratioOf(isGraded, ratio, place),
      );
      const shell = (radius: number): Vector3[] =>
        radius === 0 ? [centre] : ways.map((way) => addScaled(centre, radius, way));
      addPoints(deck, radii.flatMap(shell), place);
    },
  }),
];
