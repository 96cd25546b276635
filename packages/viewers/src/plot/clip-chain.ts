// Cuts polygons and lines to a box. The page uses this too.
import type { Interval } from './view.ts';

/** The part of a chain of points, open or closed, on the inner side of each wall of a box. */
export function clipChain(
  points: number[][],
  box: readonly Interval[],
  isClosed: boolean,
): number[][] {
  for (let wall = 0; wall < 6; wall++) {
    const [axis, side] = [wall >> 1, wall & 1];
    const depth = (point: readonly number[]): number =>
      (1 - 2 * side) * (point[axis] - box[axis][side]);
    if (points.every((point) => depth(point) >= 0)) continue;
    points = points.flatMap((from, at, all) => {
      const to = all[at + 1] ?? (isClosed ? all[0] : from);
      const share = depth(from) / (depth(from) - depth(to));
      const crosses = depth(from) >= 0 !== depth(to) >= 0;
      const crossing = from.map((part, n) => part + share * (to[n] - part));
      return [...(depth(from) >= 0 ? [from] : []), ...(crosses ? [crossing] : [])];
    });
  }
  return points;
}

/** `corners` holds x, y and z of the three corners of each triangle. */
export function clipTriangles(corners: readonly number[], box: readonly Interval[]): number[] {
  const kept: number[] = [];
  for (let at = 0; at < corners.length; at += 9) {
    const own = clipChain(
      [0, 3, 6].map((start) => corners.slice(at + start, at + start + 3)),
      box,
      true,
    );
    for (let last = 2; last < own.length; last++)
      kept.push(...own[0], ...own[last - 1], ...own[last]);
  }
  return kept;
}

/** `ends` holds x, y and z of both ends of each segment. */
export function clipSegments(ends: readonly number[], box: readonly Interval[]): number[] {
  const kept: number[] = [];
  for (let at = 0; at < ends.length; at += 6)
    kept.push(
      ...clipChain([ends.slice(at, at + 3), ends.slice(at + 3, at + 6)], box, false).flat(),
    );
  return kept;
}
