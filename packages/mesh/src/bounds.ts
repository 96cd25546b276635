import type { Bounds, Vector3 } from './hex-grid.ts';

/** Boxes that only touch count as overlapping. */
export function boundsOverlap(a: Bounds, b: Bounds): boolean {
  for (let axis = 0; axis < 3; axis++) {
    if (a.min[axis] > b.max[axis] || b.min[axis] > a.max[axis]) return false;
  }
  return true;
}

/** What two overlapping boxes share. */
export function commonBounds(a: Bounds, b: Bounds): Bounds {
  return {
    min: a.min.map((low, axis) => Math.max(low, b.min[axis])) as Vector3,
    max: a.max.map((high, axis) => Math.min(high, b.max[axis])) as Vector3,
  };
}

export function boundsVolume({ min, max }: Bounds): number {
  return (max[0] - min[0]) * (max[1] - min[1]) * (max[2] - min[2]);
}

/** The box round some points, given as x, y, z of each in turn, and grown by `margin`. */
export function boundsOfPoints(points: ArrayLike<number>, margin = 0): Bounds {
  const min: Vector3 = [Infinity, Infinity, Infinity];
  const max: Vector3 = [-Infinity, -Infinity, -Infinity];
  for (let at = 0; at < points.length; at++) {
    min[at % 3] = Math.min(min[at % 3], points[at] - margin);
    max[at % 3] = Math.max(max[at % 3], points[at] + margin);
  }
  return { min, max };
}
