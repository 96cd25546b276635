import { gap2, gapToSegment, type Point2 } from '@fieldline/mesh';
import { brief, briefPoint, InputError } from '@fieldline/script';
import type { Graph } from '../geometry/graph.ts';
import type { Path } from '../geometry/path.ts';
import { BOX } from '../geometry/trace.ts';
import { cellSizeAt, type Foundation } from './foundation.ts';

/** The nodes of a triangular grid have six edges. */
const MOST_ENDS = 6;

function gapToPath({ points }: Path, from: Point2): number {
  return points
    .slice(1)
    .reduce((least, end, at) => Math.min(least, gapToSegment(points[at], end, from)), Infinity);
}

/** The error for boundaries that the grid cannot follow near `point`. */
export function tooFine(
  { corners, paths, frame }: Graph,
  foundation: Foundation,
  point: Point2,
): InputError {
  const cell = Math.min(...cellSizeAt(foundation, point));
  const reach = 3 * Math.max(...cellSizeAt(foundation, point));
  const near = paths
    .map((path) => ({ path, gap: gapToPath(path, point) }))
    .filter(({ gap }) => gap < reach)
    .sort((a, b) => a.gap - b.gap);
  const own = corners.filter((corner) => gap2(corner.point, point) < reach);
  const traces = [
    ...near.flatMap(({ path }) => path.passes.map(({ trace }) => trace).reverse()),
    ...own.flatMap(({ marks }) => marks),
  ];
  const { place } = (traces.find(({ owner }) => owner !== BOX) ?? paths[0].trace).vector;
  const crowded = own.find(({ ends }) => ends.length > MOST_ENDS);
  if (crowded) {
    const reason = `${crowded.ends.length} boundaries meet at ${briefPoint(frame.back(crowded.point))}, and a structured mesh allows ${MOST_ENDS}`;
    return new InputError(reason, place, 'Use Engine Triangles.');
  }
  const gaps = own.flatMap((corner) => [
    ...own.map((other) => gap2(corner.point, other.point)),
    ...near.map(({ path }) => gapToPath(path, corner.point)),
  ]);
  const size = gaps.reduce(
    (least, gap) => (gap > 1e-9 * cell ? Math.min(least, gap / 2) : least),
    cell / 2,
  );
  return new InputError(
    `the grid is too coarse for the boundaries near ${briefPoint(frame.back(point))}: they need cells of ${brief(size, 2)} or less, not ${brief(cell, 3)}`,
    place,
    'Add finer zones there, leave the detail out, or use Engine Triangles.',
  );
}
