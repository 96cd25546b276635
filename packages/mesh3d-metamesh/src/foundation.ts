import {
  addScaled,
  AXES,
  boxGrid,
  nodeIndices,
  type GridShape,
  type HexGrid,
  type Vector3,
} from '@fieldline/mesh';
import type { Zone } from './model.ts';

/** The grid of boxes that meshing starts from, and the grid that it becomes. */
export interface Foundation {
  /** The node positions along x, y and z before any fitting. */
  readonly axes: readonly Float64Array[];
  readonly grid: HexGrid;
  /** By cell, the number of the part that fills it; 0 for none. */
  readonly cellPart: Uint16Array;
}

export function foundationShape(zones: readonly (readonly Zone[])[]): GridShape {
  const [nx, ny, nz] = zones.map((axis) => axis.reduce((sum, { cells }) => sum + cells, 1));
  return { nx, ny, nz };
}

export function axisPositions(zones: readonly Zone[]): Float64Array {
  const positions = [zones[0].from];
  for (const { from, to, cells } of zones) {
    for (let i = 1; i < cells; i++) positions.push(from + ((to - from) * i) / cells);
    positions.push(to);
  }
  return Float64Array.from(positions);
}

export function layFoundation(axes: readonly Float64Array[]): Foundation {
  const grid = boxGrid(axes);
  return { axes, grid, cellPart: new Uint16Array(grid.x.length) };
}

/** Where a node stood before fitting. */
export function homeOf({ axes, grid }: Foundation, node: number): Vector3 {
  const [i, j, k] = nodeIndices(grid, node);
  return [axes[0][i], axes[1][j], axes[2][k]];
}

/** The sides of a cell before fitting. */
export function cellSize({ axes, grid }: Foundation, cell: number): Vector3 {
  const [i, j, k] = nodeIndices(grid, cell);
  return [axes[0][i + 1] - axes[0][i], axes[1][j + 1] - axes[1][j], axes[2][k + 1] - axes[2][k]];
}

export function cellCentre(foundation: Foundation, cell: number): Vector3 {
  return addScaled(homeOf(foundation, cell), 1 / 2, cellSize(foundation, cell));
}

/** The mean size of the cells on either side of a node, along each axis. */
export function spacingAt({ axes, grid }: Foundation, node: number): Vector3 {
  const at = nodeIndices(grid, node);
  return AXES.map((a) => {
    const low = Math.max(at[a] - 1, 0);
    const high = Math.min(at[a] + 1, axes[a].length - 1);
    return (axes[a][high] - axes[a][low]) / (high - low);
  }) as Vector3;
}

/** Bit a is set if the node is on a face of the solution volume that is normal to axis a. */
export function wallBits({ grid }: Foundation, node: number): number {
  const [i, j, k] = nodeIndices(grid, node);
  const onWall = (index: number, count: number): number =>
    Number(index === 0 || index === count - 1);
  return onWall(i, grid.nx) | (onWall(j, grid.ny) << 1) | (onWall(k, grid.nz) << 2);
}

export function moveNode({ x, y, z }: HexGrid, node: number, to: Readonly<Vector3>): void {
  x[node] = to[0];
  y[node] = to[1];
  z[node] = to[2];
}

/** The number of `values`, which rise, that are below `limit`. */
export function countBelow(values: ArrayLike<number>, limit: number): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (values[middle] < limit) low = middle + 1;
    else high = middle;
  }
  return low;
}
