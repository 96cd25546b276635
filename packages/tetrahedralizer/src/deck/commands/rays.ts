// Points along rays: regnpts and surfpts.
import {
  addScaled,
  distance,
  dot,
  gradedShares,
  pointAt,
  subtract,
  unit,
  type Vector3,
} from '@fieldline/mesh';
import {
  choice,
  InputError,
  integer,
  positive,
  quote,
  real,
  word,
  type Argument,
  type Place,
  type Token,
} from '@fieldline/script';
import { requireRoomFor } from '../../delaunay/points.ts';
import type { Holds } from '../../geometry/geometry.ts';
import { hitsOf, passageOf, pointOnRay, type Ray } from '../../geometry/rays.ts';
import { command, form, maybe, NAME, oneOf, point, POINTS, type Selection } from '../arguments.ts';
import { RELATIONS } from '../regions.ts';
import { lookUp, type Deck } from '../state.ts';
import { axisOf, normalOf } from '../surfaces.ts';

/** Where the ray through each point starts. Volume grows along it as distance to this `power`. */
interface Source {
  readonly power: number;
  origins(deck: Deck, ends: readonly Vector3[]): Vector3[];
}

const [P1, P2, P3] = ['p1', 'p2', 'p3'].map(point);

export const RAY_SOURCES: Readonly<Record<string, Argument<Source>>> = {
  xyz: form([P1, P2, P3], (given, place) => ({
    power: 1,
    origins(deck, ends) {
      const points = given.map((one) => deck.world(one));
      const normal = unit(normalOf(points, place));
      return ends.map((end) => addScaled(end, dot(subtract(points[0], end), normal), normal));
    },
  })),
  rtz: form([P1, P2], (given, place) => ({
    power: 2,
    origins(deck, ends) {
      const points = given.map((one) => deck.world(one));
      const axis = unit(axisOf(points, place));
      return ends.map((end) => addScaled(points[0], dot(subtract(end, points[0]), axis), axis));
    },
  })),
  rtp: form([point('centre')], ([centre]) => ({
    power: 3,
    origins: (deck, ends) => ends.map(() => deck.world(centre)),
  })),
  points: form([POINTS], ([selection], place) => ({
    power: 1,
    origins(deck, ends) {
      const starts = positionsOf(deck, selection);
      if (starts.length === ends.length || starts.length === 1)
        return ends.map((_, at) => starts[at] ?? starts[0]);
      throw new InputError(`there are ${starts.length} starts for ${ends.length} rays`, place);
    },
  })),
};

const SOURCE = { ...oneOf(RAY_SOURCES), syntax: 'source...' };

function positionsOf({ current }: Deck, selection: Selection): Vector3[] {
  return Array.from(selection(current, true), (node) => pointAt(current.mesh.points, node));
}

function raysOf(deck: Deck, selection: Selection, source: Source, place: Place): Ray[] {
  const ends = positionsOf(deck, selection);
  return source.origins(deck, ends).map((origin, at) => {
    if (distance(origin, ends[at]) > deck.geometry.tolerance)
      return { origin, way: unit(subtract(ends[at], origin)) };
    throw new InputError(`ray ${at + 1} starts at its own point, so it has no direction`, place);
  });
}

function passagesOf(
  deck: Deck,
  rays: readonly Ray[],
  name: Token,
): { holds: Holds; passages: (readonly number[])[] } {
  const holds = lookUp(deck.geometry.regions, name, 'region');
  const passages = rays.map((ray) => passageOf(deck.geometry, ray, holds));
  if (!passages.some((passage) => passage.includes(Infinity))) return { holds, passages };
  throw new InputError(
    `a ray never leaves the region ${quote(name.text)}`,
    name.place,
    'Include the enclosing volume in its definition.',
  );
}

function addFound(deck: Deck, points: Vector3[], place: Place): void {
  if (points.length === 0) deck.job.warn('no ray meets it, so this adds no point', place);
  deck.current.addPoints(points, place);
}

/** A whole number is a count; one with a point or an exponent is a distance. */
const SPREAD: Argument<{ count?: number; gap?: number }> = {
  syntax: 'count|distance',
  read: (cursor) =>
    /^\+?\d+$/.test(cursor.peek()?.text ?? '')
      ? { count: integer('the count').read(cursor) }
      : { gap: positive('the distance').read(cursor) },
};

export const RAY_COMMANDS = [
  command({
    name: 'regnpts',
    args: [
      word('region'),
      SPREAD,
      POINTS,
      SOURCE,
      maybe(integer('zoning', { min: 0, max: 3 })),
      maybe(real('ratio')),
    ],
    summary:
      'Points on a ray through each of `points`: so many inside the region, or so far apart, and one on each boundary that it includes. Zoning 1 makes each gap `ratio` times the last, 2 gives equal volumes, and 3 uses on every ray the gaps that 1 gives the longest.',
    run(deck, [region, { count = 0, gap }, selection, source, zoning, ratio = 0], place) {
      const isGraded = zoning === 1 || zoning === 3;
      if (isGraded && !(ratio > 0))
        throw new InputError('ratio zoning needs a ratio above 0', place);
      const rays = raysOf(deck, selection, source, place);
      const { holds, passages } = passagesOf(deck, rays, region);
      const longest = passages.reduce(
        (most, one) => Math.max(most, (one.at(-1) ?? 0) - (one[0] ?? 0)),
        0,
      );
      const most = gap ? Math.floor(longest / gap) : count;
      requireRoomFor(rays.length * (most + 2), place);
      const shares = gradedShares(most + 1, isGraded ? ratio : 1).slice(1, -1);
      const { geometry } = deck;
      const points = rays.flatMap((ray, at) => {
        const hits = passages[at];
        const [from, to] = [hits[0], hits[hits.length - 1]];
        const power = zoning === 2 ? source.power : 1;
        const inner = shares.map((share, n) => {
          if (gap) return from + gap * (n + 1);
          if (zoning === 3) return from + share * longest;
          return (from ** power + share * (to ** power - from ** power)) ** (1 / power);
        });
        const isClear = (along: number): boolean =>
          along < to && hits.every((hit) => Math.abs(along - hit) > geometry.tolerance);
        return [...hits, ...inner.filter(isClear)]
          .sort((a, b) => a - b)
          .map((along) => pointOnRay(ray, along))
          .filter((one) => holds(geometry.signsAt(one)));
      });
      addFound(deck, points, place);
    },
  }),
  command({
    name: 'surfpts',
    args: [
      choice(['surface', 'region']),
      NAME,
      maybe(choice(['inside', 'outside', 'both'])),
      POINTS,
      SOURCE,
    ],
    summary:
      'Points where the rays meet a surface; or where they enter a region (`inside`), leave it, or both.',
    run(deck, [kind, name, side = 'both', selection, source], place) {
      const { geometry } = deck;
      const rays = raysOf(deck, selection, source, place);
      if (kind === 'surface') {
        const isOn = RELATIONS.eq(lookUp(geometry.surfaces, name, 'surface'));
        const points = rays.flatMap((ray) =>
          hitsOf(geometry, ray).map((along) => pointOnRay(ray, along)),
        );
        return addFound(
          deck,
          points.filter((one) => isOn(geometry.signsAt(one))),
          place,
        );
      }
      const points = passagesOf(deck, rays, name).passages.flatMap((hits, ray) =>
        hits
          .filter((along, at) => along > 0 && side !== (at % 2 === 0 ? 'outside' : 'inside'))
          .map((along) => pointOnRay(rays[ray], along)),
      );
      addFound(deck, points, place);
    },
  }),
];
