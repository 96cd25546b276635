// From the working mesh to the models that the files hold.
import {
  bandwidth,
  indicesWhere,
  newMesh,
  pickRows,
  planePoints,
  reverseCuthillMcKee,
  type CellBlock,
  type Mesh,
  type TriangleGrid,
} from '@fieldline/mesh';
import type { Labels } from './labels.ts';
import { sideBetween, type PlaneMesh } from './plane-mesh.ts';
import type { StructuredMesh } from './structured/engine.ts';

export function gridOf(
  { mesh: { x, y }, kMax, lMax, numbers }: StructuredMesh,
  labels: Labels,
): TriangleGrid {
  const triangleRegion = new Uint16Array(2 * x.length);
  numbers.forEach((number, cell) => (triangleRegion[number] = labels.cellRegion[cell]));
  return { kMax, lMax, x, y, nodeRegion: Uint16Array.from(labels.nodeRegion), triangleRegion };
}

/** The nodes come in reverse Cuthill-McKee order. Open regions become regions of lines and of vertices. */
export function unstructuredOf(
  plane: PlaneMesh,
  labels: Labels,
): { mesh: Mesh; bandwidths: number[] } {
  const { width } = plane;
  const kept = indicesWhere(labels.cellRegion.length, (cell) => labels.cellRegion[cell] > 0);
  const cells = pickRows(plane.cells, width, kept);
  const order = reverseCuthillMcKee(plane.x.length, cells, width);
  const numbers = new Int32Array(plane.x.length).fill(-1);
  order.forEach((node, number) => (numbers[node] = number));
  const isSide = (a: number, b: number): boolean =>
    labels.cellRegion[Math.floor(sideBetween(plane, a, b) / width)] > 0;
  // An edge on the rim runs with the mesh on its left.
  const lines = [...labels.edges].flatMap(([region, ends]) =>
    ends.flatMap((a, at) => {
      const b = ends[at + 1];
      if (at & 1 || !(isSide(a, b) || isSide(b, a))) return [];
      return [{ region, nodes: isSide(a, b) ? [a, b] : [b, a] }];
    }),
  );
  const vertices = [...labels.points].flatMap(([region, nodes]) =>
    nodes.filter((node) => numbers[node] >= 0).map((node) => ({ region, nodes: [node] })),
  );
  const blocks: CellBlock[] = [
    { type: width === 3 ? 'triangle' : 'quad', nodes: cells.map((node) => numbers[node]) },
    {
      type: 'line',
      nodes: Int32Array.from(
        lines.flatMap(({ nodes }) => nodes),
        (node) => numbers[node],
      ),
    },
    { type: 'vertex', nodes: Int32Array.from(vertices, ({ nodes }) => numbers[nodes[0]]) },
  ];
  const cellRegion = new Int32Array(kept.length + lines.length + vertices.length);
  cellRegion.set(pickRows(labels.cellRegion, 1, kept));
  cellRegion.set(
    [...lines, ...vertices].map(({ region }) => region),
    kept.length,
  );
  const points = planePoints(pickRows(plane.x, 1, order), pickRows(plane.y, 1, order));
  const regionNames = new Map([...labels.names].filter(([, name]) => name));
  const mesh = newMesh(
    points,
    blocks.filter(({ nodes }) => nodes.length > 0),
    { cellRegion, nodeRegion: pickRows(labels.nodeRegion, 1, order), regionNames },
  );
  return { mesh, bandwidths: [cells, blocks[0].nodes].map((nodes) => bandwidth(nodes, width)) };
}
