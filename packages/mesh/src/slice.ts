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

/** The line in which a plane cuts one face of a cell. */
export interface CutSide {
  readonly ends: readonly [Crossing, Crossing];
  /** The region of the cell beyond the face; 0 outside the grid. */
  readonly beyond: number;
}

/** The polygon in which a plane cuts a cell, as its sides in no particular order. */
export interface CutCell {
  readonly cell: number;
  readonly sides: readonly CutSide[];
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
        .map((first): CutSide => ({ ends: [crossings[first], crossings[first + 1]], beyond }));
    });
    cut.push({ cell, sides });
  }
  return cut;
}

function crossRing(nodes: readonly number[], heights: Float64Array, height: number): Crossing[] {
  return nodes.flatMap((from, at) => {
    const to = nodes[(at + 1) % 4];
    if (heights[from] > height === heights[to] > height) return [];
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
