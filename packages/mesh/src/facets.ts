import { AXES, nodePosition, strides, type Axis, type HexGrid } from './hex-grid.ts';
import { quadArea } from './hexahedron.ts';

/** The four nodes of the face normal to `axis` whose lowest node is `node`; the last is opposite. */
export function facetNodes(grid: HexGrid, node: number, axis: Axis): number[] {
  const steps = strides(grid);
  const u = steps[(axis + 1) % 3];
  const v = steps[(axis + 2) % 3];
  return [node, node + u, node + v, node + u + v];
}

export function facetArea(grid: HexGrid, node: number, axis: Axis): number {
  const [a, b, c, d] = facetNodes(grid, node, axis).map((corner) => nodePosition(grid, corner));
  return quadArea(a, b, c, d);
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
