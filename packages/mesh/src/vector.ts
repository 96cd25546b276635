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

/** Of length 1, the same way; NaN for a vector of no length. */
export function unit(a: Vector): Vector3 {
  const length = norm(a);
  return [a[0] / length, a[1] / length, a[2] / length];
}

export function distance(a: Vector, b: Vector): number {
  return norm(subtract(a, b));
}

/** The eigenvalues, greatest first, of the symmetric tensor xx, yy, zz, xy, yz, xz. */
export function principalValues([xx, yy, zz, xy, yz, xz]: ArrayLike<number> &
  Iterable<number>): Vector3 {
  const mean = (xx + yy + zz) / 3;
  const spread =
    Math.hypot(xx - mean, yy - mean, zz - mean, Math.SQRT2 * Math.hypot(xy, yz, xz)) / Math.sqrt(6);
  if (spread === 0) return [mean, mean, mean];
  const rows: Vector[] = [
    [xx - mean, xy, xz],
    [xy, yy - mean, yz],
    [xz, yz, zz - mean],
  ];
  const [a, b, c] = rows.map((row) => scale(row, 1 / spread));
  const angle = Math.acos(Math.min(1, Math.max(-1, dot(a, cross(b, c)) / 2))) / 3;
  return [0, -1, 1].map(
    (turn) => mean + 2 * spread * Math.cos(angle + (2 * Math.PI * turn) / 3),
  ) as Vector3;
}

/** The two axes of each part of a symmetric tensor, in the order xx, yy, zz, xy, yz, xz. */
export const TENSOR_AXES = [
  [0, 0],
  [1, 1],
  [2, 2],
  [0, 1],
  [1, 2],
  [0, 2],
] as const;
