import { addScaled, norm, scale, type Vector3 } from '@fieldline/mesh';
import type { Face, Point } from './shape.ts';

export type Field = (x: number, y: number, z: number) => number;

/** How many times a search may double its reach. */
const DOUBLINGS = 8;

/**
 * The surface on which a tabulated field has the value `level`. `spacing` is that of the table.
 * The point found is along the gradient, which is the closest to second order.
 */
export function levelFace(field: Field, level: number, spacing: Point): Face {
  const longest = norm(spacing) * 2 ** DOUBLINGS;
  return {
    fitted: true,
    closest(from) {
      const gradient = gradientNear(field, from, spacing);
      const slope = norm(gradient);
      const normal: Point = slope > 0 ? scale(gradient, 1 / slope) : [0, 0, 1];
      const excess = (t: number): number =>
        field(from[0] + t * normal[0], from[1] + t * normal[1], from[2] + t * normal[2]) - level;
      // Where there is no such surface to be found, it is out of every node's reach.
      const reach = slope > 0 ? findRoot(excess, slope, norm(spacing) / 2) : undefined;
      return { point: addScaled(from, reach ?? longest, normal), normal };
    },
  };
}

/** By central differences, over a wider and wider stencil on a plateau, as in a segmented scan. */
function gradientNear(field: Field, [x, y, z]: Point, spacing: Point): Vector3 {
  for (let width = 0.5; ; width *= 2) {
    const [dx, dy, dz] = [width * spacing[0], width * spacing[1], width * spacing[2]];
    const gradient: Vector3 = [
      (field(x + dx, y, z) - field(x - dx, y, z)) / (2 * dx),
      (field(x, y + dy, z) - field(x, y - dy, z)) / (2 * dy),
      (field(x, y, z + dz) - field(x, y, z - dz)) / (2 * dz),
    ];
    if (norm(gradient) > 0 || width >= 2 ** DOUBLINGS) return gradient;
  }
}

/** Brackets the root nearest to 0 of a rising function, and closes in by the Illinois rule. */
function findRoot(
  excess: (t: number) => number,
  slope: number,
  longestStep: number,
): number | undefined {
  let near = 0;
  let atNear = excess(0);
  const tolerance = 1e-9 * slope * longestStep;
  if (Math.abs(atNear) <= tolerance) return 0;
  let far = -Math.sign(atNear) * Math.min((1.1 * Math.abs(atNear)) / slope, longestStep);
  let atFar = excess(far);
  for (let doubling = 0; atFar * atNear > 0; doubling++) {
    if (doubling === DOUBLINGS) return undefined;
    near = far;
    atNear = atFar;
    far *= 2;
    atFar = excess(far);
  }
  for (let iteration = 0; iteration < 40 && Math.abs(atFar) > tolerance; iteration++) {
    const next = far - (atFar * (far - near)) / (atFar - atNear);
    const atNext = excess(next);
    if (atNext * atFar < 0) {
      near = far;
      atNear = atFar;
    } else atNear /= 2;
    far = next;
    atFar = atNext;
  }
  return far;
}
