// Finds cells that are inside out, and turns them.
import {
  blockRanges,
  cellMeasures,
  meshDimension,
  mirrorOrder,
  pointAt,
  shapeOf,
  type Mesh,
} from '@fieldline/mesh';
import { briefPoint, counted, type Warn } from '@fieldline/script';
import { dissentingFaces, jointsOf } from './surface-sides.ts';

export interface Survey {
  readonly dimension: number;
  /** The total volume, area or length of the cells of the highest dimension, each taken as positive. */
  readonly size: number;
  /** Solids that are inside out, or cells of a flat mesh that run clockwise. */
  readonly inverted: readonly number[];
  readonly collapsed: readonly number[];
}

export function survey(mesh: Mesh): Survey {
  const [dimension, measures] = [meshDimension(mesh), cellMeasures(mesh)];
  const [inverted, collapsed]: number[][] = [[], []];
  let size = 0;
  for (const { type, first, count } of blockRanges(mesh.blocks)) {
    if (dimension === 0 || shapeOf(type).dimension < dimension) continue;
    for (let cell = first; cell < first + count; cell++) {
      size += Math.abs(measures[cell]);
      if (measures[cell] <= 0) (measures[cell] < 0 ? inverted : collapsed).push(cell);
    }
  }
  return { dimension, size, inverted, collapsed };
}

/** What --orient turns. */
export function cellsToTurn(mesh: Mesh, { inverted }: Survey): readonly number[] {
  return inverted.length > 0 ? inverted : dissentingFaces(mesh);
}

export function turned(mesh: Mesh, cells: readonly number[]): Mesh {
  const blocks = blockRanges(mesh.blocks).map(({ type, nodes, first, count, width }) => {
    const [copy, order] = [nodes.slice(), mirrorOrder(type)];
    for (const cell of cells) {
      if (cell < first || cell >= first + count) continue;
      const start = width * (cell - first);
      order.forEach((from, to) => (copy[start + to] = nodes[start + from]));
    }
    return { type, nodes: copy };
  });
  return { ...mesh, blocks };
}

export function reportFaults(
  mesh: Mesh,
  { dimension, inverted, collapsed }: Survey,
  warn: Warn,
): void {
  const some = (cells: readonly number[]): string => {
    const [{ nodes, first, width }] = blockRanges(mesh.blocks).filter(
      (block) => cells[0] < block.first + block.count,
    );
    const corner = pointAt(mesh.points, nodes[width * (cells[0] - first)]);
    return `${counted(cells.length, 'cell')}, the first at ${briefPoint(corner)}`;
  };
  if (mesh.cellRegion.length === 0) warn('the file has nodes, but no cells');
  if (inverted.length > 0)
    warn(`${dimension === 3 ? 'inside out' : 'clockwise'}: ${some(inverted)}. --orient turns them`);
  if (collapsed.length > 0) warn(`of no size: ${some(collapsed)}`);
  const clashes = jointsOf(mesh).filter(({ isClash }) => isClash).length;
  if (clashes > 0)
    warn(
      `the surface has mixed orientation: its faces disagree across ${counted(clashes, 'edge')}. --orient turns them, unless it has only one side`,
    );
}
