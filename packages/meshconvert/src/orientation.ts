// Finds cells that are inside out, and turns them.
import {
  blockRanges,
  cellMeasures,
  incidenceOf,
  isFlat,
  meshDimension,
  mirrorOrder,
  pointAt,
  shapeOf,
  type Mesh,
} from '@fieldline/mesh';
import { briefPoint, counted, type Warn } from '@fieldline/script';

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
  const clashes = dimension === 2 && !isFlat(mesh) ? clashingEdges(mesh) : 0;
  if (clashes > 0)
    warn(
      `the surface has mixed orientation: its faces disagree across ${counted(clashes, 'edge')}`,
    );
}

/** The edges between two faces, and no more, that both run along the same way. */
function clashingEdges({ points, blocks }: Mesh): number {
  const [from, to]: number[][] = [[], []];
  for (const { type, nodes, width } of blockRanges(blocks)) {
    const { dimension, edges } = shapeOf(type);
    for (let start = 0; dimension === 2 && start < nodes.length; start += width) {
      for (const [a, b] of edges) {
        from.push(nodes[start + a]);
        to.push(nodes[start + b]);
      }
    }
  }
  const lower = Int32Array.from(from, (node, edge) => Math.min(node, to[edge]));
  const { starts, places } = incidenceOf(points.length / 3, lower);
  let clashes = 0;
  for (let node = 0; node + 1 < starts.length; node++) {
    const far = (edge: number): number => from[edge] + to[edge] - node;
    const edges = places.subarray(starts[node], starts[node + 1]).sort((a, b) => far(a) - far(b));
    edges.forEach((edge, at) => {
      const same = (other: number): boolean => far(edges[other]) === far(edge);
      if (same(at + 1) && !same(at + 2) && !same(at - 1) && from[edge] === from[edges[at + 1]])
        clashes++;
    });
  }
  return clashes;
}
