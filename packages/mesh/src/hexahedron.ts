// The trilinear hexahedron. Local coordinates run from 0 to 1, and `corners` is laid out as
// `gatherCorners` fills it.
import type { Vector3 } from './hex-grid.ts';
import { addScaled, cross, dot, norm, subtract } from './vector.ts';

/** The two Gauss points of the interval 0 to 1. */
export const GAUSS_PAIR = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)] as const;

/** The eight shape functions and their local derivatives at one point. */
export interface Shape {
  readonly values: Float64Array;
  /** ∂N/∂ξ, ∂N/∂η, ∂N/∂ζ of corner 0, then of corner 1... */
  readonly slopes: Float64Array;
}

export function shapeAt([xi, eta, zeta]: Readonly<Vector3>): Shape {
  const values = new Float64Array(8);
  const slopes = new Float64Array(24);
  for (let c = 0; c < 8; c++) {
    const u = c & 1 ? xi : 1 - xi;
    const v = c & 2 ? eta : 1 - eta;
    const w = c & 4 ? zeta : 1 - zeta;
    values[c] = u * v * w;
    slopes[3 * c] = c & 1 ? v * w : -v * w;
    slopes[3 * c + 1] = c & 2 ? u * w : -u * w;
    slopes[3 * c + 2] = c & 4 ? u * v : -u * v;
  }
  return { values, slopes };
}

/** The 2 × 2 × 2 Gauss rule, each point of weight 1/8. It integrates a cell's volume exactly. */
export const GAUSS_SHAPES: readonly Shape[] = Array.from({ length: 8 }, (_, c) =>
  shapeAt([GAUSS_PAIR[c & 1], GAUSS_PAIR[(c >> 1) & 1], GAUSS_PAIR[c >> 2]]),
);

export const CENTRE_SHAPE = shapeAt([0.5, 0.5, 0.5]);

/** Returns the Jacobian determinant at a point, and fills `gradients` (like `slopes`) with ∇N. */
export function jacobianAt(corners: Float64Array, shape: Shape, gradients?: Float64Array): number {
  const { slopes } = shape;
  // a, b, c are the derivatives of position along ξ, η, ζ.
  let [ax, ay, az, bx, by, bz, cx, cy, cz] = [0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (let at = 3; at < 24; at += 3) {
    // Measured from corner 0, so that a small cell far from the origin keeps its digits.
    const x = corners[at] - corners[0];
    const y = corners[at + 1] - corners[1];
    const z = corners[at + 2] - corners[2];
    ax += x * slopes[at];
    ay += y * slopes[at];
    az += z * slopes[at];
    bx += x * slopes[at + 1];
    by += y * slopes[at + 1];
    bz += z * slopes[at + 1];
    cx += x * slopes[at + 2];
    cy += y * slopes[at + 2];
    cz += z * slopes[at + 2];
  }
  const determinant =
    ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx);
  if (!gradients) return determinant;
  // ∇ξ = b × c / det, and so on round.
  for (let at = 0; at < 24; at += 3) {
    const u = slopes[at] / determinant;
    const v = slopes[at + 1] / determinant;
    const w = slopes[at + 2] / determinant;
    gradients[at] = u * (by * cz - bz * cy) + v * (cy * az - cz * ay) + w * (ay * bz - az * by);
    gradients[at + 1] = u * (bz * cx - bx * cz) + v * (cz * ax - cx * az) + w * (az * bx - ax * bz);
    gradients[at + 2] = u * (bx * cy - by * cx) + v * (cx * ay - cy * ax) + w * (ax * by - ay * bx);
  }
  return determinant;
}

export function hexVolume(corners: Float64Array): number {
  let sum = 0;
  for (const shape of GAUSS_SHAPES) sum += jacobianAt(corners, shape);
  return sum / 8;
}

/** Σ weights[stride · c + offset] · corner c: a position, or a derivative of position. */
function combine(corners: Float64Array, weights: Float64Array, stride = 1, offset = 0): Vector3 {
  const sum: Vector3 = [0, 0, 0];
  for (let c = 0; c < 8; c++) {
    const weight = weights[stride * c + offset];
    for (let axis = 0; axis < 3; axis++) sum[axis] += weight * corners[3 * c + axis];
  }
  return sum;
}

export function positionAt(corners: Float64Array, shape: Shape): Vector3 {
  return combine(corners, shape.values);
}

/**
 * The local coordinates of the point of the cell that is nearest to `point`, by Newton's method
 * held inside the cell, and how far that point is from `point`.
 */
export function nearestInHex(
  corners: Float64Array,
  point: Readonly<Vector3>,
): { local: Vector3; gap: number } {
  let local: Vector3 = [0.5, 0.5, 0.5];
  let best = { local, gap: Infinity };
  for (let iteration = 0; iteration < 40; iteration++) {
    const shape = shapeAt(local);
    const miss = subtract(point, positionAt(corners, shape));
    if (norm(miss) < best.gap) best = { local, gap: norm(miss) };
    const [a, b, c] = [0, 1, 2].map((axis) => combine(corners, shape.slopes, 3, axis));
    const step: Vector3 = [dot(miss, cross(b, c)), dot(miss, cross(c, a)), dot(miss, cross(a, b))];
    const next = addScaled(local, 1 / dot(a, cross(b, c)), step).map((t) =>
      Math.min(1, Math.max(0, t)),
    ) as Vector3;
    if (!(norm(subtract(next, local)) > 1e-14)) break;
    local = next;
  }
  return best;
}

/** The area of the bilinear patch through four points, with `a` opposite `d`. */
export function quadArea(a: Vector3, b: Vector3, c: Vector3, d: Vector3): number {
  const [ab, ac] = [subtract(b, a), subtract(c, a)];
  const twist = subtract(subtract(d, c), ab);
  let sum = 0;
  for (const u of GAUSS_PAIR) {
    for (const v of GAUSS_PAIR)
      sum += norm(cross(addScaled(ab, v, twist), addScaled(ac, u, twist)));
  }
  return sum / 4;
}
