import { gap2, type Point2 } from '@fieldline/mesh';
import { FREE } from '../plane-mesh.ts';
import type { Fitting } from './fitting.ts';
import { cellSizeAt, innerNodesNear, squaredMove } from './foundation.ts';

/** Gives each corner that has no node yet the best free one. Returns the points of those that find none. */
export function fitCorners(fitting: Fitting): Point2[] {
  const { mesh, foundation } = fitting;
  const { corners, paths } = mesh.graph;
  const failures: Point2[] = [];
  for (const [corner, { point, ends }] of corners.entries()) {
    if (mesh.cornerNodes[corner] >= 0) continue;
    const size = cellSizeAt(foundation, point);
    // A path of about one cell should be a single edge.
    const partners = ends.flatMap((end) => {
      const path = paths[end >> 1];
      const other = end & 1 ? path.from : path.to;
      const [dx, dy] = corners[other].point.map(
        (value, axis) => (value - point[axis]) / size[axis],
      );
      return mesh.cornerNodes[other] >= 0 && gap2([0, 0], [dx, dy]) < 1.1
        ? [mesh.cornerNodes[other]]
        : [];
    });
    let [best, least] = [-1, Infinity];
    for (const node of innerNodesNear(foundation, point, 2)) {
      if (mesh.anchor[node] !== FREE) continue;
      const apart = partners.filter(
        (partner) => !fitting.neighbours(node).includes(partner),
      ).length;
      const cost =
        squaredMove(foundation, node, point, size) +
        0.7 * apart +
        fitting.triangleCost(node, point) +
        (fitting.noise.get(node) ?? 0);
      if (cost < least) [best, least] = [node, cost];
    }
    if (best >= 0) fitting.pin(corner, best);
    else failures.push(point);
  }
  return failures;
}
