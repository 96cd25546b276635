import { gap2, gapToSegment, type Point2 } from '@fieldline/mesh';
import { segmentTree } from '../geometry/arrangement.ts';
import type { Graph } from '../geometry/graph.ts';

/** Two paths from one corner form a wedge where the gap is under this share of the way from it. */
const WEDGE = 0.42;

/**
 * Gives the distance from a point of a path, or from a lone point (path −1), to the nearest boundary
 * that is not simply the way on from it, or `limit`. Within `apexes[c]` of corner c, a wedge does not count.
 */
export function clearanceOf({
  paths,
  corners,
}: Graph): (
  path: number,
  along: number,
  point: Point2,
  limit: number,
  apexes?: readonly number[],
) => number {
  const pieces = [
    ...paths.flatMap(({ points, distances, from, to }, path) =>
      points.slice(1).map((end, at) => ({
        ends: [points[at], end],
        path,
        along: (distances[at] + distances[at + 1]) / 2,
        half: (distances[at + 1] - distances[at]) / 2,
        corners: [from, to],
      })),
    ),
    ...corners.flatMap(({ point, ends }) =>
      ends.length === 0 ? [{ ends: [point, point], path: -2, along: 0, half: 0, corners: [] }] : [],
    ),
  ];
  const tree = segmentTree(pieces.map(({ ends }) => ends));
  return (path, along, point, limit, apexes) => {
    const own = path < 0 ? [] : [paths[path].from, paths[path].to];
    const squaredGap = (item: number): number => {
      const piece = pieces[item];
      const gap = gapToSegment(piece.ends[0], piece.ends[1], point);
      if (gap === 0) return Infinity;
      if (piece.path === path)
        return gap < 0.5 * (Math.abs(piece.along - along) - piece.half) ? gap * gap : Infinity;
      for (const corner of own) {
        if (corner !== piece.corners[0] && corner !== piece.corners[1]) continue;
        const away = gap2(point, corners[corner].point);
        if (!apexes || away < 0.99 * apexes[corner] || gap > WEDGE * away) return Infinity;
      }
      return gap * gap;
    };
    const nearest = tree.nearest([point[0], point[1], 0], squaredGap, limit * limit);
    return nearest < 0 ? limit : Math.sqrt(squaredGap(nearest));
  };
}
