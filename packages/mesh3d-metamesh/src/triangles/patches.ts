import {
  areaVector,
  dot,
  groupsOf,
  norm,
  pointAt,
  triangleOf,
  type TriangleMesh,
} from '@fieldline/mesh';

/** Triangles that meet at less than about 25° approximate one smooth face. */
const SMOOTH_COSINE = 0.9;
/** A triangle lower than this share of its length has no normal worth the name. */
const SLIVER = 1e-6;

export interface Patches {
  /** By triangle: the least triangle of its smooth patch, or −1 for a sliver. */
  readonly patch: Int32Array;
  readonly normals: Float64Array;
}

export function findPatches(mesh: TriangleMesh, rings: Int32Array): Patches {
  const { points, triangles } = mesh;
  const count = triangles.length / 3;
  const normals = new Float64Array(3 * count);
  const isSliver = new Uint8Array(count);
  for (let triangle = 0; triangle < count; triangle++) {
    const area = areaVector(mesh, triangle);
    const size = norm(area);
    let spread = 0;
    for (let axis = 0; axis < 3; axis++) {
      const first = points[3 * triangles[3 * triangle] + axis];
      spread += (points[3 * triangles[3 * triangle + 1] + axis] - first) ** 2;
      spread += (points[3 * triangles[3 * triangle + 2] + axis] - first) ** 2;
      normals[3 * triangle + axis] = area[axis] / size;
    }
    if (!(size > SLIVER * spread)) isSliver[triangle] = 1;
  }
  const groups = groupsOf(count, (join) => {
    for (let edge = 0; edge < rings.length; edge++) {
      const [a, b] = [triangleOf(edge), triangleOf(rings[edge])];
      if (b <= a || isSliver[a] || isSliver[b]) continue;
      if (dot(pointAt(normals, a), pointAt(normals, b)) > SMOOTH_COSINE) join(a, b);
    }
  });
  return { patch: groups.map((group, triangle) => (isSliver[triangle] ? -1 : group)), normals };
}
