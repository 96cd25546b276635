import { closestOnCurve, curveLength, gapBetween, type Curve, type Point2 } from './curve.ts';

/** Curves that meet at a smaller angle than this, in radians, only touch. */
const GRAZING = 0.05;

/** Two curves of a closed chain, by index, that cross each other, and where. */
export function findCrossing(
  curves: readonly Curve[],
): { first: number; second: number; point: Point2 } | undefined {
  for (let second = 1; second < curves.length; second++) {
    for (let first = 0; first < second; first++) {
      const [a, b] = [curves[first], curves[second]];
      const neighbours = second === first + 1 || (first === 0 && second === curves.length - 1);
      const point = meetings(a, b).find((at) => crossesAt(a, b, at, neighbours));
      if (point) return { first, second, point };
    }
  }
  return undefined;
}

function crossesAt(a: Curve, b: Curve, point: Point2, neighbours: boolean): boolean {
  const size = Math.min(curveLength(a), curveLength(b));
  const [onA, onB] = [a, b].map((curve) => closestOnCurve(curve, ...point));
  const onBoth = [onA, onB].every(({ u, v }) => gapBetween([u, v], point) <= 1e-9 * size);
  const sine = onA.normalU * onB.normalV - onA.normalV * onB.normalU;
  // An end that merely rests on another curve, as where a slit closes, is no crossing.
  const margin = (neighbours ? 1e-3 : 1e-6) * size;
  const atEnd = [a.start, a.end, b.start, b.end].some((end) => gapBetween(end, point) <= margin);
  return onBoth && !atEnd && (Math.abs(sine) > GRAZING || (!a.arc && !b.arc));
}

/** Where the whole lines or circles of two curves meet. */
function meetings(a: Curve, b: Curve): Point2[] {
  if (a.arc && b.arc) {
    // Two circles meet on their radical line.
    const [du, dv] = [b.arc.centre[0] - a.arc.centre[0], b.arc.centre[1] - a.arc.centre[1]];
    const t = 0.5 + (a.arc.radius ** 2 - b.arc.radius ** 2) / (2 * (du * du + dv * dv));
    return lineMeetsArc([a.arc.centre[0] + t * du, a.arc.centre[1] + t * dv], [-dv, du], a.arc);
  }
  if (a.arc) return meetings(b, a);
  const along: Point2 = [a.end[0] - a.start[0], a.end[1] - a.start[1]];
  if (b.arc) return lineMeetsArc(a.start, along, b.arc);
  const [du, dv] = [b.end[0] - b.start[0], b.end[1] - b.start[1]];
  const sine = along[0] * dv - along[1] * du;
  if (Math.abs(sine) <= 1e-9 * curveLength(a) * curveLength(b)) return [];
  const t = ((b.start[0] - a.start[0]) * dv - (b.start[1] - a.start[1]) * du) / sine;
  return [[a.start[0] + t * along[0], a.start[1] + t * along[1]]];
}

function lineMeetsArc(from: Point2, along: Point2, arc: NonNullable<Curve['arc']>): Point2[] {
  const [du, dv] = [from[0] - arc.centre[0], from[1] - arc.centre[1]];
  const square = along[0] ** 2 + along[1] ** 2;
  const middle = -(du * along[0] + dv * along[1]) / square;
  const spread = Math.sqrt(middle ** 2 - (du * du + dv * dv - arc.radius ** 2) / square);
  if (!(spread >= 0)) return [];
  return [middle - spread, middle + spread].map((t) => [
    from[0] + t * along[0],
    from[1] + t * along[1],
  ]);
}
