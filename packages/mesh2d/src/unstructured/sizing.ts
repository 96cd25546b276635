// Decides the element size everywhere: from the script, from curvature, and from narrow gaps.
import { clamp, countBelow, gap2, type Point2 } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import type { Graph } from '../geometry/graph.ts';
import { isStraight, parameterAt, pointOnPath, type Path } from '../geometry/path.ts';
import type { Trace } from '../geometry/trace.ts';
import type { Settings } from '../model.ts';
import { clearanceOf } from './clearance.ts';
import { LEAST_ANGLE } from './refine.ts';
import {
  gradedField,
  gradedStops,
  zoneSizes,
  type SizeField,
  type SizeSource,
} from './size-field.ts';

/** An equilateral triangle is this much longer than the gap that it spans. */
const SPAN = 1.15;
const MAX_SOURCES = 5e6;
const GROWTH = 1.45;

export interface Sizing {
  readonly field: SizeField;
  /** The size that the script asks for among these filled regions. */
  sizeIn(regions: readonly number[]): number;
  /** By path: the distances at which a vector's own Size puts nodes, if it has one. */
  readonly stops: readonly (readonly number[] | undefined)[];
  /** By corner: the rising distances of the first nodes on each of its paths, where they must be equal. */
  readonly shells: readonly (readonly number[])[];
  /** By corner: the least angle between its paths, in degrees. */
  readonly angles: readonly number[];
}

/** Every size that the script gives is multiplied by `factor`. `extra` are sources found by trial. */
export function chooseSizes(
  graph: Graph,
  { grading, arcAngle }: Settings,
  factor: number,
  floor: number,
  extra: readonly SizeSource[],
): Sizing {
  const { paths, corners, regions } = graph;
  const ceiling = zoneSizes(graph.frame.zones, factor, grading);
  const sizeOf = (owner: number | undefined): number =>
    factor * (regions[owner ?? -1]?.size ?? Infinity);
  const sizeIn = (inside: readonly number[]): number => sizeOf(inside.at(-1));
  const clearance = clearanceOf(graph);
  const stops = paths.map((path) => stopsOn(path, factor));
  const turn = (Math.min(30, factor * arcAngle) * Math.PI) / 180;
  const fieldWith = (apexes?: readonly number[]): SizeField => {
    const sources = [...extra];
    for (const { point, marks } of corners.filter((corner) => corner.marks.length > 0)) {
      const asked = marks.map(({ owner, vector }) =>
        Math.min(sizeOf(owner), factor * (vector.spacing?.size ?? Infinity)),
      );
      sources.push({
        point,
        size: Math.max(floor, clearance(-1, 0, point, Math.min(ceiling(...point), ...asked))),
      });
    }
    paths.forEach((path, number) => {
      const open = path.passes
        .filter(({ trace }) => !regions[trace.owner].filled)
        .map(({ trace }) => sizeOf(trace.owner));
      const asked = Math.min(path.length, sizeIn(path.left), sizeIn(path.right), ...open);
      const apexEnds = [apexes?.[path.from] ?? 0, path.length - (apexes?.[path.to] ?? 0)];
      for (let along = 0, isLast = false; !isLast;) {
        isLast = along === path.length;
        const point = pointOnPath(path, along);
        const wanted = Math.min(
          asked,
          ceiling(...point),
          spacingAt(stops[number], along),
          turn * radiusAt(path, along),
        );
        const size = Math.max(floor, SPAN * clearance(number, along, point, wanted / SPAN, apexes));
        if (sources.push({ point, size }) > MAX_SOURCES)
          throw new InputError(
            'this boundary would need millions of nodes',
            path.trace.vector.place,
            'Check its Size, and for a boundary that runs very close to it.',
          );
        along = Math.min(path.length, along + size / 2, ...apexEnds.filter((end) => end > along));
      }
    });
    return gradedField(ceiling, sources, grading);
  };
  const plain = fieldWith();
  const reaches = corners.map(({ point, ends }) =>
    Math.min(plain(...point), ...ends.map((end) => 0.4 * paths[end >> 1].length)),
  );
  const angles = corners.map((_, corner) => leastAngle(graph, corner, reaches[corner]));
  const apexes = reaches.map((reach, corner) => (angles[corner] < 55 ? reach : 0));
  const field = angles.some((angle) => angle < LEAST_ANGLE) ? fieldWith(apexes) : plain;
  const shells = apexes.map((reach, corner) => {
    if (angles[corner] >= LEAST_ANGLE) return reach > 0 ? [reach] : [];
    const sizes = corners[corner].ends.map((end) => field(...pointFrom(graph, end, reach)));
    return shellsOf(reach, Math.min(...sizes));
  });
  return { field, sizeIn, stops, shells, angles };
}

