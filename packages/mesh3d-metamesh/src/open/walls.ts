import type { Vector3 } from '@fieldline/mesh';
import type { Foundation } from '../foundation.ts';
import type { Point } from '../shapes/shape.ts';

/** A point this near a face of the solution volume, in cells, is on it: scripts round numbers. */
const ON_WALL = 0.02;

/** The point with any coordinate that is nearly on a wall put exactly there. */
export function snapToWalls({ axes, spacings }: Foundation, point: Point): Vector3 {
  return point.map((value, axis) => {
    const wall = [0, axes[axis].length - 1].find(
      (end) => Math.abs(value - axes[axis][end]) <= ON_WALL * spacings[axis][end],
    );
    return wall === undefined ? value : axes[axis][wall];
  }) as Vector3;
}

/** Whether the node with these indices can go to a snapped point: one on a wall has to stay on it. */
export function canReach({ axes }: Foundation, indices: readonly number[], point: Point): boolean {
  return indices.every((index, axis) => {
    const last = axes[axis].length - 1;
    if (index === 0 || index === last) return point[axis] === axes[axis][index];
    return (
      index > 0 && index < last && point[axis] > axes[axis][0] && point[axis] < axes[axis][last]
    );
  });
}
