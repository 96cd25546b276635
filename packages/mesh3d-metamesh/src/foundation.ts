import { boxGrid, nodeIndices, type GridShape, type HexGrid, type Vector3 } from '@fieldline/mesh';
import type { Zone } from '@fieldline/script';

/** The grid of boxes that meshing starts from, and the grid that it becomes. */
export interface Foundation {
  /** The node positions along x, y and z before any fitting. */
  readonly axes: readonly Float64Array[];
  /** Along each axis, the mean size of the cells on either side of each node. */
  readonly spacings: readonly Float64Array[];
  readonly grid: HexGrid;
  /** By cell, the label of the body that fills it; 0 for none. */
  readonly cellBody: Uint16Array;
  /** By node: bit a is set on a border between regions, normal to axis a, that is not fitted. */
  readonly held: Uint8Array;
  /** By node: one of the values below. */
  readonly role: Uint8Array;
  /** For the nodes inside the rim of a flat open part, which may slide in it: its normal. */
  readonly sheetNormals: Map<number, Readonly<Vector3>>;
}

export const AT_HOME = 0;
/** Moved only to follow its neighbours. */
export const FOLLOWING = 1;
export const ON_SURFACE = 2;
export const ON_OPEN_PART = 3;

export function foundationShape(zones: readonly (readonly Zone[])[]): GridShape {
  const [nx, ny, nz] = zones.map((axis) => axis.reduce((sum, { cells }) => sum + cells, 1));
  return { nx, ny, nz };
}

export function layFoundation(axes: readonly Float64Array[]): Foundation {
  const grid = boxGrid(axes);
  const count = grid.x.length;
  const spacings = axes.map((axis) =>
    axis.map((_, at) => {
      const [low, high] = [Math.max(at - 1, 0), Math.min(at + 1, axis.length - 1)];
      return (axis[high] - axis[low]) / (high - low);
    }),
  );
  const [held, role] = [new Uint8Array(count), new Uint8Array(count)];
  return {
    axes,
    spacings,
    grid,
    cellBody: new Uint16Array(count),
    held,
    role,
    sheetNormals: new Map(),
  };
}

/** Where a node stood before fitting. */
export function homeOf({ axes, grid }: Foundation, node: number): Vector3 {
  const at = nodeIndices(grid, node);
  return [axes[0][at[0]], axes[1][at[1]], axes[2][at[2]]];
}

export function spacingAt({ spacings, grid }: Foundation, node: number): Vector3 {
  const at = nodeIndices(grid, node);
  return [spacings[0][at[0]], spacings[1][at[1]], spacings[2][at[2]]];
}

/** The sides of a cell before fitting. */
export function cellSize({ axes, grid }: Foundation, cell: number): Vector3 {
  const at = nodeIndices(grid, cell);
  return [
    axes[0][at[0] + 1] - axes[0][at[0]],
    axes[1][at[1] + 1] - axes[1][at[1]],
    axes[2][at[2] + 1] - axes[2][at[2]],
  ];
}

export function cellCentre({ axes, grid }: Foundation, cell: number): Vector3 {
  const at = nodeIndices(grid, cell);
  return [
    (axes[0][at[0]] + axes[0][at[0] + 1]) / 2,
    (axes[1][at[1]] + axes[1][at[1] + 1]) / 2,
    (axes[2][at[2]] + axes[2][at[2] + 1]) / 2,
  ];
}

/** Bit a is set if the node is on a face of the solution volume that is normal to axis a. */
export function wallBits({ grid }: Foundation, node: number): number {
  const at = nodeIndices(grid, node);
  return (
    (at[0] === 0 || at[0] === grid.nx - 1 ? 1 : 0) |
    (at[1] === 0 || at[1] === grid.ny - 1 ? 2 : 0) |
    (at[2] === 0 || at[2] === grid.nz - 1 ? 4 : 0)
  );
}

export function moveNode({ x, y, z }: HexGrid, node: number, to: Readonly<Vector3>): void {
  x[node] = to[0];
  y[node] = to[1];
  z[node] = to[2];
}

/** The nodes whose role is at least `least`, in order. */
export function nodesWithRole({ role }: Foundation, least: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < role.length; node++) if (role[node] >= least) nodes.push(node);
  return nodes;
}
