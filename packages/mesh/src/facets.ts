import { AXES, strides, type Axis, type HexGrid } from './hex-grid.ts';
import { GAUSS_PAIR } from './hexahedron.ts';

/** The four nodes of the face normal to `axis` whose lowest node is `node`; the last is opposite. */
export function facetNodes(grid: HexGrid, node: number, axis: Axis): number[] {
  const steps = strides(grid);
  const u = steps[(axis + 1) % 3];
  const v = steps[(axis + 2) % 3];
  return [node, node + u, node + v, node + u + v];
}

/** The area of the bilinear patch through `facetNodes`, by the 2 × 2 Gauss rule. */
export function facetArea({ nx, ny, x, y, z }: HexGrid, a: number, axis: Axis): number {
  const b = a + (axis === 0 ? nx : axis === 1 ? nx * ny : 1);
  const c = a + (axis === 0 ? nx * ny : axis === 1 ? 1 : nx);
  const d = b + c - a;
  let sum = 0;
  for (let point = 0; point < 4; point++) {
    const u = GAUSS_PAIR[point & 1];
    const v = GAUSS_PAIR[point >> 1];
    const px = (1 - v) * (x[b] - x[a]) + v * (x[d] - x[c]);
    const py = (1 - v) * (y[b] - y[a]) + v * (y[d] - y[c]);
    const pz = (1 - v) * (z[b] - z[a]) + v * (z[d] - z[c]);
    const qx = (1 - u) * (x[c] - x[a]) + u * (x[d] - x[b]);
    const qy = (1 - u) * (y[c] - y[a]) + u * (y[d] - y[b]);
    const qz = (1 - u) * (z[c] - z[a]) + u * (z[d] - z[b]);
    sum += Math.sqrt(
      (py * qz - pz * qy) ** 2 + (pz * qx - px * qz) ** 2 + (px * qy - py * qx) ** 2,
    );
  }
  return sum / 4;
}

/**
 * Visits each face between two cells of different label, where 0 labels a node with no cell.
 * The face's lowest node has the index of the `upper` cell.
 */
export function forEachInterface(
  grid: HexGrid,
  labels: Uint16Array,
  visit: (lower: number, upper: number, axis: Axis) => void,
): void {
  for (const axis of AXES) {
    const step = strides(grid)[axis];
    for (let upper = step; upper < labels.length; upper++) {
      const above = labels[upper];
      const below = labels[upper - step];
      if (above !== below && above !== 0 && below !== 0) visit(upper - step, upper, axis);
    }
  }
}

/** Visits the nodes of one of the six faces of the grid. */
export function forEachWallNode(
  grid: HexGrid,
  axis: Axis,
  side: 'lower' | 'upper',
  visit: (node: number) => void,
): void {
  const steps = strides(grid);
  const counts = [grid.nx, grid.ny, grid.nz];
  const [u, v] = AXES.filter((other) => other !== axis);
  const origin = side === 'upper' ? (counts[axis] - 1) * steps[axis] : 0;
  for (let b = 0; b < counts[v]; b++) {
    for (let a = 0; a < counts[u]; a++) visit(origin + a * steps[u] + b * steps[v]);
  }
}
