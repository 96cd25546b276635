import { gatherCorners, nodeCount, type HexGrid } from './hex-grid.ts';
import { gaussJacobians } from './hexahedron.ts';

/** The triple product of the three edges that meet at a corner, each taken along its own axis. */
export function cornerJacobian(corners: Float64Array, corner: number, scaled = false): number {
  const at = 3 * corner;
  const a = 3 * (corner ^ 1);
  const b = 3 * (corner ^ 2);
  const c = 3 * (corner ^ 4);
  const ax = corners[a] - corners[at];
  const ay = corners[a + 1] - corners[at + 1];
  const az = corners[a + 2] - corners[at + 2];
  const bx = corners[b] - corners[at];
  const by = corners[b + 1] - corners[at + 1];
  const bz = corners[b + 2] - corners[at + 2];
  const cx = corners[c] - corners[at];
  const cy = corners[c + 1] - corners[at + 1];
  const cz = corners[c + 2] - corners[at + 2];
  const product =
    cornerSign(corner) *
    (ax * (by * cz - bz * cy) + ay * (bz * cx - bx * cz) + az * (bx * cy - by * cx));
  if (!scaled) return product;
  const lengths =
    (ax * ax + ay * ay + az * az) * (bx * bx + by * by + bz * bz) * (cx * cx + cy * cy + cz * cz);
  return lengths > 0 ? product / Math.sqrt(lengths) : 0;
}

/** Each edge that leaves a corner against its axis flips the sign of the triple product. */
export function cornerSign(corner: number): number {
  return (corner ^ (corner >> 1) ^ (corner >> 2)) & 1 ? -1 : 1;
}

/** The least scaled Jacobian of the eight corners: 1 for a box, 0 or less if inverted. */
export function hexQuality(corners: Float64Array): number {
  let least = 1;
  for (let c = 0; c < 8; c++) least = Math.min(least, cornerJacobian(corners, c, true));
  return least;
}

/** Whether the Jacobian is positive at all corners and at all the points where solvers integrate. */
export function isValidHex(corners: Float64Array, leastAtCorners = 0): boolean {
  for (let c = 0; c < 8; c++) if (!(cornerJacobian(corners, c) > leastAtCorners)) return false;
  return isPositiveInside(corners);
}

function isPositiveInside(corners: Float64Array): boolean {
  const jacobians = gaussJacobians(corners);
  for (let point = 0; point < 8; point++) if (!(jacobians[point] > 0)) return false;
  return true;
}

/** By cell index: 1 where the cell is a box with its edges along +x, +y and +z, else 0. */
export function markBoxCells(grid: HexGrid): Uint8Array {
  const { nx, ny, x, y, z, cellRegion } = grid;
  const plane = nx * ny;
  const count = nodeCount(grid);
  // First, bit a says that the edge from the node along axis a is straight.
  const marks = new Uint8Array(count);
  for (let n = 0; n < count; n++) {
    const xn = x[n];
    const yn = y[n];
    const zn = z[n];
    let bits = 0;
    if (n + 1 < count && x[n + 1] > xn && y[n + 1] === yn && z[n + 1] === zn) bits |= 1;
    if (n + nx < count && y[n + nx] > yn && x[n + nx] === xn && z[n + nx] === zn) bits |= 2;
    if (n + plane < count && z[n + plane] > zn && x[n + plane] === xn && y[n + plane] === yn) {
      bits |= 4;
    }
    marks[n] = bits;
  }
  // A cell reads only its own mark and later ones, so the answer can replace them in order.
  for (let n = 0; n < count; n++) {
    const straight =
      cellRegion[n] !== 0 &&
      marks[n] === 7 &&
      (marks[n + nx] & marks[n + plane] & marks[n + nx + plane] & 1) !== 0 &&
      (marks[n + 1] & marks[n + plane] & marks[n + 1 + plane] & 2) !== 0 &&
      (marks[n + 1] & marks[n + nx] & marks[n + 1 + nx] & 4) !== 0;
    marks[n] = straight ? 1 : 0;
  }
  return marks;
}

export interface GridQuality {
  readonly distortedCells: number;
  readonly invertedCells: number;
  /** The least `hexQuality`, and the cell that has it. */
  readonly worst: number;
  readonly worstCell: number;
}

export function gridQuality(grid: HexGrid, isBox = markBoxCells(grid)): GridQuality {
  const corners = new Float64Array(24);
  const quality = { distortedCells: 0, invertedCells: 0, worst: 1, worstCell: 0 };
  for (let cell = 0; cell < isBox.length; cell++) {
    if (isBox[cell] || grid.cellRegion[cell] === 0) continue;
    quality.distortedCells++;
    const least = hexQuality(gatherCorners(grid, cell, corners));
    const valid = least > 0 && isPositiveInside(corners);
    if (!valid) quality.invertedCells++;
    const value = valid || least < 0 ? least : 0;
    if (value < quality.worst) [quality.worst, quality.worstCell] = [value, cell];
  }
  return quality;
}
