// The lines and arcs of an outline, in the plane (u, v).

export type Point2 = readonly [number, number];

/** The flag at the end of a vector: fit nothing, the side, or the side and the edge that ends it. */
export type SideFlag = 'none' | 'side' | 'edge';

export interface Curve {
  readonly start: Point2;
  readonly end: Point2;
  /** For an arc. The sweep is in radians, positive anticlockwise, and less than π in size. */
  readonly arc?: {
    readonly centre: Point2;
    readonly radius: number;
    readonly startAngle: number;
    readonly sweep: number;
  };
  readonly flag: SideFlag;
  /** 1 if the inside is on the left of the curve, −1 if it is on the right. */
  readonly winding: number;
}

export interface CurvePoint {
  readonly u: number;
  readonly v: number;
  /** Of unit length, pointing out of the outline. */
  readonly normalU: number;
  readonly normalV: number;
}

export function gapBetween(a: Point2, b: Point2): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

/** The short arc through both ends whose centre is nearest to `centre`. */
export function arcThrough(start: Point2, end: Point2, centre: Point2): NonNullable<Curve['arc']> {
  const chord = gapBetween(start, end);
  const [leftU, leftV] = [(start[1] - end[1]) / chord, (end[0] - start[0]) / chord];
  const [midU, midV] = [(start[0] + end[0]) / 2, (start[1] + end[1]) / 2];
  const height = (centre[0] - midU) * leftU + (centre[1] - midV) * leftV;
  const exact: Point2 = [midU + height * leftU, midV + height * leftV];
  return {
    centre: exact,
    radius: Math.hypot(chord / 2, height),
    startAngle: Math.atan2(start[1] - exact[1], start[0] - exact[0]),
    sweep: 2 * Math.atan(chord / 2 / height),
  };
}

/** The point a fraction `t` of the way along. */
export function pointOn({ start, end, arc, winding }: Curve, t: number): CurvePoint {
  if (arc) {
    const angle = arc.startAngle + t * arc.sweep;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    const outward = winding * Math.sign(arc.sweep);
    return {
      u: arc.centre[0] + arc.radius * cos,
      v: arc.centre[1] + arc.radius * sin,
      normalU: outward * cos,
      normalV: outward * sin,
    };
  }
  const du = end[0] - start[0];
  const dv = end[1] - start[1];
  const outward = winding / Math.sqrt(du * du + dv * dv);
  return {
    u: start[0] + t * du,
    v: start[1] + t * dv,
    normalU: outward * dv,
    normalV: -outward * du,
  };
}

/** Where along an arc, extended both ways, the direction `angle` from its centre lies. */
function fractionAtAngle(arc: NonNullable<Curve['arc']>, angle: number): number {
  const fromMiddle = angle - arc.startAngle - arc.sweep / 2;
  return 0.5 + (fromMiddle - 2 * Math.PI * Math.round(fromMiddle / (2 * Math.PI))) / arc.sweep;
}

export function closestOnCurve(curve: Curve, u: number, v: number): CurvePoint {
  const { start, end, arc } = curve;
  const du = end[0] - start[0];
  const dv = end[1] - start[1];
  const t = arc
    ? fractionAtAngle(arc, Math.atan2(v - arc.centre[1], u - arc.centre[0]))
    : ((u - start[0]) * du + (v - start[1]) * dv) / (du * du + dv * dv);
  return pointOn(curve, Math.min(1, Math.max(0, t)));
}

export function closestOnCurves(curves: readonly Curve[], u: number, v: number): CurvePoint {
  let nearest = pointOn(curves[0], 0);
  let least = Infinity;
  for (const curve of curves) {
    const point = closestOnCurve(curve, u, v);
    const gap = (point.u - u) ** 2 + (point.v - v) ** 2;
    if (gap < least) [nearest, least] = [point, gap];
  }
  return nearest;
}

export function curveLength({ start, end, arc }: Curve): number {
  return arc ? arc.radius * Math.abs(arc.sweep) : gapBetween(start, end);
}

/** The curve cut at the given fractions; those not strictly inside it are ignored. */
function cutCurve(curve: Curve, fractions: readonly number[]): Curve[] {
  const inner = fractions.filter((t) => t > 1e-9 && t < 1 - 1e-9).sort((a, b) => a - b);
  const cuts = [0, ...inner, 1];
  const points = inner.map((t) => pointOn(curve, t)).map(({ u, v }): Point2 => [u, v]);
  const joints = [curve.start, ...points, curve.end];
  const { arc } = curve;
  return cuts.slice(1).map((to, at) => ({
    ...curve,
    start: joints[at],
    end: joints[at + 1],
    arc: arc && {
      ...arc,
      startAngle: arc.startAngle + cuts[at] * arc.sweep,
      sweep: (to - cuts[at]) * arc.sweep,
    },
  }));
}

/** Pieces along each of which u and v only rise or only fall. */
export function monotonePieces(curve: Curve): Curve[] {
  const { arc } = curve;
  return cutCurve(
    curve,
    arc ? [0, 1, 2, 3].map((q) => fractionAtAngle(arc, (q * Math.PI) / 2)) : [],
  );
}

/** The pieces with v > 0: what is left of a turning's vector once it is clipped at the axis. */
export function partsAboveAxis(curve: Curve): Curve[] {
  const { start, end, arc } = curve;
  const angle = arc ? Math.asin(-arc.centre[1] / arc.radius) : 0;
  const crossings = arc
    ? [angle, Math.PI - angle].map((at) => fractionAtAngle(arc, at))
    : [start[1] / (start[1] - end[1])];
  const slack = 1e-5 * curveLength(curve);
  return cutCurve(curve, crossings).filter((piece) => pointOn(piece, 0.5).v > slack);
}

/**
 * A curve's share of the integral of v over the inside of its outline, ∮ v²/2 × the outward normal's
 * v component, by Green's theorem. The axis v = 0 adds nothing, so a clipped outline needs no closing.
 */
export function radialMoment({ start, end, arc, winding }: Curve): number {
  if (!arc) {
    const meanSquare = (start[1] ** 2 + start[1] * end[1] + end[1] ** 2) / 3;
    return (winding * (start[0] - end[0]) * meanSquare) / 2;
  }
  const {
    centre: [, height],
    radius,
    startAngle,
    sweep,
  } = arc;
  // The integral of (height + radius sin a)² sin a.
  const primitive = (a: number): number =>
    -(height ** 2) * Math.cos(a) +
    height * radius * (a - Math.sin(a) * Math.cos(a)) +
    radius ** 2 * (Math.cos(a) ** 3 / 3 - Math.cos(a));
  return (winding * radius * (primitive(startAngle + sweep) - primitive(startAngle))) / 2;
}
