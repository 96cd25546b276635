import {
  closestOnCurves,
  curveLength,
  gapBetween,
  monotonePieces,
  type Curve,
  type Point2,
} from './curve.ts';

/** The plane figure inside a closed chain of curves. */
export interface Outline {
  readonly curves: readonly Curve[];
  readonly min: Point2;
  readonly max: Point2;
  readonly area: number;
  /** Twice the area over the perimeter: the width, if the figure is a strip. */
  readonly thickness: number;
  /** Points on the curves are inside. */
  contains(u: number, v: number): boolean;
  /** The point itself if it is inside, else the nearest on the curves. */
  nearestInside(u: number, v: number): { u: number; v: number };
}

/** `chain` may run either way round; its `winding` values are ignored. */
export function outlineOf(chain: readonly Curve[]): Outline {
  const area = signedArea(chain);
  const curves = chain.map((curve) => ({ ...curve, winding: Math.sign(area) }));
  const pieces = curves.flatMap(monotonePieces);
  const [us, vs] = [0, 1].map((axis) => pieces.map(({ start }) => start[axis]));
  const min: Point2 = [Math.min(...us), Math.min(...vs)];
  const max: Point2 = [Math.max(...us), Math.max(...vs)];
  const slack = 1e-9 * Math.min(max[0] - min[0], max[1] - min[1]);
  const contains = (u: number, v: number): boolean =>
    isEnclosed(pieces, u, v - slack, slack) || isEnclosed(pieces, u, v + slack, slack);
  return {
    curves,
    min,
    max,
    area: Math.abs(area),
    thickness: (2 * Math.abs(area)) / curves.reduce((sum, curve) => sum + curveLength(curve), 0),
    contains,
    nearestInside: (u, v) => (contains(u, v) ? { u, v } : closestOnCurves(curves, u, v)),
  };
}

/** A polygon through the given corners, with every side fitted. A corner may be repeated. */
export function polygon(points: readonly Point2[]): Outline {
  const corners = points.filter((point, at) => gapBetween(point, points.at(at - 1) as Point2) > 0);
  return outlineOf(
    corners.map((start, at) => {
      return { start, end: corners[(at + 1) % corners.length], flag: 'side', winding: 1 };
    }),
  );
}

/** The polygon of the chords, plus the segment between each arc and its chord. */
function signedArea(curves: readonly Curve[]): number {
  const [u, v] = curves[0].start;
  return curves.reduce((sum, { start, end, arc }) => {
    const triangle = (start[0] - u) * (end[1] - v) - (end[0] - u) * (start[1] - v);
    const segment = arc ? arc.radius ** 2 * (arc.sweep - Math.sin(arc.sweep)) : 0;
    return sum + (triangle + segment) / 2;
  }, 0);
}

/** Counts the crossings of a ray along +u. One within `slack` of the point puts it inside. */
function isEnclosed(pieces: readonly Curve[], u: number, v: number, slack: number): boolean {
  let inside = false;
  for (const { start, end, arc } of pieces) {
    if (start[1] > v === end[1] > v) continue;
    let crossing: number;
    if (arc) {
      const side = Math.sign(start[0] + end[0] - 2 * arc.centre[0]);
      const reach = Math.sqrt(Math.max(0, arc.radius ** 2 - (v - arc.centre[1]) ** 2));
      crossing = arc.centre[0] + side * reach;
    } else {
      crossing = start[0] + ((v - start[1]) / (end[1] - start[1])) * (end[0] - start[0]);
    }
    if (Math.abs(crossing - u) <= slack) return true;
    if (crossing > u) inside = !inside;
  }
  return inside;
}
