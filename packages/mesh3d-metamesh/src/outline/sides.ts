import type { Face, Solid } from '../shapes/shape.ts';
import {
  closestOnCurves,
  curveLength,
  gapBetween,
  pointOn,
  type Curve,
  type CurvePoint,
} from './curve.ts';

/** Vectors that meet at less than about 15° are one smooth side; a grid cannot resolve that edge. */
const SMOOTH_COSINE = 0.966;

/** Makes a face's `closest` from the closest point on its side of the outline. */
type Sweep = (closest: (u: number, v: number) => CurvePoint) => Face['closest'];

/** The faces that an outline's curves sweep out, and the edges between them that are flagged SE. */
export function sweptFaces(
  curves: readonly Curve[],
  sweep: Sweep,
): { faces: Face[]; fitsEdge: Solid['fitsEdge'] } {
  const sides = smoothSides(curves);
  const faces = sides.map((side) => ({
    fitted: side[0].flag !== 'none',
    closest: sweep((u, v) => closestOnCurves(side, u, v)),
  }));
  const flagged = (from: number, to: number): boolean =>
    (from + 1) % sides.length === to && sides[from].at(-1)?.flag === 'edge';
  return {
    faces,
    fitsEdge(first, second) {
      const [a, b] = [faces.indexOf(first), faces.indexOf(second)];
      return a < 0 || b < 0 ? undefined : flagged(a, b) || flagged(b, a);
    },
  };
}

function smoothSides(curves: readonly Curve[]): Curve[][] {
  const sides: Curve[][] = [];
  curves.forEach((curve, at) => {
    if (at > 0 && runsInto(curves[at - 1], curve)) sides[sides.length - 1].push(curve);
    else sides.push([curve]);
  });
  if (sides.length > 1 && runsInto(curves[curves.length - 1], curves[0])) {
    sides[0].unshift(...(sides.pop() ?? []));
  }
  return sides;
}

function runsInto(first: Curve, second: Curve): boolean {
  const [end, start] = [pointOn(first, 1), pointOn(second, 0)];
  return (
    (first.flag === 'none') === (second.flag === 'none') &&
    gapBetween(first.end, second.start) <= 1e-6 * curveLength(first) &&
    end.normalU * start.normalU + end.normalV * start.normalV > SMOOTH_COSINE
  );
}
