import {
  AXES,
  coordinates,
  cornerOffsets,
  gridBounds,
  strides,
  type Axis,
  type HexGrid,
} from './hex-grid.ts';

/** Where a plane crosses a mesh edge: `fraction` of the way from node `from` to node `to`. */
export interface Crossing {
  readonly from: number;
  readonly to: number;
  readonly fraction: number;
}

/** A polygon in which a plane cuts a cell. A warped cell can be cut in more than one. */
export interface CutCell {
  readonly cell: number;
  /** In order round the polygon. */
  readonly corners: readonly Crossing[];
  /** By side, from each corner to the next: the region across it; 0 outside the grid. */
  readonly beyond: readonly number[];
}

/** The line in which a plane cuts one face of a cell. */
interface Side {
  readonly ends: readonly [Crossing, Crossing];
  readonly beyond: number;
}

/** The six faces of a cell: their corners in order round the face, and the way out through them. */
const FACES = AXES.flatMap((axis) =>
  [0, 1].map((side) => {
    const [base, u, v] = [side << axis, 1 << ((axis + 1) % 3), 1 << ((axis + 2) % 3)];
    return { ring: [base, base + u, base + u + v, base + v], axis, outward: 2 * side - 1 };
  }),
);

/**
 * Cuts the grid by the plane `normal` = `level`. A plane through a layer of nodes shows the cells
 * above it, or below it on the upper face of the grid.
 */
export function sliceGrid(grid: HexGrid, normal: Axis, level: number): CutCell[] {
  const heights = coordinates(grid)[normal];
  const { min, max } = gridBounds(grid);
  // The nudge keeps round-off from splitting one layer of nodes between the two sides.
  const nudge = 1e-9 * (max[normal] - min[normal]);
  const height = Math.min(level + nudge, max[normal] - nudge);
  const offsets = cornerOffsets(grid);
  const steps = strides(grid);
  const cut: CutCell[] = [];
  for (let cell = 0; cell < heights.length; cell++) {
    if (grid.cellRegion[cell] === 0) continue;
    let above = 0;
    for (let c = 0; c < 8; c++) if (heights[cell + offsets[c]] > height) above++;
    if (above === 0 || above === 8) continue;
    const sides = FACES.flatMap(({ ring, axis, outward }) => {
      const nodes = ring.map((corner) => cell + offsets[corner]);
      const crossings = crossRing(nodes, heights, height);
      const beyond = grid.cellRegion[cell + outward * steps[axis]] ?? 0;
      // A warped face can be crossed four times.
      return [0, 2]
        .filter((first) => first < crossings.length)
        .map((first): Side => ({ ends: [crossings[first], crossings[first + 1]], beyond }));
    });
    while (sides.length > 0) cut.push(takePolygon(cell, sides));
  }
  return cut;
}

/** Removes one closed chain from `sides`. Each crossed edge of a cell joins exactly two of them. */
function takePolygon(cell: number, sides: Side[]): CutCell {
  const corners: Crossing[] = [];
  const beyond: number[] = [];
  let [corner] = sides[0].ends;
  const isAtCorner = ({ from, to }: Crossing): boolean => from === corner.from && to === corner.to;
  for (let at = 0; at >= 0; at = sides.findIndex(({ ends }) => ends.some(isAtCorner))) {
    const [side] = sides.splice(at, 1);
    corners.push(corner);
    beyond.push(side.beyond);
    corner = side.ends[isAtCorner(side.ends[0]) ? 1 : 0];
  }
  return { cell, corners, beyond };
}

/** Each crossing runs from the node below the plane to the node above it. */
function crossRing(nodes: readonly number[], heights: Float64Array, height: number): Crossing[] {
  return nodes.flatMap((node, at) => {
    const next = nodes[(at + 1) % 4];
    if (heights[node] > height === heights[next] > height) return [];
    const [from, to] = heights[next] > height ? [node, next] : [next, node];
    return [{ from, to, fraction: (height - heights[from]) / (heights[to] - heights[from]) }];
  });
}

/** The value of a nodal field at a crossing. */
export function valueAtCrossing(
  { from, to, fraction }: Crossing,
  valueAt: (node: number) => number,
): number {
  const start = valueAt(from);
  return start + fraction * (valueAt(to) - start);
}
