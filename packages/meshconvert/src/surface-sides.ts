// Whether the faces of a curved surface agree on which side is its front.
import {
  blockRanges,
  incidenceOf,
  isFlat,
  meshDimension,
  shapeOf,
  type Mesh,
} from '@fieldline/mesh';

/** An edge between two faces, and no more. They clash if both run along it the same way. */
export interface Joint {
  readonly faces: readonly [number, number];
  readonly isClash: boolean;
}

/** None, unless the mesh is a surface that is not flat. */
export function jointsOf(mesh: Mesh): Joint[] {
  if (meshDimension(mesh) !== 2 || isFlat(mesh)) return [];
  const [from, to, faces]: number[][] = [[], [], []];
  for (const { type, nodes, first, count, width } of blockRanges(mesh.blocks)) {
    const { dimension, edges } = shapeOf(type);
    for (let cell = 0; dimension === 2 && cell < count; cell++) {
      for (const [a, b] of edges) {
        from.push(nodes[width * cell + a]);
        to.push(nodes[width * cell + b]);
        faces.push(first + cell);
      }
    }
  }
  const lower = Int32Array.from(from, (node, edge) => Math.min(node, to[edge]));
  const { starts, places } = incidenceOf(mesh.points.length / 3, lower);
  const joints: Joint[] = [];
  for (let node = 0; node + 1 < starts.length; node++) {
    const far = (edge: number): number => from[edge] + to[edge] - node;
    const edges = places.subarray(starts[node], starts[node + 1]).sort((a, b) => far(a) - far(b));
    edges.forEach((edge, at) => {
      const same = (other: number): boolean => far(edges[other]) === far(edge);
      if (!same(at + 1) || same(at + 2) || same(at - 1)) return;
      const twin = edges[at + 1];
      joints.push({ faces: [faces[edge], faces[twin]], isClash: from[edge] === from[twin] });
    });
  }
  return joints;
}

/** In each connected piece, the faces that look the other way than most do. */
export function dissentingFaces(mesh: Mesh): number[] {
  const joints = jointsOf(mesh);
  if (!joints.some(({ isClash }) => isClash)) return [];
  const ends = Int32Array.from(joints.flatMap(({ faces }) => faces));
  const { starts, places } = incidenceOf(mesh.cellRegion.length, ends);
  // 1 with the first face of its piece, −1 against it, and 0 before it is reached.
  const sides = new Int8Array(mesh.cellRegion.length);
  return [...sides.keys()].flatMap((seed) => {
    if (sides[seed] !== 0) return [];
    sides[seed] = 1;
    const piece = [seed];
    for (const face of piece) {
      for (const place of places.subarray(starts[face], starts[face + 1])) {
        const other = ends[place ^ 1];
        if (sides[other] !== 0) continue;
        sides[other] = joints[place >> 1].isClash ? -sides[face] : sides[face];
        piece.push(other);
      }
    }
    const most = piece.reduce((sum, face) => sum + sides[face], 0) < 0 ? -1 : 1;
    return piece.filter((face) => sides[face] !== most);
  });
}
