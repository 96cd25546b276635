import { gap2, type Point2, type SplineCurve } from './plane-curve.ts';

/** Each sweep halves the error at least. */
const SWEEPS = 55;

/**
 * The cubic spline through distinct points, with the chord length as its parameter. It closes
 * smoothly if the last point is the first; otherwise an end has the given unit tangent, or no curvature.
 */
export function splineThrough(
  points: readonly Point2[],
  startTangent?: Point2,
  endTangent?: Point2,
): SplineCurve {
  const last = points.length - 1;
  const chords = points.slice(1).map((point, at) => gap2(points[at], point));
  const isClosed = last > 2 && gap2(points[0], points[last]) === 0;
  const slopes = [0, 1].map((axis) => {
    const rise = chords.map((chord, at) => (points[at + 1][axis] - points[at][axis]) / chord);
    const slope = points.map(() => 0);
    // Equal second derivatives on both sides of a point; `before` and `after` number its spans.
    const inner = (before: number, after: number): number =>
      (chords[after] * (3 * rise[before] - slope[before]) +
        chords[before] * (3 * rise[after] - slope[after + 1])) /
      (2 * (chords[before] + chords[after]));
    for (let sweep = 0; sweep < SWEEPS; sweep++) {
      slope[0] = isClosed
        ? inner(last - 1, 0)
        : (startTangent?.[axis] ?? (3 * rise[0] - slope[1]) / 2);
      for (let at = 1; at < last; at++) slope[at] = inner(at - 1, at);
      slope[last] = isClosed
        ? slope[0]
        : (endTangent?.[axis] ?? (3 * rise[last - 1] - slope[last - 1]) / 2);
    }
    return slope;
  });
  const handle = (at: number, reach: number): Point2 => [
    points[at][0] + reach * slopes[0][at],
    points[at][1] + reach * slopes[1][at],
  ];
  const knots = [0, 0, 0, 0];
  const controls = [points[0]];
  chords.forEach((chord, at) => {
    controls.push(handle(at, chord / 3), handle(at + 1, -chord / 3));
    const knot = knots[knots.length - 1] + chord;
    knots.push(knot, knot);
  });
  const end = knots[knots.length - 1];
  return {
    kind: 'spline',
    degree: 3,
    knots: [...knots, end, end],
    points: [...controls, points[last]],
  };
}
