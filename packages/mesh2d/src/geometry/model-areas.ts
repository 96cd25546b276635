import type { Point2 } from '@fieldline/mesh';
import type { Graph } from './graph.ts';
import { pointOnPath } from './path.ts';

const LEAST_PIECES = 64;

/** By index into the regions: the area that no later region covers, by Green's theorem along the true curves. */
export function modelAreas({ regions, paths, frame }: Graph): number[] {
  const areas = regions.map(() => 0);
  const [x0, y0] = frame.back(frame.box.min);
  const sweep = (a: Point2, b: Point2): number =>
    ((a[0] - x0) * (b[1] - y0) - (b[0] - x0) * (a[1] - y0)) / 2;
  for (const path of paths) {
    const pieces = Math.max(LEAST_PIECES, path.points.length);
    const at = (piece: number): Point2 =>
      frame.back(pointOnPath(path, (path.length * piece) / pieces));
    let sum = 0;
    for (let piece = 0; piece < pieces; piece++) {
      const [a, middle, b] = [at(piece), at(piece + 0.5), at(piece + 1)];
      // A parabola's segment is 4/3 of the triangle in it.
      sum += (4 * (sweep(a, middle) + sweep(middle, b)) - sweep(a, b)) / 3;
    }
    if (path.left.length > 0) areas[path.left[path.left.length - 1]] += sum;
    if (path.right.length > 0) areas[path.right[path.right.length - 1]] -= sum;
  }
  return areas;
}
