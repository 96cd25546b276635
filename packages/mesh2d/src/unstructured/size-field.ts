import { BoxTree, type Point2 } from '@fieldline/mesh';
import type { Zone } from '@fieldline/script';
import { cellOf } from '../model.ts';

export interface SizeSource {
  readonly point: Point2;
  readonly size: number;
}

export type SizeField = (x: number, y: number) => number;

/** The lesser of the cell sizes along x and y, each growing by `slope` away from its zone. */
export function zoneSizes(
  zones: readonly (readonly Zone[])[],
  factor: number,
  slope: number,
): SizeField {
  const sizeAlong = (axis: readonly Zone[], at: number): number => {
    let least = Infinity;
    for (const zone of axis)
      least = Math.min(
        least,
        factor * cellOf(zone) + slope * Math.max(0, zone.from - at, at - zone.to),
      );
    return least;
  };
  return (x, y) => Math.min(sizeAlong(zones[0], x), sizeAlong(zones[1], y));
}

/** The largest field under `ceiling` that has each source's size near it and grows by no more than `slope`. */
export function gradedField(
  ceiling: SizeField,
  all: readonly SizeSource[],
  slope: number,
): SizeField {
  const sources = all.filter(({ point, size }) => size < 0.999 * ceiling(...point));
  if (sources.length === 0) return ceiling;
  const tree = new BoxTree(
    Float64Array.from(sources.flatMap(({ point }) => [...point, 0, ...point, 0])),
  );
  const from: [number, number, number] = [0, 0, 0];
  // A size is measured as the distance in which it would grow from nothing, so that the tree can bound it.
  // Sources stand half their size apart, so each holds its size for a quarter of it.
  const reachOf = (source: number): number => {
    const { point, size } = sources[source];
    const gap = Math.sqrt((point[0] - from[0]) ** 2 + (point[1] - from[1]) ** 2);
    return (size / slope + Math.max(0, gap - size / 4)) ** 2;
  };
  let last = 0;
  return (x, y) => {
    [from[0], from[1]] = [x, y];
    const limit = Math.min((ceiling(x, y) / slope) ** 2, reachOf(last));
    const nearest = tree.nearest(from, reachOf, limit);
    if (nearest >= 0) last = nearest;
    return slope * Math.sqrt(nearest < 0 ? limit : reachOf(nearest));
  };
}

/** The length of an edge in units of the sizes at its ends. Under √2 it is short enough. */
export function normalisedLength(length: number, sizeAtStart: number, sizeAtEnd: number): number {
  return (2 * length) / (sizeAtStart + sizeAtEnd);
}

/** The distances of the nodes along a vector, whose elements grow in equal steps to `ratio` times the first. */
export function gradedStops(length: number, size: number, ratio: number): number[] {
  const count = Math.max(1, Math.floor(length / size + 1e-6));
  const step = count > 1 ? (ratio - 1) / (count - 1) : 0;
  const sum = (n: number): number => n + (step * n * (n - 1)) / 2;
  return Array.from({ length: count + 1 }, (_, n) => (length * sum(n)) / sum(count));
}
