export type Vector3 = [number, number, number];

/** 0, 1, 2 for x, y, z. */
export type Axis = 0 | 1 | 2;
export const AXES: readonly Axis[] = [0, 1, 2];
export const AXIS_NAMES = ['x', 'y', 'z'] as const;

/** Region numbers run from 1 to this; 0 means none. */
export const MAX_REGION = 65535;

/** The numbers of nodes along the three axes of a structured grid. */
export interface GridShape {
  readonly nx: number;
  readonly ny: number;
  readonly nz: number;
}

/**
 * A structured mesh of hexahedra. Node (i, j, k) is at i + nx * (j + ny * k) in every array.
 * A cell has the index of its lowest corner, so the nodes of the three upper faces have no cell.
 */
export interface HexGrid extends GridShape {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly z: Float64Array;
  readonly nodeRegion: Uint16Array;
  /** 0 where the node has no cell. */
  readonly cellRegion: Uint16Array;
  /** Region n is at n − 1; empty where a region has no name. */
  readonly regionNames: string[];
}

export interface Bounds {
  readonly min: Readonly<Vector3>;
  readonly max: Readonly<Vector3>;
}

export function allocateGrid({ nx, ny, nz }: GridShape): HexGrid {
  const count = nx * ny * nz;
  return {
    nx,
    ny,
    nz,
    x: new Float64Array(count),
    y: new Float64Array(count),
    z: new Float64Array(count),
    nodeRegion: new Uint16Array(count),
    cellRegion: new Uint16Array(count),
    regionNames: [],
  };
}

/** A grid of boxes with the given node positions along each axis, and no regions yet. */
export function boxGrid([xs, ys, zs]: readonly ArrayLike<number>[]): HexGrid {
  const grid = allocateGrid({ nx: xs.length, ny: ys.length, nz: zs.length });
  const { nx, ny, nz } = grid;
  for (let k = 0, row = 0; k < nz; k++) {
    for (let j = 0; j < ny; j++, row += nx) {
      grid.x.set(xs, row);
      grid.y.fill(ys[j], row, row + nx);
      grid.z.fill(zs[k], row, row + nx);
    }
  }
  return grid;
}

export function nodeCount({ nx, ny, nz }: GridShape): number {
  return nx * ny * nz;
}

export function cellCount({ nx, ny, nz }: GridShape): number {
  return (nx - 1) * (ny - 1) * (nz - 1);
}

/** The step in node index along each axis. */
export function strides({ nx, ny }: GridShape): Vector3 {
  return [1, nx, nx * ny];
}

export function nodeIndices({ nx, ny }: GridShape, node: number): Vector3 {
  return [node % nx, Math.floor(node / nx) % ny, Math.floor(node / (nx * ny))];
}

export function nodePosition({ x, y, z }: HexGrid, node: number): Vector3 {
  return [x[node], y[node], z[node]];
}

export function coordinates({ x, y, z }: HexGrid): readonly Float64Array[] {
  return [x, y, z];
}

/** Added to a cell's index, these give its nodes. Bits 0, 1, 2 of a corner step along x, y, z. */
export function cornerOffsets({ nx, ny }: GridShape): Int32Array {
  return Int32Array.from({ length: 8 }, (_, c) => (c & 1) + nx * (((c >> 1) & 1) + ny * (c >> 2)));
}

/** Copies the corners of a cell to `corners`, as x, y, z of corner 0, then of corner 1... */
export function gatherCorners(grid: HexGrid, cell: number, corners: Float64Array): Float64Array {
  const { nx, ny, x, y, z } = grid;
  for (let c = 0; c < 8; c++) {
    const node = cell + (c & 1) + nx * (((c >> 1) & 1) + ny * (c >> 2));
    corners[3 * c] = x[node];
    corners[3 * c + 1] = y[node];
    corners[3 * c + 2] = z[node];
  }
  return corners;
}

/** The cells that touch a node. */
export function cellsAround(grid: HexGrid, node: number): number[] {
  const { nx, ny, cellRegion } = grid;
  const cells: number[] = [];
  for (let c = 0; c < 8; c++) {
    // A step off a lower face wraps round to an upper face, where there is no cell.
    const cell = node - (c & 1) - nx * (((c >> 1) & 1) + ny * (c >> 2));
    if (cell >= 0 && cellRegion[cell] !== 0) cells.push(cell);
  }
  return cells;
}

/** The box that the grid fills. Its two extreme corners are never moved by fitting. */
export function gridBounds(grid: HexGrid): Bounds {
  return { min: nodePosition(grid, 0), max: nodePosition(grid, nodeCount(grid) - 1) };
}

/** Divides every coordinate by `divisor`. */
export function rescaleGrid(grid: HexGrid, divisor: number): void {
  if (divisor === 1) return;
  for (const values of coordinates(grid)) {
    for (let node = 0; node < values.length; node++) values[node] /= divisor;
  }
}

/** `region 2 (Sleeve)`, for messages. */
export function describeRegion(names: readonly string[], region: number): string {
  const name = names[region - 1];
  return name ? `region ${region} (${name})` : `region ${region}`;
}
