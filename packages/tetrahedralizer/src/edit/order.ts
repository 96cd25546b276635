// Between linear and quadratic cells.
import {
  blockRanges,
  CELL_TYPES,
  nodesPerCell,
  shapeOf,
  type CellType,
  type Mesh,
} from '@fieldline/mesh';
import { NewNodes, nodeCountOf, withNodes, withoutUnusedNodes } from './nodes.ts';
import { PairTable } from './pair-table.ts';

const QUADRATIC: Partial<Record<CellType, CellType>> = {
  line: 'line3',
  triangle: 'triangle6',
  tetra: 'tetra10',
};

/** Puts a node at the middle of every edge of a mesh of simplices. */
export function promote(mesh: Mesh): Mesh {
  const added = new NewNodes(nodeCountOf(mesh));
  const pairs = new PairTable(added.first);
  const blocks = blockRanges(mesh.blocks).map(({ type, nodes, count, width }) => {
    const { edges } = shapeOf(type);
    const all = new Int32Array(count * (width + edges.length));
    for (let start = 0, filled = 0; start < nodes.length; start += width) {
      for (let at = start; at < start + width; at++) all[filled++] = nodes[at];
      for (const edge of edges) {
        const a = nodes[start + edge[0]];
        const b = nodes[start + edge[1]];
        const pair = pairs.numberOf(a, b);
        if (pair === added.count) added.add([a, b]);
        all[filled++] = added.first + pair;
      }
    }
    return { type: QUADRATIC[type] ?? type, nodes: all };
  });
  return withNodes({ ...mesh, blocks }, added);
}

export function isLinear({ blocks }: Mesh): boolean {
  return blocks.every(({ type }) => nodesPerCell(type) === shapeOf(type).corners);
}

/** Keeps only the corners of each cell. */
export function demote(mesh: Mesh): Mesh {
  const blocks = blockRanges(mesh.blocks).map(({ type, nodes, width }) => ({
    type: CELL_TYPES[type][0],
    nodes: nodes.filter((_, at) => at % width < shapeOf(type).corners),
  }));
  return withoutUnusedNodes({ ...mesh, blocks });
}
