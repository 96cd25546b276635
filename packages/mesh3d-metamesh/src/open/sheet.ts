// A sheet takes the nearer node of every element edge that passes through it, so no path along
// edges leads from one side to the other.
import {
  addScaled,
  AXES,
  blend,
  countBelow,
  dot,
  nodeIndices,
  nodePosition,
  strides,
  type Bounds,
  type Vector3,
} from '@fieldline/mesh';
import { spacingAt, wallBits, type Foundation } from '../foundation.ts';
import type { Point, Sheet } from '../shapes/shape.ts';
import { canReach, snapToWalls } from './walls.ts';

/** A node this near the sheet, in cells, is on it already. */
const TOUCHING = 1e-3;

/** An edge through the sheet, or a node on it. */
interface Crossing {
  /** The nearer node first. */
  readonly nodes: readonly number[];
  /** How far along the edge from that node, and where. */
  readonly share: number;
  readonly point: Point;
}

/** Adds the sheet's nodes to `targets`, which holds those of its rim. */
export function captureSheet(
  foundation: Foundation,
  sheet: Sheet,
  bounds: Bounds,
  targets: Map<number, Point>,
): void {
  // The shortest moves come first, and an edge needs only one of its nodes: the sheet stays one node thick.
  const crossings = findCrossings(foundation, sheet, bounds).sort((a, b) => a.share - b.share);
  for (const { nodes, point } of crossings) {
    if (nodes.some((node) => targets.has(node))) continue;
    const choices = nodes.flatMap((node) => {
      const foot = footOn(foundation, sheet, node);
      const to = [...(sheet.covers(foot) ? [foot] : []), snapToWalls(foundation, point)].find(
        (place) => canReach(foundation, nodeIndices(foundation.grid, node), place),
      );
      return to ? [{ node, to }] : [];
    });
    const choice =
      choices.find(({ node }) => !flattensCorner(foundation, node, targets)) ?? choices[0];
    if (choice) targets.set(choice.node, choice.to);
  }
}

/** Whether taking a node would put some corner of an element, and the ends of its three edges, on the sheet. */
function flattensCorner(
  { grid }: Foundation,
  node: number,
  targets: ReadonlyMap<number, Point>,
): boolean {
  const steps = strides(grid);
  const isTaken = (other: number): boolean => other === node || targets.has(other);
  return [0, ...steps, ...steps.map((step) => -step)]
    .map((offset) => node + offset)
    .some(
      (corner) =>
        isTaken(corner) && steps.every((step) => isTaken(corner - step) || isTaken(corner + step)),
    );
}

function findCrossings(foundation: Foundation, sheet: Sheet, bounds: Bounds): Crossing[] {
  const { grid, axes } = foundation;
  const steps = strides(grid);
  const crossings: Crossing[] = [];
  // Fitting may have moved a node by more than a cell.
  const from = AXES.map((a) => Math.max(countBelow(axes[a], bounds.min[a]) - 2, 0));
  const to = AXES.map((a) => Math.min(countBelow(axes[a], bounds.max[a]) + 2, axes[a].length - 1));
  for (let k = from[2]; k <= to[2]; k++) {
    for (let j = from[1]; j <= to[1]; j++) {
      for (let i = from[0]; i <= to[0]; i++) {
        const node = i + grid.nx * (j + grid.ny * k);
        const [here, spacing] = [nodePosition(grid, node), spacingAt(foundation, node)];
        const side = sheet.side(here);
        if (Math.abs(side) > 4 * Math.max(...spacing)) continue;
        if (Math.abs(side) <= TOUCHING * Math.min(...spacing))
          crossings.push({ nodes: [node], share: 0, point: here });
        for (const axis of AXES.filter((a) => [i, j, k][a] < to[a])) {
          const other = node + steps[axis];
          const there = nodePosition(grid, other);
          if (side < 0 === sheet.side(there) < 0) continue;
          const share = crossingShare(sheet, here, there);
          const nodes = share < 0.5 + 1e-9 ? [node, other] : [other, node];
          crossings.push({
            nodes,
            share: Math.min(share, 1 - share),
            point: blend(here, there, share),
          });
        }
      }
    }
  }
  return crossings.filter(({ point }) => sheet.covers(point));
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

/** The point of the sheet's surface that is the fewest cells from a node, within its walls; or NaN. */
function footOn(foundation: Foundation, sheet: Sheet, node: number): Point {
  const [spacing, walls] = [spacingAt(foundation, node), wallBits(foundation, node)];
  const start = nodePosition(foundation.grid, node);
  let foot = start;
  for (let iteration = 0; iteration < 12; iteration++) {
    const side = sheet.side(foot);
    if (Math.abs(side) < 1e-10 * Math.min(...spacing)) {
      if (AXES.every((a) => Math.abs(foot[a] - start[a]) <= spacing[a])) return foot;
      break;
    }
    const gradient = AXES.map((axis) => {
      const nudged: Vector3 = [...foot];
      nudged[axis] += 1e-4 * spacing[axis];
      return (sheet.side(nudged) - side) / (1e-4 * spacing[axis]);
    }) as Vector3;
    const way = gradient.map((slope, a) =>
      walls & (1 << a) ? 0 : slope * spacing[a] ** 2,
    ) as Vector3;
    foot = addScaled(foot, -side / dot(way, gradient), way);
  }
  return [NaN, NaN, NaN];
}
