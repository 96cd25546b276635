import { nextEdge, triangleOf } from '@fieldline/mesh';
import { NO_PATH, previousEdge, type Triangulation } from './triangulation.ts';

/** What a new node would be joined to. */
export interface Cavity {
  /** The squared distance to the nearest node. */
  nearest: number;
  /** The edge on a path that it sees under the widest angle, or −1; and the cosine of that angle. */
  edge: number;
  cosine: number;
}

const cavity: Cavity = { nearest: 0, edge: -1, cosine: 1 };
const rim: number[] = [];

/** Looks at the triangles whose circles hold a point, starting from the one that it is in. The next call overwrites the result. */
export function surveyCavity(mesh: Triangulation, triangle: number, x: number, y: number): Cavity {
  const { corner, twin, path } = mesh;
  cavity.nearest = Infinity;
  cavity.edge = -1;
  cavity.cosine = 1;
  rim.push(3 * triangle, 3 * triangle + 1, 3 * triangle + 2);
  while (rim.length > 0) {
    const edge = rim.pop() as number;
    const back = twin[edge];
    if (path[edge] === NO_PATH && back >= 0 && mesh.isInCircle(triangleOf(back), x, y)) {
      rim.push(nextEdge(back), previousEdge(back));
      continue;
    }
    const ax = mesh.x[corner[edge]] - x;
    const ay = mesh.y[corner[edge]] - y;
    cavity.nearest = Math.min(cavity.nearest, ax * ax + ay * ay);
    if (path[edge] === NO_PATH) continue;
    const bx = mesh.x[corner[nextEdge(edge)]] - x;
    const by = mesh.y[corner[nextEdge(edge)]] - y;
    const cosine = (ax * bx + ay * by) / Math.sqrt((ax * ax + ay * ay) * (bx * bx + by * by));
    if (cosine >= cavity.cosine) continue;
    cavity.edge = edge;
    cavity.cosine = cosine;
  }
  return cavity;
}

export function edgeLength({ corner, x, y }: Triangulation, edge: number): number {
  const a = corner[edge];
  const b = corner[nextEdge(edge)];
  return Math.sqrt((x[b] - x[a]) ** 2 + (y[b] - y[a]) ** 2);
}

/** How far the centre of a triangle's circle is from one of its edges; negative if it is beyond it. */
export function centreHeight({ corner, x, y }: Triangulation, edge: number): number {
  const a = corner[edge];
  const b = corner[nextEdge(edge)];
  const c = corner[previousEdge(edge)];
  const ax = x[a] - x[c];
  const ay = y[a] - y[c];
  const bx = x[b] - x[c];
  const by = y[b] - y[c];
  return (
    (Math.sqrt((bx - ax) ** 2 + (by - ay) ** 2) * (ax * bx + ay * by)) / (2 * (ax * by - ay * bx))
  );
}

/** The point at a height over the middle of an edge, on the side of its triangle. */
export function pointOver(mesh: Triangulation, edge: number, height: number): [number, number] {
  const { corner, x, y } = mesh;
  const a = corner[edge];
  const b = corner[nextEdge(edge)];
  const rise = height / edgeLength(mesh, edge);
  return [(x[a] + x[b]) / 2 - rise * (y[b] - y[a]), (y[a] + y[b]) / 2 + rise * (x[b] - x[a])];
}
