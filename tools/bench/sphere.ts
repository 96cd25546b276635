import { norm, scale, type TriangleMesh, type Vector3 } from '../../packages/mesh/src/index.ts';

/** An octahedron with each edge cut into `divisions`, blown up to a sphere: 8 × divisions² facets. */
export function triangulatedSphere(radius: number, divisions: number): TriangleMesh {
  const points: number[] = [];
  for (let octant = 0; octant < 8; octant++) {
    const [sx, sy, sz] = [1, 2, 4].map((bit) => (octant & bit ? -1 : 1));
    const add = (...corners: number[][]): void => {
      for (const [i, j] of sx * sy * sz > 0 ? corners : corners.toReversed()) {
        const way: Vector3 = [sx * i, sy * j, sz * (divisions - i - j)];
        points.push(...scale(way, radius / norm(way)));
      }
    };
    for (let i = 0; i < divisions; i++) {
      for (let j = 0; i + j < divisions; j++) {
        add([i, j], [i + 1, j], [i, j + 1]);
        if (i + j + 1 < divisions) add([i + 1, j], [i + 1, j + 1], [i, j + 1]);
      }
    }
  }
  return {
    points: Float64Array.from(points),
    triangles: new Int32Array(points.length / 3).map((_, at) => at),
  };
}
