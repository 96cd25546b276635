// The curves of each kind of entity, from its groups.
import {
  arcBetween,
  circularArc,
  gap2,
  mapCurve,
  splineThrough,
  type PlaneCurve,
  type Point2,
} from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';

const TURN = 2 * Math.PI;
const MAX_DEGREE = 25;

export class Entity {
  readonly type: string;
  readonly place: Place;
  readonly groups: { readonly code: number; readonly value: string | number | boolean }[] = [];
  /** Those of a POLYLINE. */
  readonly vertices: Entity[] = [];

  constructor(type: string, place: Place) {
    this.type = type;
    this.place = place;
  }

  all(code: number): number[] {
    return this.groups.flatMap((group) => (group.code === code ? [Number(group.value)] : []));
  }

  number(code: number, unset?: number): number {
    return this.all(code)[0] ?? unset ?? this.refuse(`has no group ${code}`);
  }

  text(code: number): string | undefined {
    return this.groups.find((group) => group.code === code)?.value.toString();
  }

  point(code: number): Point2 {
    return [this.number(code), this.number(code + 10)];
  }

  points(code: number): Point2[] {
    const ys = this.all(code + 10);
    return this.all(code).map((x, at) => [
      x,
      ys[at] ?? this.refuse(`has a group ${code} with no ${code + 10}`),
    ]);
  }

  /** 1 for a flat entity that is seen from above, and −1 from below, which mirrors its own x axis. */
  facing(): number {
    const [x, y, z] = [this.number(210, 0), this.number(220, 0), this.number(230, 1)];
    return Math.hypot(x, y) < 1e-6 * Math.abs(z)
      ? Math.sign(z)
      : this.refuse('is tilted out of the x-y plane');
  }

  refuse(fault: string): never {
    throw new InputError(`this ${this.type} ${fault}`, this.place);
  }
}

export const CURVES_OF: Readonly<Record<string, (entity: Entity) => PlaneCurve[]>> = {
  POINT: (entity) => [{ kind: 'line', start: entity.point(10), end: entity.point(10) }],
  LINE: (entity) => polyline([entity.point(10), entity.point(11)], [], false),
  CIRCLE: (entity) => fromOwnPlane(entity, arc(entity, 0, TURN)),
  ARC: (entity) =>
    fromOwnPlane(
      entity,
      arc(entity, (entity.number(50) * TURN) / 360, (entity.number(51) * TURN) / 360),
    ),
  ELLIPSE(entity) {
    const [u, ratio, from] = [
      entity.point(11),
      entity.facing() * entity.number(40),
      entity.number(41, 0),
    ];
    if (ratio * Math.hypot(...u) === 0) entity.refuse('has an axis of no length');
    return [
      {
        kind: 'ellipse',
        centre: entity.point(10),
        u,
        v: [-ratio * u[1], ratio * u[0]],
        from,
        to: from + sweepOf(from, entity.number(42, TURN)),
      },
    ];
  },
  LWPOLYLINE(entity) {
    const bulges: number[] = [];
    for (const { code, value } of entity.groups) {
      if (code === 10) bulges.push(0);
      if (code === 42) bulges[bulges.length - 1] = Number(value);
    }
    if (bulges.length !== entity.number(90, bulges.length))
      entity.refuse(`counts ${entity.number(90)} vertices, and has ${bulges.length}`);
    return fromOwnPlane(
      entity,
      polyline(entity.points(10), bulges, (entity.number(70, 0) & 1) !== 0),
    );
  },
  POLYLINE(entity) {
    const flags = entity.number(70, 0);
    if (flags & (16 | 64)) entity.refuse('is a surface mesh, not a curve');
    // Those flagged 16 only steer a fitted curve, whose own vertices are listed too.
    const vertices = entity.vertices.filter((vertex) => !(vertex.number(70, 0) & 16));
    const curves = polyline(
      vertices.map((vertex) => vertex.point(10)),
      vertices.map((vertex) => vertex.number(42, 0)),
      (flags & 1) !== 0,
    );
    return flags & 8 ? curves : fromOwnPlane(entity, curves);
  },
  SPLINE: (entity) => [entity.all(10).length > 0 ? controlledSpline(entity) : fittedSpline(entity)],
};

function fromOwnPlane(entity: Entity, curves: PlaneCurve[]): PlaneCurve[] {
  return entity.facing() > 0
    ? curves
    : curves.map((curve) => mapCurve(curve, ([x, y]) => [0 - x, y]));
}

/** Anticlockwise. Angles that are equal, but for rounding, mean a whole turn. */
function sweepOf(from: number, to: number): number {
  const sweep = to - from - TURN * Math.floor((to - from) / TURN);
  return Math.min(sweep, TURN - sweep) < 1e-5 && (to === from || Math.abs(to - from) > 1)
    ? TURN
    : sweep;
}

function arc(entity: Entity, from: number, to: number): PlaneCurve[] {
  const radius = entity.number(40);
  if (radius <= 0) entity.refuse(`has a radius of ${radius}`);
  return [circularArc(entity.point(10), radius, from, from + sweepOf(from, to))];
}

/** A bulge is the tangent of a quarter of the angle of the arc to the next point, positive anticlockwise. */
function polyline(
  points: readonly Point2[],
  bulges: readonly number[],
  isClosed: boolean,
): PlaneCurve[] {
  return points.slice(0, isClosed ? undefined : -1).flatMap((start, at): PlaneCurve[] => {
    const end = points[(at + 1) % points.length];
    if (gap2(start, end) === 0) return [];
    return [
      Math.abs(bulges[at]) > 1e-8
        ? arcBetween(start, end, 4 * Math.atan(bulges[at]))
        : { kind: 'line', start, end },
    ];
  });
}

function controlledSpline(entity: Entity): PlaneCurve {
  const [degree, knots, points, weights] = [
    entity.number(71),
    entity.all(40),
    entity.points(10),
    entity.all(41),
  ];
  if (
    degree < 1 ||
    degree > MAX_DEGREE ||
    points.length <= degree ||
    knots.length !== points.length + degree + 1
  ) {
    entity.refuse(
      `of degree ${degree} has ${points.length} control points and ${knots.length} knots`,
    );
  }
  if (knots.some((knot, at) => knot < knots[at - 1]) || knots[degree] === knots[points.length])
    entity.refuse('has knots that do not rise');
  if (weights.length === 0) return { kind: 'spline', degree, knots, points };
  if (weights.length !== points.length || weights.some((weight) => weight <= 0))
    entity.refuse('needs a positive weight for each control point');
  return { kind: 'spline', degree, knots, points, weights };
}

function fittedSpline(entity: Entity): PlaneCurve {
  const given = entity.points(11);
  const points = (entity.number(70, 0) & 1 ? [...given, ...given.slice(0, 1)] : given).filter(
    (point, at, all) => at === 0 || gap2(point, all[at - 1]) > 0,
  );
  if (points.length < 2) entity.refuse('has neither control points nor two fit points');
  const [start, end] = [12, 13].map((code): Point2 | undefined => {
    const [x, y] = entity.points(code)[0] ?? [0, 0];
    return x === 0 && y === 0 ? undefined : [x / Math.hypot(x, y), y / Math.hypot(x, y)];
  });
  return splineThrough(points, start, end);
}
