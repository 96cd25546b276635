// Cartesian, cylindrical and spherical coordinates, with angles in degrees; and local frames.
import {
  addScaled,
  cosSin,
  cross,
  dot,
  scale,
  subtract,
  unit,
  type Vector3,
} from '@fieldline/mesh';

export const SYSTEMS = ['xyz', 'rtz', 'rtp'] as const;
export type System = (typeof SYSTEMS)[number];

const DEGREES = 180 / Math.PI;

export function fromSystem(system: System, [first, second, third]: Vector3): Vector3 {
  if (system === 'xyz') return [first, second, third];
  const [[cos, sin], [cosPhi, sinPhi]] = [cosSin(second), cosSin(third)];
  return system === 'rtz'
    ? [first * cos, first * sin, third]
    : [first * sin * cosPhi, first * sin * sinPhi, first * cos];
}

/** The angle round z runs from 0 to 360. */
export function toSystem(system: System, [x, y, z]: Vector3): Vector3 {
  if (system === 'xyz') return [x, y, z];
  const round = (Math.atan2(y, x) * DEGREES + 360) % 360;
  return system === 'rtz'
    ? [Math.hypot(x, y), round, z]
    : [Math.hypot(x, y, z), Math.atan2(Math.hypot(x, y), z) * DEGREES, round];
}

/** Whether a point lies between two corners, or within `slack` of that. */
export function isBetween(
  system: System,
  point: Vector3,
  [low, high]: readonly Vector3[],
  slack: number,
): boolean {
  const values = toSystem(system, point);
  const round = ['xyz', 'rtz', 'rtp'].indexOf(system) || -1;
  return values.every((value, axis) => {
    const isAngle = axis === round || (system === 'rtp' && axis === 1);
    const radius = axis === round ? Math.hypot(point[0], point[1]) : values[0];
    const margin = isAngle ? (DEGREES * slack) / radius || Infinity : slack;
    return (axis === round ? [-360, 0, 360] : [0]).some(
      (turn) => value + turn >= low[axis] - margin && value + turn <= high[axis] + margin,
    );
  });
}

export interface Frame {
  readonly origin: Vector3;
  readonly axes: readonly Vector3[];
}

export const WORLD: Frame = {
  origin: [0, 0, 0],
  axes: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
};

/** Unit axes: the first along `way`, and the second towards `beside`. */
export function axesAlong(way: Vector3, beside: Vector3): Vector3[] {
  const [first, third] = [unit(way), unit(cross(way, beside))];
  return [first, cross(third, first), third];
}

export function toWorld({ origin, axes }: Frame, point: Vector3): Vector3 {
  return axes.reduce((sum, axis, at) => addScaled(sum, point[at], axis), origin);
}

export function toLocal({ origin, axes }: Frame, point: Vector3): Vector3 {
  return axes.map((axis) => dot(subtract(point, origin), axis)) as Vector3;
}

/** By the right-hand rule about a line through `origin`. */
export function rotated(point: Vector3, origin: Vector3, way: Vector3, degrees: number): Vector3 {
  const [axis, offset, [cos, sin]] = [unit(way), subtract(point, origin), cosSin(degrees)];
  const along = scale(axis, dot(offset, axis));
  const turned = addScaled(
    addScaled(along, cos, subtract(offset, along)),
    sin,
    cross(axis, offset),
  );
  return addScaled(origin, 1, turned);
}
