// Triangles and tetrahedra in space. Points are stored as x, y, z of each in turn.
import { boundaryOf } from './boundary.ts';
import type { Vector3 } from './hex-grid.ts';
import { newMesh } from './unstructured.ts';
import { cross, dot, subtract } from './vector.ts';

export interface TriangleMesh {
  readonly points: Float64Array;
  /** Three points each, anticlockwise seen from outside. */
  readonly triangles: Int32Array;
}

export interface TetrahedronMesh {
  readonly points: Float64Array;
  /** Four points each; the first three run anticlockwise seen from the fourth. */
  readonly tetrahedra: Int32Array;
}

export function pointAt(points: ArrayLike<number>, point: number): Vector3 {
  return [points[3 * point], points[3 * point + 1], points[3 * point + 2]];
}

/** The outward normal of a triangle, as long as twice its area. */
export function areaVector({ points, triangles }: TriangleMesh, triangle: number): Vector3 {
  const a = pointAt(points, triangles[3 * triangle]);
  const b = pointAt(points, triangles[3 * triangle + 1]);
  const c = pointAt(points, triangles[3 * triangle + 2]);
  return cross(subtract(b, a), subtract(c, a));
}

/** The area of a closed surface, and the signed volume and the centroid of what it encloses. */
export function enclosure(mesh: TriangleMesh): { area: number; volume: number; centroid: Vector3 } {
  const { points, triangles } = mesh;
  const apex = pointAt(points, triangles[0]);
  const moment: Vector3 = [0, 0, 0];
  let area = 0;
  let volume = 0;
  for (let at = 0; at < triangles.length; at += 3) {
    const normal = areaVector(mesh, at / 3);
    const cone = dot(normal, subtract(pointAt(points, triangles[at]), apex)) / 6;
    area += Math.sqrt(dot(normal, normal)) / 2;
    volume += cone;
    for (let axis = 0; axis < 3; axis++) {
      for (let corner = at; corner < at + 3; corner++) {
        moment[axis] += (cone * (points[3 * triangles[corner] + axis] - apex[axis])) / 4;
      }
    }
  }
  return { area, volume, centroid: apex.map((start, a) => start + moment[a] / volume) as Vector3 };
}

/** Six times the signed volume of a tetrahedron on four of `points`. */
export function sixVolumes(p: Float64Array, a: number, b: number, c: number, d: number): number {
  const x = p[3 * a];
  const y = p[3 * a + 1];
  const z = p[3 * a + 2];
  const cx = p[3 * c] - x;
  const cy = p[3 * c + 1] - y;
  const cz = p[3 * c + 2] - z;
  const dx = p[3 * d] - x;
  const dy = p[3 * d + 1] - y;
  const dz = p[3 * d + 2] - z;
  return (
    (p[3 * b] - x) * (cy * dz - cz * dy) +
    (p[3 * b + 1] - y) * (cz * dx - cx * dz) +
    (p[3 * b + 2] - z) * (cx * dy - cy * dx)
  );
}

export function tetrahedronVolume({ points, tetrahedra }: TetrahedronMesh, cell: number): number {
  const at = 4 * cell;
  return (
    sixVolumes(points, tetrahedra[at], tetrahedra[at + 1], tetrahedra[at + 2], tetrahedra[at + 3]) /
    6
  );
}

/** The faces that belong to only one tetrahedron. */
export function outerTriangles({ points, tetrahedra }: TetrahedronMesh): TriangleMesh {
  const [outer] = boundaryOf(newMesh(points, [{ type: 'tetra', nodes: tetrahedra }])).blocks;
  return { points, triangles: outer?.nodes ?? new Int32Array() };
}
