import type { Vector3 } from './hex-grid.ts';
import type { TriangleMesh } from './simplices.ts';

/**
 * The squared distance from a point to a triangle. `offset` receives the way from the point to the
 * nearest point, which is a + s (b − a) + t (c − a), found by the Voronoi region that it lies in.
 */
export function squaredGapToTriangle(
  { points, triangles }: TriangleMesh,
  triangle: number,
  from: Readonly<Vector3>,
  offset: Float64Array,
): number {
  const a = 3 * triangles[3 * triangle];
  const b = 3 * triangles[3 * triangle + 1];
  const c = 3 * triangles[3 * triangle + 2];
  let uu = 0;
  let uv = 0;
  let vv = 0;
  let up = 0;
  let vp = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = points[b + axis] - points[a + axis];
    const v = points[c + axis] - points[a + axis];
    const p = from[axis] - points[a + axis];
    uu += u * u;
    uv += u * v;
    vv += v * v;
    up += u * p;
    vp += v * p;
  }
  const determinant = uu * vv - uv * uv;
  let s = (vv * up - uv * vp) / determinant;
  let t = (uu * vp - uv * up) / determinant;
  if (!(s >= 0 && t >= 0 && s + t <= 1)) {
    // The best point of each side, and by how much it is nearer, squared, than a is.
    const onAB = within(up / uu);
    const onAC = within(vp / vv);
    const onBC = within((vp - up + uu - uv) / (uu - 2 * uv + vv));
    const rest = 1 - onBC;
    const gainAB = onAB * (2 * up - onAB * uu);
    const gainAC = onAC * (2 * vp - onAC * vv);
    const gainBC = rest * (2 * up - rest * uu - 2 * onBC * uv) + onBC * (2 * vp - onBC * vv);
    const isBC = gainBC > gainAB && gainBC > gainAC;
    s = isBC ? rest : gainAB >= gainAC ? onAB : 0;
    t = isBC ? onBC : gainAB >= gainAC ? 0 : onAC;
  }
  let sum = 0;
  for (let axis = 0; axis < 3; axis++) {
    const first = points[a + axis];
    offset[axis] =
      first - from[axis] + s * (points[b + axis] - first) + t * (points[c + axis] - first);
    sum += offset[axis] * offset[axis];
  }
  return sum;
}

function within(fraction: number): number {
  return fraction > 0 ? (fraction < 1 ? fraction : 1) : 0;
}
