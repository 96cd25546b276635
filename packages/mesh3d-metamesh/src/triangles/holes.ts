import {
  addScaled,
  boundsOfPoints,
  distance,
  groupsOf,
  nextEdge,
  pointAt,
  type TriangleMesh,
  type Vector3,
} from '@fieldline/mesh';
import { withTriangles } from './weld.ts';

export interface Hole {
  readonly edges: number;
  readonly centre: Vector3;
  readonly width: number;
}

/** Covers each rim of open edges with a fan from its centre. The holes come widest first. */
export function coverHoles(
  mesh: TriangleMesh,
  open: readonly number[],
): { mesh: TriangleMesh; holes: Hole[] } {
  const { points, triangles } = mesh;
  const groups = groupsOf(points.length / 3, (join) => {
    for (const edge of open) join(triangles[edge], triangles[nextEdge(edge)]);
  });
  const rims = new Map<number, number[]>();
  for (const edge of open) {
    const group = groups[triangles[edge]];
    if (!rims.get(group)?.push(edge)) rims.set(group, [edge]);
  }
  const fans: number[] = [];
  const holes = [...rims.values()].map((rim, index): Hole => {
    for (const edge of rim)
      fans.push(triangles[nextEdge(edge)], triangles[edge], points.length / 3 + index);
    const corners = rim.map((edge) => pointAt(points, triangles[edge]));
    const { min, max } = boundsOfPoints(corners.flat());
    const centre = corners.reduce(
      (sum, corner) => addScaled(sum, 1 / rim.length, corner),
      [0, 0, 0],
    );
    return { edges: rim.length, centre, width: distance(min, max) };
  });
  return {
    mesh: withTriangles(
      mesh,
      holes.flatMap(({ centre }) => centre),
      fans,
    ),
    holes: holes.sort((a, b) => b.width - a.width),
  };
}
