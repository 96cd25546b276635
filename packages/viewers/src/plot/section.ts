// A slice as flat geometry: what the picture shows, before any pixels.
import {
  coordinates,
  sliceGrid,
  valueAtCrossing,
  type Axis,
  type Crossing,
  type GridResult,
  type Quantity,
} from '@fieldline/mesh';
import type { Vertex } from './raster.ts';

/** Horizontal and vertical positions in mesh units, each end with the quantity's value. */
export type Side = readonly [Vertex, Vertex];

export interface Section {
  /** For each solved element that the plane cuts, the sides of its polygon. */
  readonly polygons: readonly (readonly Side[])[];
  /** The sides that lie between two regions. */
  readonly outlines: readonly Side[];
}

/** The horizontal and the vertical axis of a plane. z is always upward. */
export function planeAxes(normal: Axis): readonly [Axis, Axis] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];
}

export function cutSection(
  result: GridResult,
  quantity: Quantity,
  normal: Axis,
  level: number,
): Section {
  const { grid, unitsPerMetre = 1 } = result;
  const [across, up] = planeAxes(normal).map((axis) => coordinates(grid)[axis]);
  const polygons: Side[][] = [];
  const outlines: Side[] = [];
  for (const { cell, corners, beyond } of sliceGrid(grid, normal, level / unitsPerMetre)) {
    if (!result.isSolved(cell)) continue;
    const vertex = (crossing: Crossing): Vertex => [
      unitsPerMetre * valueAtCrossing(crossing, (node) => across[node]),
      unitsPerMetre * valueAtCrossing(crossing, (node) => up[node]),
      quantity.valueIn(cell, (valueAt) => valueAtCrossing(crossing, valueAt)),
    ];
    const vertices = corners.map(vertex);
    const polygon = vertices.map((start, at): Side => [
      start,
      vertices[(at + 1) % vertices.length],
    ]);
    polygons.push(polygon);
    beyond.forEach((region, at) => {
      if (region !== 0 && region !== grid.cellRegion[cell]) outlines.push(polygon[at]);
    });
  }
  return { polygons, outlines };
}
