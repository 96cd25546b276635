import type { Vector3 } from './hex-grid.ts';
import { cosSin } from './plane-curve.ts';
import { addScaled, cross, dot } from './vector.ts';

type Vector = Readonly<Vector3>;

/** x ↦ rows · x + shift. */
export interface Affine {
  readonly rows: readonly [Vector, Vector, Vector];
  readonly shift: Vector;
}

export const IDENTITY: Affine = {
  rows: [
    [1, 0, 0],
    [0, 1, 0],
    [0, 0, 1],
  ],
  shift: [0, 0, 0],
};

export function translation(shift: Vector): Affine {
  return { ...IDENTITY, shift };
}

/** Right-handed, about axis 0, 1 or 2. */
export function rotationAbout(axis: number, degrees: number): Affine {
  const [u, v] = [(axis + 1) % 3, (axis + 2) % 3];
  const [cos, sin] = cosSin(degrees);
  const rows = IDENTITY.rows.map((row) => [...row]) as [Vector3, Vector3, Vector3];
  [rows[u][u], rows[u][v], rows[v][u], rows[v][v]] = [cos, -sin, sin, cos];
  return { ...IDENTITY, rows };
}

export function followedBy(first: Affine, second: Affine): Affine {
  const [a, b, c] = second.rows.map((row) => timesTranspose(first, row));
  return { rows: [a, b, c], shift: mapPoint(second, first.shift) };
}

export function mapVector({ rows }: Affine, vector: Vector): Vector3 {
  return [dot(rows[0], vector), dot(rows[1], vector), dot(rows[2], vector)];
}

export function mapPoint(affine: Affine, point: Vector): Vector3 {
  return addScaled(mapVector(affine, point), 1, affine.shift);
}

/** For a rigid motion, this undoes `mapVector`. */
export function timesTranspose({ rows }: Affine, v: Vector): Vector3 {
  return [
    rows[0][0] * v[0] + rows[1][0] * v[1] + rows[2][0] * v[2],
    rows[0][1] * v[0] + rows[1][1] * v[1] + rows[2][1] * v[2],
    rows[0][2] * v[0] + rows[1][2] * v[1] + rows[2][2] * v[2],
  ];
}

export function isMirror({ rows: [a, b, c] }: Affine): boolean {
  return dot(a, cross(b, c)) < 0;
}
