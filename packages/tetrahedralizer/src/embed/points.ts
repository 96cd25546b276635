// The points that the host takes from the guest.
import {
  blend,
  blockRanges,
  distance,
  pointAt,
  shapeOf,
  type Mesh,
  type Vector3,
} from '@fieldline/mesh';
import { weightsOf } from '../geometry/simplex.ts';
import { heightOver } from './cut.ts';
import { ON_FACE, type Searchable } from './searchable.ts';

/** The guest's nodes, and where its edges pass through the host's borders. */
export function pointsToInsert(
  guest: Mesh,
  borders: Searchable,
): { point: Vector3; shortest: number }[] {
  const edges = new Map<string, Vector3[]>();
  for (const { type, nodes, width } of blockRanges(guest.blocks)) {
    for (let start = 0; start < nodes.length && shapeOf(type).dimension === 3; start += width) {
      for (const edge of shapeOf(type).edges) {
        const ends = edge.map((corner) => nodes[start + corner]).sort((a, b) => a - b);
        edges.set(
          ends.join(),
          ends.map((node) => pointAt(guest.points, node)),
        );
      }
    }
  }
  const found = new Map<string, { point: Vector3; shortest: number }>();
  for (const [a, b] of edges.values()) {
    const crossings = borders.near([a, b], 1e-9 * distance(a, b)).flatMap((item) => {
      const [from, to] = [a, b].map(heightOver(borders.corners[item]));
      const share = from / (from - to);
      if (!(share > 1e-6 && share < 1 - 1e-6) || Math.abs(from - to) < 1e-6 * distance(a, b))
        return [];
      const point = blend(a, b, share);
      return Math.min(...weightsOf(borders.corners[item], point).slice(0, 3)) > -ON_FACE
        ? [point]
        : [];
    });
    for (const point of [a, ...crossings, b])
      found.set(point.join(), {
        point,
        shortest: Math.min(found.get(point.join())?.shortest ?? Infinity, distance(a, b)),
      });
  }
  return [...found.values()];
}
