import { blend2, type Point2 } from '@fieldline/mesh';
import type { Region } from '../model.ts';
import { segmentTree } from './arrangement.ts';
import { headingAt, type Path } from './path.ts';

/** Finds the filled regions on both sides of each path, by counting the outlines that a ray from it crosses. */
export function findSides(paths: readonly Path[], regions: readonly Region[]): void {
  if (paths.length === 0) return;
  const pieces = paths.flatMap((path) =>
    path.points.slice(1).map((end, at) => ({ path, ends: [path.points[at], end] })),
  );
  const tree = segmentTree(pieces.map(({ ends }) => ends));
  const cross = (inside: Set<number>, { passes }: Path): void => {
    for (const {
      trace: { owner },
    } of passes)
      if (regions[owner]?.filled && !inside.delete(owner)) inside.add(owner);
  };
  const rising = (inside: Set<number>): number[] => [...inside].sort((a, b) => a - b);
  for (const path of paths) {
    const at = (path.points.length - 1) >> 1;
    const origin = blend2(path.points[at], path.points[at + 1], 0.5);
    const heading = headingAt(path, (path.distances[at] + path.distances[at + 1]) / 2);
    // The ray leaves to the left of the path, along whichever axis is more nearly square to it.
    const axis = Math.abs(heading[1]) > Math.abs(heading[0]) ? 0 : 1;
    const way = Math.sign(axis === 0 ? -heading[1] : heading[0]);
    const level = origin[1 - axis];
    const inside = new Set<number>();
    const box =
      axis === 0
        ? [-Infinity, level, 0, Infinity, level, 0]
        : [level, -Infinity, 0, level, Infinity, 0];
    tree.overlapping(box, (item) => {
      const [a, b]: readonly Point2[] = pieces[item].ends;
      if (
        a[1 - axis] > level === b[1 - axis] > level ||
        (pieces[item].path === path && a === path.points[at])
      )
        return;
      const crossing = blend2(a, b, (level - a[1 - axis]) / (b[1 - axis] - a[1 - axis]))[axis];
      if (way * (crossing - origin[axis]) > 0) cross(inside, pieces[item].path);
    });
    path.left = rising(inside);
    cross(inside, path);
    path.right = rising(inside);
  }
}
