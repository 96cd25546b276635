// Measures of lines, triangles and tetrahedra.
import { addScaled, cross, dot, norm, subtract, type Vector3 } from '@fieldline/mesh';

/** The length, the area or the volume. */
export function measureOf([origin, ...others]: readonly Vector3[]): number {
  const [u, v, w] = others.map((corner) => subtract(corner, origin));
  return w ? Math.abs(dot(cross(u, v), w)) / 6 : v ? norm(cross(u, v)) / 2 : u ? norm(u) : 0;
}

export function centreOf(corners: readonly Vector3[]): Vector3 {
  return corners.reduce((sum, corner) => addScaled(sum, 1 / corners.length, corner), [0, 0, 0]);
}

/**
 * The weights of the corners that give a point. A triangle has a fourth, which tells how far the
 * point is from its plane, as a share of its size.
 */
export function weightsOf([origin, ...others]: readonly Vector3[], point: Vector3): number[] {
  const [u, v, third] = others.map((corner) => subtract(corner, origin));
  const normal = cross(u, v);
  const w = third ?? addScaled([0, 0, 0], norm(normal) ** -0.5, normal);
  const to = subtract(point, origin);
  const shares = [cross(v, w), cross(w, u), normal].map((way) => dot(way, to) / dot(normal, w));
  return [1 - shares[0] - shares[1] - shares[2], ...shares];
}
