import { distance, meshDimension, type Mesh, type Vector3 } from '@fieldline/mesh';
import { measureOf } from '../geometry/simplex.ts';
import { Complex, subsetsOf } from './complex.ts';
import type { Interpolations } from './nodes.ts';

/** By name: the number of nodes of what is judged, and of what is then divided. */
export const REFINEMENTS = {
  edge: [2, 2],
  face: [3, 3],
  tet: [4, 4],
  faceedge: [3, 2],
  tetedge: [4, 2],
} as const;

/** One pass. `wants` judges an edge, a face or a cell, and is told which cell it belongs to. */
export function refine(
  mesh: Mesh,
  kind: keyof typeof REFINEMENTS,
  wants: (nodes: readonly number[], cell: readonly number[]) => boolean,
  interpolations: Interpolations,
): Mesh {
  const [judged, divided] = REFINEMENTS[kind];
  const width = meshDimension(mesh) + 1;
  const complex = new Complex(mesh);
  const chosen = new Map<string, { nodes: number[]; size: number }>();
  for (const { nodes: cell } of complex.cells) {
    for (const part of cell.length === width
      ? subsetsOf(
          cell.toSorted((a, b) => a - b),
          judged,
        )
      : []) {
      for (const nodes of wants(part, cell) ? subsetsOf(part, divided) : [])
        chosen.set(nodes.join(), { nodes, size: measureOf(nodes.map((at) => complex.points[at])) });
    }
  }
  // The largest first, which keeps the shapes best.
  for (const { nodes } of [...chosen.values()].sort((a, b) => b.size - a.size))
    complex.divide(nodes);
  return complex.toMesh(interpolations);
}

export function longestEdgeOf(corners: readonly Vector3[]): number {
  return Math.max(...corners.flatMap((a) => corners.map((b) => distance(a, b))));
}

/** The longest edge over the least height. */
export function aspectOf(corners: readonly Vector3[]): number {
  const widest = Math.max(...corners.map((_, at) => measureOf(corners.toSpliced(at, 1))));
  return (longestEdgeOf(corners) * widest) / ((corners.length - 1) * measureOf(corners));
}
