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

const TANGENTS = new Float64Array(36);
const JACOBIANS = new Float64Array(8);

/** `jacobianAt` each of `GAUSS_SHAPES`, but quicker. The next call overwrites the result. */
export function gaussJacobians(corners: Float64Array): Float64Array {
  const near = GAUSS_PAIR[1];
  const far = GAUSS_PAIR[0];
  const t = TANGENTS;
  // The derivative along an axis is a blend of the four edges that run that way.
  for (let axis = 0; axis < 3; axis++) {
    const along = 3 << axis;
    const u = axis === 0 ? 6 : 3;
    const v = axis === 2 ? 6 : 12;
    for (let c = 0; c < 3; c++) {
      const e0 = corners[along + c] - corners[c];
      const e1 = corners[along + u + c] - corners[u + c];
      const e2 = corners[along + v + c] - corners[v + c];
      const e3 = corners[along + u + v + c] - corners[u + v + c];
      const low0 = near * e0 + far * e1;
      const low1 = far * e0 + near * e1;
      const high0 = near * e2 + far * e3;
      const high1 = far * e2 + near * e3;
      const at = 12 * axis + c;
      t[at] = near * low0 + far * high0;
      t[at + 3] = near * low1 + far * high1;
      t[at + 6] = far * low0 + near * high0;
      t[at + 9] = far * low1 + near * high1;
    }
  }
  for (let point = 0; point < 8; point++) {
    const a = 3 * (point >> 1);
    const b = 12 + 3 * ((point & 1) | ((point >> 2) << 1));
    const c = 24 + 3 * (point & 3);
    JACOBIANS[point] =
      t[a] * (t[b + 1] * t[c + 2] - t[b + 2] * t[c + 1]) +
      t[a + 1] * (t[b + 2] * t[c] - t[b] * t[c + 2]) +
      t[a + 2] * (t[b] * t[c + 1] - t[b + 1] * t[c]);
  }
  return JACOBIANS;
}

export function hexVolume(corners: Float64Array): number {
  const jacobians = gaussJacobians(corners);
  let sum = 0;
  for (let point = 0; point < 8; point++) sum += jacobians[point];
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
