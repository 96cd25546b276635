import { blockRanges, pointAt, type CellType, type Mesh } from '@fieldline/mesh';
import { numbersFrom, withCells } from './cells.ts';
import { nodeCountOf, pickNodes } from './nodes.ts';

const SWEPT: Partial<Record<CellType, CellType>> = {
  vertex: 'line',
  line: 'quad',
  triangle: 'prism',
  quad: 'hexahedron',
};

/** Sweeps a mesh of linear cells, none of them solid, along z. Its ends become two groups of nodes. */
export function extrude(mesh: Mesh, height: number, layers: number): Mesh {
  const count = nodeCountOf(mesh);
  const offspring = blockRanges(mesh.blocks).map(({ type, nodes, first, width, count: cells }) => {
    const swept = new Int32Array(2 * nodes.length * layers);
    for (let cell = 0; cell < cells; cell++) {
      const base = nodes.slice(width * cell, width * (cell + 1));
      if (width > 2 && turnOf(mesh.points, base) * height < 0) base.reverse();
      const top = width === 2 ? base.toReversed() : base;
      for (let layer = 0; layer < layers; layer++) {
        const start = 2 * width * (cell + cells * layer);
        for (let at = 0; at < width; at++) {
          swept[start + at] = base[at] + count * layer;
          swept[start + width + at] = top[at] + count * (layer + 1);
        }
      }
    }
    const parents = new Int32Array(cells * layers).map((_, at) => first + (at % cells));
    return { type: SWEPT[type] as CellType, nodes: swept, parents };
  });
  const sources = new Int32Array(count * (layers + 1)).map((_, node) => node % count);
  const solid = pickNodes(withCells(mesh, offspring), sources);
  for (let node = count; node < sources.length; node++)
    solid.points[3 * node + 2] += (height * Math.floor(node / count)) / layers;
  const ends = [
    { name: 'firstLayer', members: numbersFrom(0, count) },
    { name: 'lastLayer', members: numbersFrom(count * layers, count) },
  ].filter(({ name }) => solid.nodeGroups.every((group) => group.name !== name));
  return { ...solid, nodeGroups: [...solid.nodeGroups, ...ends] };
}

/** Positive if a triangle or a quadrilateral runs anticlockwise, seen from above. */
function turnOf(points: Float64Array, nodes: Int32Array): number {
  const [a, b, c, d] = [0, 1, 2, 3].map((at) => pointAt(points, nodes[at % nodes.length]));
  return (c[0] - a[0]) * (d[1] - b[1]) - (c[1] - a[1]) * (d[0] - b[0]);
}
