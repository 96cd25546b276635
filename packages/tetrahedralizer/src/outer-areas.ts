import { dot, pointAt, subtract, unit, type Mesh, type Vector3 } from '@fieldline/mesh';
import { measureOf } from './geometry/simplex.ts';
import type { OuterSide } from './node-kinds.ts';

/** By node, as x, y and z: the outward area of the part of the boundary that its Voronoi volume has. */
export function outerAreas({ points }: Mesh, sides: readonly OuterSide[]): Float64Array {
  const areas = new Float64Array(points.length);
  for (const { nodes, normal } of sides) {
    const way = unit(normal);
    sharesOf(Array.from(nodes, (node) => pointAt(points, node))).forEach((share, at) => {
      for (let axis = 0; axis < 3; axis++) areas[3 * nodes[at] + axis] += share * way[axis];
    });
  }
  return areas;
}

/** An edge is halved. Corner a of a triangle has (|ab|² cot c + |ac|² cot b) / 8, which may be negative. */
function sharesOf(corners: readonly Vector3[]): number[] {
  const measure = measureOf(corners);
  if (corners.length === 2) return [measure / 2, measure / 2];
  const opposite = corners.map((corner, at) => {
    const [u, v] = corners.toSpliced(at, 1).map((other) => subtract(other, corner));
    const side = subtract(u, v);
    return (dot(side, side) * dot(u, v)) / (16 * measure);
  });
  return opposite.map((_, at) => opposite[(at + 1) % 3] + opposite[(at + 2) % 3]);
}
