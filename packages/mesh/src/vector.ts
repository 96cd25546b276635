import type { Vector3 } from './hex-grid.ts';

type Vector = Readonly<Vector3>;

export function dot(a: Vector, b: Vector): number {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

export function cross(a: Vector, b: Vector): Vector3 {
  return [a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]];
}

export function subtract(a: Vector, b: Vector): Vector3 {
  return [a[0] - b[0], a[1] - b[1], a[2] - b[2]];
}

/** a + factor · b */
export function addScaled(a: Vector, factor: number, b: Vector): Vector3 {
  return [a[0] + factor * b[0], a[1] + factor * b[1], a[2] + factor * b[2]];
}

export function scale(a: Vector, factor: number): Vector3 {
  return [a[0] * factor, a[1] * factor, a[2] * factor];
}

/** The point a fraction of the way from a to b. */
export function blend(a: Vector, b: Vector, fraction: number): Vector3 {
  return addScaled(a, fraction, subtract(b, a));
}

/** The point of the segment from a to b that is nearest to `from`. */
export function nearestOnSegment(a: Vector, b: Vector, from: Vector): Vector3 {
  const way = subtract(b, a);
  const fraction = dot(subtract(from, a), way) / (dot(way, way) || 1);
  return addScaled(a, Math.min(1, Math.max(0, fraction)), way);
}

export function norm(a: Vector): number {
  return Math.sqrt(dot(a, a));
}

export function distance(a: Vector, b: Vector): number {
  return norm(subtract(a, b));
}
