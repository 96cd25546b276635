import { facetArea, forEachInterface, forEachWallNode } from './facets.ts';
import { AXES, cornerOffsets, gatherCorners, strides, type HexGrid } from './hex-grid.ts';
import { GAUSS_SHAPES, hexVolume, jacobianAt } from './hexahedron.ts';

/** The highest region number on any cell or node. */
export function highestRegion({ cellRegion, nodeRegion }: HexGrid): number {
  let highest = 0;
  for (let node = 0; node < nodeRegion.length; node++) {
    if (cellRegion[node] > highest) highest = cellRegion[node];
    if (nodeRegion[node] > highest) highest = nodeRegion[node];
  }
  return highest;
}

/** How often each label from 0 to `highest` occurs. */
export function countLabels(labels: Uint16Array, highest: number): Float64Array {
  const counts = new Float64Array(highest + 1);
  for (let at = 0; at < labels.length; at++) counts[labels[at]]++;
  return counts;
}

function boxVolume({ nx, ny, x, y, z }: HexGrid, cell: number): number {
  return (x[cell + 1] - x[cell]) * (y[cell + nx] - y[cell]) * (z[cell + nx * ny] - z[cell]);
}

/** By region number. `isBox` comes from `markBoxCells`. */
export function regionVolumes(grid: HexGrid, isBox: Uint8Array): Float64Array {
  const volumes = new Float64Array(highestRegion(grid) + 1);
  const corners = new Float64Array(24);
  for (let cell = 0; cell < isBox.length; cell++) {
    const region = grid.cellRegion[cell];
    if (isBox[cell]) volumes[region] += boxVolume(grid, cell);
    else if (region !== 0) volumes[region] += hexVolume(gatherCorners(grid, cell, corners));
  }
  return volumes;
}

export interface RegionAreas {
  /** By region number: the area shared with other regions. */
  readonly shared: Float64Array;
  /** By region number: the area on the faces of the solution volume. */
  readonly onWalls: Float64Array;
}

export function regionAreas(grid: HexGrid): RegionAreas {
  const { cellRegion } = grid;
  const shared = new Float64Array(highestRegion(grid) + 1);
  const onWalls = new Float64Array(shared.length);
  forEachInterface(grid, cellRegion, (lower, upper, axis) => {
    const area = facetArea(grid, upper, axis);
    shared[cellRegion[lower]] += area;
    shared[cellRegion[upper]] += area;
  });
  for (const axis of AXES) {
    for (const side of ['lower', 'upper'] as const) {
      const inward = side === 'upper' ? strides(grid)[axis] : 0;
      forEachWallNode(grid, axis, side, (node) => {
        const region = cellRegion[node - inward];
        if (region !== 0) onWalls[region] += facetArea(grid, node, axis);
      });
    }
  }
  return { shared, onWalls };
}

export interface FieldStatistics {
  /** All by region number. A region with no cells has volume 0 and infinite limits. */
  readonly volume: Float64Array;
  readonly integral: Float64Array;
  readonly min: Float64Array;
  readonly max: Float64Array;
}

/** The exact integral and the limits of a nodal field over the cells of each region. */
export function fieldStatistics(
  grid: HexGrid,
  isBox: Uint8Array,
  field: Float64Array,
  highest: number,
): FieldStatistics {
  const { cellRegion } = grid;
  const volume = new Float64Array(highest + 1);
  const integral = new Float64Array(highest + 1);
  const min = new Float64Array(highest + 1).fill(Infinity);
  const max = new Float64Array(highest + 1).fill(-Infinity);
  const corners = new Float64Array(24);
  const values = new Float64Array(8);
  const steps = cornerOffsets(grid);
  for (let cell = 0; cell < isBox.length; cell++) {
    const region = cellRegion[cell];
    if (region === 0) continue;
    let sum = 0;
    let least = min[region];
    let most = max[region];
    for (let c = 0; c < 8; c++) {
      const value = field[cell + steps[c]];
      values[c] = value;
      sum += value;
      if (value < least) least = value;
      if (value > most) most = value;
    }
    min[region] = least;
    max[region] = most;
    if (isBox[cell]) {
      const size = boxVolume(grid, cell);
      volume[region] += size;
      integral[region] += (size * sum) / 8;
      continue;
    }
    gatherCorners(grid, cell, corners);
    for (const shape of GAUSS_SHAPES) {
      const weight = jacobianAt(corners, shape) / 8;
      volume[region] += weight;
      for (let c = 0; c < 8; c++) integral[region] += weight * shape.values[c] * values[c];
    }
  }
  return { volume, integral, min, max };
}
