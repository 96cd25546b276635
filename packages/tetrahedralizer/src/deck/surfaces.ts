// The kinds of surface, as a deck gives them.
import {
  addScaled,
  boundsOfPoints,
  cosSin,
  cross,
  distance,
  dot,
  meshDimension,
  norm,
  scale,
  subtract,
  type Point2,
  type Vector3,
} from '@fieldline/mesh';
import { choice, InputError, positive, real, type Argument, type Place } from '@fieldline/script';
import { simplicesOf } from '../edit/cells.ts';
import { axesAlong, fromSystem } from '../geometry/coordinates.ts';
import {
  ellipsoidPatch,
  planePatch,
  profileValue,
  sheetPatch,
  spherePatch,
  turnedPatch,
  type Patch,
} from '../geometry/patches.ts';
import { splitChecked } from '../split/checked.ts';
import { form, OBJECT, point, three } from './arguments.ts';
import { isSame, type Deck } from './state.ts';

/** The patches, and points that give its extent. */
export type Shape = (deck: Deck) => { patches: Patch[]; anchors: Vector3[] };

const [P1, P2, P3, P4] = ['p1', 'p2', 'p3', 'p4'].map(point);
const RADIUS = positive('radius');

/** The normal of the plane through three points, by the right-hand rule. */
export function normalOf([a, b, c]: readonly Vector3[], place: Place): Vector3 {
  const normal = cross(subtract(b, a), subtract(c, a));
  if (norm(normal) > 1e-12 * distance(a, b) * distance(a, c)) return normal;
  throw new InputError('these three points lie on one line', place);
}

export function axisOf([from, to]: readonly Vector3[], place: Place): Vector3 {
  if (distance(from, to) > 0) return subtract(to, from);
  throw new InputError('the two ends of the axis are the same point', place);
}

/** Gives `make` the points in the world's coordinates. Nothing is further than `reach` from them. */
function shape(given: Vector3[], reach: number, make: (points: Vector3[]) => Patch[]): Shape {
  return (deck) => {
    const points = given.map((one) => deck.world(one));
    const anchors = points.flatMap((one) =>
      [reach, -reach].map((by) => addScaled(one, by, [1, 1, 1])),
    );
    return { patches: make(points), anchors };
  };
}

function plane(given: Vector3[], place: Place): Shape {
  return shape(given, 0, (points) => [planePatch(points[0], normalOf(points, place))]);
}

/** From a corner and the three next to it. */
function block(given: Vector3[], place: Place): Shape {
  return shape(given, 0, ([origin, ...ends]) => {
    const edges = ends.map((end) => subtract(end, origin));
    return edges.flatMap((edge, at) => {
      const across = cross(edges[(at + 1) % 3], edges[(at + 2) % 3]);
      if (!(Math.abs(dot(across, edge)) > 1e-12 * norm(across) * norm(edge)))
        throw new InputError('these corners enclose no volume', place);
      const outward = scale(across, Math.sign(dot(across, edge)));
      return [planePatch(origin, scale(outward, -1)), planePatch(ends[at], outward)];
    });
  });
}

const PROFILE: Argument<Point2[]> = {
  syntax: 'rz|rt pairs... end',
  read(cursor) {
    const isPolar = choice(['rz', 'rt']).read(cursor) === 'rt';
    const pairs: Point2[] = [];
    while (pairs.length < 2 || !isSame(cursor.peek()?.text ?? '', 'end')) {
      const [radius, second] = [real('a radius', { min: 0 }), real('its partner')].map((part) =>
        part.read(cursor),
      );
      const [cos, sin] = cosSin(second);
      pairs.push(isPolar ? [radius * Math.abs(sin), radius * cos] : [radius, second]);
    }
    cursor.take('end');
    return pairs;
  },
};

export const SHAPES: Readonly<Record<string, Argument<Shape>>> = {
  plane: form([P1, P2, P3], (points, place) => plane([...points], place)),
  planexyz: form([P1, P2, P3], (points, place) => plane([...points], place)),
  planertz: form([P1, P2, P3, real('xCentre'), real('yCentre')], ([a, b, c, x, y], place) =>
    plane(
      [a, b, c].map((one) => addScaled(fromSystem('rtz', one), 1, [x, y, 0])),
      place,
    ),
  ),
  planertp: form([P1, P2, P3, point('centre')], ([a, b, c, centre], place) =>
    plane(
      [a, b, c].map((one) => addScaled(fromSystem('rtp', one), 1, centre)),
      place,
    ),
  ),
  box: form([point('low'), point('high')], ([low, high], place) =>
    block([low, ...high.map((value, axis) => low.with(axis, value) as Vector3)], place),
  ),
  parallel: form([P1, P2, P3, P4], (points, place) => block([...points], place)),
  sphere: form([point('centre'), RADIUS], ([centre, radius]) =>
    shape([centre], radius, ([at]) => [spherePatch(at, radius)]),
  ),
  cylinder: form([point('bottom'), point('top'), RADIUS], ([bottom, top, radius], place) =>
    shape([bottom, top], radius, ([from, to]) => [
      turnedPatch(from, to, (r) => r - radius),
      planePatch(from, axisOf([to, from], place)),
      planePatch(to, axisOf([from, to], place)),
    ]),
  ),
  cone: form([point('tip'), point('base'), RADIUS], ([tip, base, radius], place) =>
    shape([tip, base], radius, ([from, to]) => {
      const length = distance(from, to);
      return [
        turnedPatch(from, to, (r, z) => (r * length - z * radius) / Math.hypot(length, radius)),
        planePatch(to, axisOf([from, to], place)),
      ];
    }),
  ),
  ellipse: form(
    [point('centre'), point('onA'), point('onB'), three('a,b,c', positive('a radius'))],
    ([centre, onA, onB, radii], place) =>
      shape([centre, onA, onB], Math.max(...radii), ([at, a, b]) => {
        normalOf([at, a, b], place);
        return [ellipsoidPatch(at, axesAlong(subtract(a, at), subtract(b, at)), radii)];
      }),
  ),
  tabular: form([point('origin'), point('onAxis'), PROFILE], ([origin, onAxis, pairs], place) =>
    shape([origin, onAxis], Math.max(...pairs.flat().map(Math.abs)), ([from, to]) => {
      axisOf([from, to], place);
      return [turnedPatch(from, to, profileValue(pairs))];
    }),
  ),
  sheet: form([OBJECT], ([name]) => (deck) => {
    const { mesh } = deck.object(name);
    if (meshDimension(mesh) !== 2)
      throw new InputError('a sheet is a mesh of triangles or quadrilaterals', name.place);
    const flat = splitChecked(mesh, 6, deck.job.warn, name.place);
    const sheet = { points: flat.points.slice(), triangles: simplicesOf(flat, 2).nodes };
    const { min, max } = boundsOfPoints(sheet.points);
    return { patches: [sheetPatch(sheet)], anchors: [[...min], [...max]] };
  }),
};
