// Curves in the plane, each with a parameter t from 0 to 1. Every kind stays itself under any affine map.

export type Point2 = readonly [number, number];

export interface LineCurve {
  readonly kind: 'line';
  /** Equal for a point. */
  readonly start: Point2;
  readonly end: Point2;
}

/** centre + u cos a + v sin a, for a from `from` to `to`. It is circular if u and v are square and equal. */
export interface EllipseCurve {
  readonly kind: 'ellipse';
  readonly centre: Point2;
  readonly u: Point2;
  readonly v: Point2;
  readonly from: number;
  readonly to: number;
}

/** A rational B-spline. */
export interface SplineCurve {
  readonly kind: 'spline';
  readonly degree: number;
  readonly knots: readonly number[];
  readonly points: readonly Point2[];
  readonly weights?: readonly number[];
}

export type PlaneCurve = LineCurve | EllipseCurve | SplineCurve;

export function gap2(a: Point2, b: Point2): number {
  return Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2);
}

export function blend2(a: Point2, b: Point2, share: number): Point2 {
  return share === 1 ? b : [a[0] + share * (b[0] - a[0]), a[1] + share * (b[1] - a[1])];
}

/** How far along the segment from a to b, from 0 to 1, its nearest point to `from` is. */
export function footShare(a: Point2, b: Point2, from: Point2): number {
  const [dx, dy] = [b[0] - a[0], b[1] - a[1]];
  const share = ((from[0] - a[0]) * dx + (from[1] - a[1]) * dy) / (dx * dx + dy * dy);
  return share > 0 ? Math.min(share, 1) : 0;
}

export function gapToSegment(a: Point2, b: Point2, from: Point2): number {
  return gap2(from, blend2(a, b, footShare(a, b, from)));
}

export function circularArc(
  centre: Point2,
  radius: number,
  from: number,
  to: number,
): EllipseCurve {
  return { kind: 'ellipse', centre, u: [radius, 0], v: [0, radius], from, to };
}

/** The arc from `start` to `end` that turns through `sweep` radians, positive anticlockwise. */
export function arcBetween(start: Point2, end: Point2, sweep: number): EllipseCurve {
  const rise = 0.5 / Math.tan(sweep / 2);
  const [midX, midY] = blend2(start, end, 0.5);
  const centre: Point2 = [midX - rise * (end[1] - start[1]), midY + rise * (end[0] - start[0])];
  const u: Point2 = [start[0] - centre[0], start[1] - centre[1]];
  return { kind: 'ellipse', centre, u, v: [-u[1], u[0]], from: 0, to: sweep };
}

export function curveAt(curve: PlaneCurve, t: number): Point2 {
  if (curve.kind === 'line') return blend2(curve.start, curve.end, t);
  if (curve.kind === 'spline') return splineAt(curve, t);
  const { centre, u, v, from, to } = curve;
  const [cos, sin] = [Math.cos(from + t * (to - from)), Math.sin(from + t * (to - from))];
  return [centre[0] + u[0] * cos + v[0] * sin, centre[1] + u[1] * cos + v[1] * sin];
}

/** De Boor's algorithm, in homogeneous coordinates. */
function splineAt({ degree, knots, points, weights }: SplineCurve, t: number): Point2 {
  const value = knots[degree] + t * (knots[points.length] - knots[degree]);
  let [span, last] = [degree, points.length - 1];
  while (span < last) {
    const middle = (span + last + 1) >> 1;
    if (knots[middle] <= value && knots[middle] < knots[points.length]) span = middle;
    else last = middle - 1;
  }
  const first = span - degree;
  const rows = points.slice(first, span + 1).map(([x, y], n) => {
    const weight = weights?.[first + n] ?? 1;
    return [weight * x, weight * y, weight];
  });
  for (let round = 1; round <= degree; round++) {
    for (let n = degree; n >= round; n--) {
      const share = (value - knots[first + n]) / (knots[span + n + 1 - round] - knots[first + n]);
      for (let part = 0; part < 3; part++)
        rows[n][part] = (1 - share) * rows[n - 1][part] + share * rows[n][part];
    }
  }
  return [rows[degree][0] / rows[degree][2], rows[degree][1] / rows[degree][2]];
}

/** Rising values of t, from 0 to 1, between which a curve is smooth and does not turn far. */
export function curveBreaks(curve: PlaneCurve): number[] {
  if (curve.kind === 'line') return [0, 1];
  if (curve.kind === 'ellipse') {
    const count = Math.ceil(Math.abs(curve.to - curve.from) / (Math.PI / 4) - 1e-9) || 1;
    return Array.from({ length: count + 1 }, (_, n) => n / count);
  }
  const knots = [...new Set(curve.knots.slice(curve.degree, curve.points.length + 1))];
  return knots.map((knot) => (knot - knots[0]) / (knots[knots.length - 1] - knots[0]));
}

/** `map` must be affine. */
export function mapCurve(curve: PlaneCurve, map: (point: Point2) => Point2): PlaneCurve {
  if (curve.kind === 'line') return { kind: 'line', start: map(curve.start), end: map(curve.end) };
  if (curve.kind === 'spline') return { ...curve, points: curve.points.map(map) };
  const centre = map(curve.centre);
  const [u, v] = [curve.u, curve.v].map(([dx, dy]): Point2 => {
    const [x, y] = map([curve.centre[0] + dx, curve.centre[1] + dy]);
    return [x - centre[0], y - centre[1]];
  });
  return { ...curve, centre, u, v };
}

/** Turns about a point by degrees, exactly at right angles. */
export function turnAbout([x0, y0]: Point2, degrees: number): (point: Point2) => Point2 {
  const [cos, sin] = cosSin(degrees);
  return degrees === 0
    ? (point) => point
    : ([x, y]) => [x0 + cos * (x - x0) - sin * (y - y0), y0 + sin * (x - x0) + cos * (y - y0)];
}

/** Exact at right angles, so that a turned box stays parallel to the grid. */
export function cosSin(degrees: number): number[] {
  const radians = ((degrees % 360) * Math.PI) / 180;
  const values = [Math.cos(radians), Math.sin(radians)];
  return degrees % 90 === 0 ? values.map((value) => Math.round(value) + 0) : values;
}

/** The same points, with u the major axis, v a right angle anticlockwise from it, and `to` above `from`. */
export function principalForm({ centre, u, v, from, to }: EllipseCurve): EllipseCurve {
  const turn =
    Math.atan2(2 * (u[0] * v[0] + u[1] * v[1]), Math.hypot(...u) ** 2 - Math.hypot(...v) ** 2) / 2;
  const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
  const way = Math.sign(u[0] * v[1] - u[1] * v[0]);
  const ends = [way * (from - turn), way * (to - turn)];
  return {
    kind: 'ellipse',
    centre,
    u: [u[0] * cos + v[0] * sin, u[1] * cos + v[1] * sin],
    v: [way * (v[0] * cos - u[0] * sin), way * (v[1] * cos - u[1] * sin)],
    from: Math.min(...ends),
    to: Math.max(...ends),
  };
}

export function isCircular(curve: EllipseCurve): boolean {
  const { u, v } = principalForm(curve);
  return Math.hypot(...v) > (1 - 1e-9) * Math.hypot(...u);
}
