import { clamp, countBelow, isRowAhead, seededRandom, type Point2 } from '@fieldline/mesh';
import { axisPositions } from '@fieldline/script';
import type { Frame } from '../geometry/frame.ts';
import type { Settings } from '../model.ts';

const GLASS_SEED = 5;

/** The grid of triangles before any node is moved to a boundary. */
export interface Foundation {
  readonly kMax: number;
  readonly lMax: number;
  readonly axes: readonly Float64Array[];
  readonly x: Float64Array;
  readonly y: Float64Array;
}

export function layFoundation(
  { zones }: Frame,
  { preSmooth, triType, disorder }: Settings,
): Foundation {
  const axes = zones.map((axis) => axisPositions(axis, preSmooth));
  const [xs, ys] = axes;
  const [kMax, lMax] = [xs.length, ys.length];
  const [x, y] = [new Float64Array(kMax * lMax), new Float64Array(kMax * lMax)];
  const random = seededRandom(GLASS_SEED);
  for (let l = 0, node = 0; l < lMax; l++) {
    for (let k = 0; k < kMax; k++, node++) {
      const isInner = k > 0 && k < kMax - 1;
      x[node] =
        xs[k] +
        (isInner && triType !== 'Right' ? (xs[isRowAhead(l) ? k + 1 : k - 1] - xs[k]) / 4 : 0);
      y[node] = ys[l];
      if (triType !== 'Glass' || !isInner || l === 0 || l === lMax - 1) continue;
      const [reach, angle] = [disorder * Math.sqrt(random()), 2 * Math.PI * random()];
      x[node] += reach * Math.cos(angle) * Math.min(xs[k + 1] - xs[k], xs[k] - xs[k - 1]);
      y[node] += reach * Math.sin(angle) * Math.min(ys[l + 1] - ys[l], ys[l] - ys[l - 1]);
    }
  }
  return { kMax, lMax, axes, x, y };
}

/** The column and row of the cell that holds a point. */
function cellAt({ axes }: Foundation, point: Point2): number[] {
  return axes.map((axis, a) => clamp(countBelow(axis, point[a]) - 1, 0, axis.length - 2));
}

export function cellSizeAt(foundation: Foundation, point: Point2): Point2 {
  const [k, l] = cellAt(foundation, point);
  const [xs, ys] = foundation.axes;
  return [xs[k + 1] - xs[k], ys[l + 1] - ys[l]];
}

/** The nodes within `reach` rows and columns of the cell at a point, leaving out those on the sides. */
export function innerNodesNear(foundation: Foundation, point: Point2, reach: number): number[] {
  const { kMax, lMax } = foundation;
  const [column, row] = cellAt(foundation, point);
  const nodes: number[] = [];
  for (let l = Math.max(1, row - reach); l <= Math.min(lMax - 2, row + 1 + reach); l++) {
    for (let k = Math.max(1, column - reach); k <= Math.min(kMax - 2, column + 1 + reach); k++)
      nodes.push(k + kMax * l);
  }
  return nodes;
}

/** The square of how many cells a node has to move to reach a point. */
export function squaredMove({ x, y }: Foundation, node: number, to: Point2, size: Point2): number {
  return ((to[0] - x[node]) / size[0]) ** 2 + ((to[1] - y[node]) / size[1]) ** 2;
}
