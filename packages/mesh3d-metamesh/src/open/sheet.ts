// A sheet takes the nearer node of every element edge that passes through it, so no path along
// edges leads from one side to the other.
import {
  AXES,
  blend,
  distance,
  nodeIndices,
  nodePosition,
  strides,
  type Bounds,
} from '@fieldline/mesh';
import { countBelow, spacingAt, type Foundation } from '../foundation.ts';
import type { Point, Sheet } from '../shapes/shape.ts';
import { canReach, snapToWalls } from './walls.ts';

/** A node this near the sheet, in cells, is on it already. */
const TOUCHING = 1e-3;

/** Adds the sheet's nodes to `targets`, which holds those of its rim. */
export function captureSheet(
  foundation: Foundation,
  sheet: Sheet,
  bounds: Bounds,
  targets: Map<number, Point>,
): void {
  const { grid, axes } = foundation;
  const steps = strides(grid);
  const moves = new Map<number, { to: Point; length: number }>();
  const offer = (node: number, point: Point): boolean => {
    const to = snapToWalls(foundation, point);
    if (!canReach(foundation, nodeIndices(grid, node), to)) return false;
    const length = distance(to, nodePosition(grid, node));
    if (length < (moves.get(node)?.length ?? Infinity)) moves.set(node, { to, length });
    return true;
  };
  // Fitting may have moved a node by more than a cell.
  const from = AXES.map((a) => Math.max(countBelow(axes[a], bounds.min[a]) - 2, 0));
  const to = AXES.map((a) => Math.min(countBelow(axes[a], bounds.max[a]) + 2, axes[a].length - 1));
  for (let k = from[2]; k <= to[2]; k++) {
    for (let j = from[1]; j <= to[1]; j++) {
      for (let i = from[0]; i <= to[0]; i++) {
        const node = i + grid.nx * (j + grid.ny * k);
        const [here, spacing] = [nodePosition(grid, node), spacingAt(foundation, node)];
        const side = sheet.side(here);
        if (Math.abs(side) > 4 * Math.max(...spacing) || targets.has(node)) continue;
        if (Math.abs(side) <= TOUCHING * Math.min(...spacing) && sheet.covers(here))
          offer(node, here);
        for (const axis of AXES.filter((a) => [i, j, k][a] < to[a])) {
          const other = node + steps[axis];
          const there = nodePosition(grid, other);
          if (side < 0 === sheet.side(there) < 0 || targets.has(other)) continue;
          const share = crossingShare(sheet, here, there);
          const crossing = blend(here, there, share);
          const [nearer, further] = share < 0.5 + 1e-9 ? [node, other] : [other, node];
          if (sheet.covers(crossing) && !offer(nearer, crossing)) offer(further, crossing);
        }
      }
    }
  }
  for (const [node, move] of moves) targets.set(node, move.to);
}

function crossingShare(sheet: Sheet, from: Point, to: Point): number {
  const startsBelow = sheet.side(from) < 0;
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 44; halving++) {
    const middle = (low + high) / 2;
    if (sheet.side(blend(from, to, middle)) < 0 === startsBelow) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}
