import { cross, dot, norm, scale, type BoxTree, type TriangleMesh } from '@fieldline/mesh';
import type { Point } from '../shapes/shape.ts';

/** Where a line passes through the surface, and +1 if it goes in there or −1 if it comes out. */
export type Crossings = readonly { readonly t: number; readonly change: number }[];
export type CastLine = (origin: Point, direction: Point) => Crossings;

/** How many times the surface wraps round the point at `t`: 0 outside, 2 where two bodies overlap. */
export function windingAt(crossings: Crossings, t: number): number {
  let winding = 0;
  for (let at = 0; at < crossings.length; at++)
    if (crossings[at].t <= t) winding += crossings[at].change;
  return winding;
}

/**
 * Each line is moved sideways by less than `nudge`, which the boxes of `tree` must allow for. Grid
 * lines often run exactly through the edges of a drawing; the moved line never does. Two triangles
 * compute the same product for their common edge, so no line slips between them.
 */
export function lineCaster(
  { points, triangles }: TriangleMesh,
  tree: BoxTree,
  nudge: number,
): CastLine {
  const seen = new Float64Array(9);
  return (origin, direction) => {
    const sideways = cross(
      direction,
      Math.abs(direction[0]) < 0.5 * norm(direction) ? [1, 0, 0] : [0, 1, 0],
    );
    const u = scale(sideways, 1 / norm(sideways));
    const v = scale(cross(direction, u), 1 / norm(direction));
    const w = scale(direction, 1 / dot(direction, direction));
    const crossings: { t: number; change: number }[] = [];
    tree.alongLine(origin, direction, (triangle) => {
      for (let corner = 0; corner < 3; corner++) {
        const at = 3 * triangles[3 * triangle + corner];
        const x = points[at] - origin[0];
        const y = points[at + 1] - origin[1];
        const z = points[at + 2] - origin[2];
        seen[corner] = x * u[0] + y * u[1] + z * u[2] - 0.2718281828 * nudge;
        seen[corner + 3] = x * v[0] + y * v[1] + z * v[2] - 0.6180339887 * nudge;
        seen[corner + 6] = x * w[0] + y * w[1] + z * w[2];
      }
      const a = seen[1] * seen[5] - seen[2] * seen[4];
      const b = seen[2] * seen[3] - seen[0] * seen[5];
      const c = seen[0] * seen[4] - seen[1] * seen[3];
      if (a > 0 ? !(b > 0 && c > 0) : !(a < 0 && b < 0 && c < 0)) return;
      crossings.push({
        t: (a * seen[6] + b * seen[7] + c * seen[8]) / (a + b + c),
        change: a > 0 ? -1 : 1,
      });
    });
    return crossings;
  };
}
