// Which nodes of a mesh of simplices are on its outside, and which between regions.
import {
  areaVector,
  incidenceOf,
  meshDimension,
  nextEdge,
  outerTriangles,
  triangleOf,
  twinSides,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import { simplicesOf } from './edit/cells.ts';
import { nodeCountOf } from './edit/nodes.ts';

export interface OuterSide {
  readonly nodes: Int32Array;
  readonly normal: Vector3;
}

/** Each outer face, or each outer edge of triangles in the x-y plane, with the way that it faces. */
export function outerSides(mesh: Mesh): OuterSide[] {
  const { points } = mesh;
  const { nodes } = simplicesOf(mesh, meshDimension(mesh));
  if (meshDimension(mesh) === 3) {
    const surface = outerTriangles({ points, tetrahedra: nodes });
    return Array.from({ length: surface.triangles.length / 3 }, (_, face) => ({
      nodes: surface.triangles.subarray(3 * face, 3 * face + 3),
      normal: areaVector(surface, face),
    }));
  }
  const twins = twinSides(nodes, 3, incidenceOf(nodeCountOf(mesh), nodes));
  return [...twins.keys()]
    .filter((side) => twins[side] < 0)
    .map((side) => {
      const [a, b] = [nodes[side], nodes[nextEdge(side)]];
      const turn = Math.sign(areaVector({ points, triangles: nodes }, triangleOf(side))[2]);
      const [dx, dy] = [0, 1].map((axis) => turn * (points[3 * b + axis] - points[3 * a + axis]));
      return { nodes: Int32Array.of(a, b), normal: [dy, -dx, 0] };
    });
}

/** By node: the lowest region of its cells; and, for those that have several, all of them. */
export function regionsAtNodes(mesh: Mesh): { lowest: Int32Array; shared: Map<number, number[]> } {
  const dimension = meshDimension(mesh);
  const { nodes, regions } = simplicesOf(mesh, dimension);
  const lowest = new Int32Array(nodeCountOf(mesh)).fill(-1);
  const shared = new Map<number, number[]>();
  for (let at = 0; at < nodes.length; at++) {
    const [node, region] = [nodes[at], regions[Math.floor(at / (dimension + 1))]];
    if (lowest[node] < 0) lowest[node] = region;
    if (lowest[node] === region) continue;
    const known = shared.get(node) ?? [lowest[node]];
    if (!known.includes(region))
      shared.set(
        node,
        [...known, region].sort((a, b) => a - b),
      );
    lowest[node] = Math.min(lowest[node], region);
  }
  return { lowest: lowest.map((region) => Math.max(region, 0)), shared };
}