/**
 * The elements in a sharp wedge are as small as its gap. Towards its tip they lengthen again from
 * `size`, step by step, so that only those inside the wedge are thin.
 */
function shellsOf(reach: number, size: number): number[] {
  if (reach < 2.5 * size) return [reach];
  const count = Math.round(Math.log(1 + ((GROWTH - 1) * reach) / size) / Math.log(GROWTH));
  return Array.from(
    { length: count },
    (_, n) => reach * (1 - (GROWTH ** (count - 1 - n) - 1) / (GROWTH ** count - 1)),
  );
}

function pointFrom({ paths }: Graph, end: number, distance: number): Point2 {
  const path = paths[end >> 1];
  return pointOnPath(path, end & 1 ? path.length - distance : distance);
}

/** Between the chords of a corner's paths, each of length `reach`. */
function leastAngle(graph: Graph, corner: number, reach: number): number {
  const { point, ends } = graph.corners[corner];
  const bearings = ends.map((end) => {
    const [x, y] = pointFrom(graph, end, reach);
    return (Math.atan2(y - point[1], x - point[0]) * 180) / Math.PI;
  });
  bearings.sort((a, b) => a - b);
  return Math.min(
    360,
    ...bearings.map((bearing, at) => (bearings[at + 1] ?? bearings[0] + 360) - bearing),
  );
}

function radiusAt(path: Path, along: number): number {
  if (isStraight(path)) return Infinity;
  const step = Math.min(1e-3, Math.abs(path.ts[1] - path.ts[0]) || 1e-3);
  const t = clamp(parameterAt(path, along), step, 1 - step);
  const [a, b, c]: Point2[] = [t - step, t, t + step].map(path.trace.at);
  const radius =
    (gap2(a, b) * gap2(b, c) * gap2(c, a)) /
    (2 * Math.abs((b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])));
  // A spline may have a kink at its end, which is a corner and no bend.
  return Math.max(radius || Infinity, path.length / 500);
}

function spacingAt(stops: readonly number[] | undefined, along: number): number {
  if (!stops) return Infinity;
  const at = clamp(countBelow(stops, along), 1, stops.length - 1);
  return stops[at] - stops[at - 1];
}

/** The finest of the spacings that vectors ask for on a path, with a stop at both of its ends. */
function stopsOn({ passes, length }: Path, factor: number): number[] | undefined {
  const choices = passes.flatMap(({ trace, from, to }) => {
    const { spacing } = trace.vector;
    if (!spacing) return [];
    const [whole, start, end] = [1, from, to].map((t) => distanceAlong(trace, t));
    // Where the vector is cut, its elements go on growing from where they were.
    const relative = (distance: number): number => 1 + ((spacing.ratio - 1) * distance) / whole;
    const size = (factor * spacing.size * (relative(start) + relative(end))) / (1 + spacing.ratio);
    if (length / size > MAX_SOURCES)
      throw new InputError(
        'this Size would put millions of nodes on the vector',
        trace.vector.place,
      );
    return [gradedStops(length, size, relative(end) / relative(start))];
  });
  return choices.sort((a, b) => b.length - a.length)[0];
}

function distanceAlong({ ts, points }: Trace, t: number): number {
  return points
    .slice(1)
    .reduce(
      (sum, end, at) =>
        sum + gap2(points[at], end) * clamp((t - ts[at]) / (ts[at + 1] - ts[at]), 0, 1),
      0,
    );
}
