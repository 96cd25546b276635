// A constrained Delaunay triangulation on exact predicates, inside one very large triangle.
// Edge e runs from corner e to the next corner of triangle ⌊e / 3⌋, which is anticlockwise.
import { grown, nextEdge, triangleOf } from '@fieldline/mesh';
import { incircle, orient2d } from 'robust-predicates';
import type { Box } from '../model.ts';
import { FREE } from '../plane-mesh.ts';

export const NO_PATH = -1;

export function previousEdge(edge: number): number {
  return edge % 3 === 0 ? edge + 2 : edge - 1;
}

export class Triangulation {
  nodeCount = 0;
  triangleCount = 0;
  /** By node: as in `Nodes`; the element size wanted there; and an edge that leaves it. */
  x = new Float64Array(256);
  y = new Float64Array(256);
  anchor = new Int32Array(256);
  along = new Float64Array(256);
  size = new Float64Array(256);
  leaving = new Int32Array(256);
  /** By edge: its first node; the edge that runs back along it, or −1; and the path that it follows. */
  corner = new Int32Array(1536);
  twin = new Int32Array(1536);
  path = new Int32Array(1536);
  /** By triangle: the zone that it is in, or −1 outside; and a number for the mesher's own use. */
  zone = new Int32Array(512);
  state = new Int32Array(512);
  private readonly pending: number[] = [];

  constructor({ min, max }: Box) {
    const reach = 8 * Math.max(max[0] - min[0], max[1] - min[1]);
    for (const [dx, dy] of [
      [-1, -1],
      [2, -1],
      [-1, 2],
    ])
      this.addNode(min[0] + dx * reach, min[1] + dy * reach, reach);
    const first = 3 * this.addTriangle(-1);
    for (let edge = first; edge < 3; edge++) this.setEdge(edge, edge, -1, NO_PATH);
  }

  /** The node is in no triangle until it is inserted. */
  addNode(x: number, y: number, size: number, anchor = FREE, along = 0): number {
    const node = this.nodeCount++;
    if (node === this.x.length) {
      [this.x, this.y, this.along, this.size] = [this.x, this.y, this.along, this.size].map(
        (values) => grown(values),
      );
      [this.anchor, this.leaving] = [this.anchor, this.leaving].map((values) => grown(values));
    }
    this.x[node] = x;
    this.y[node] = y;
    this.size[node] = size;
    this.anchor[node] = anchor;
    this.along[node] = along;
    return node;
  }

  /** Positive if a point is to the left of the line from a to b. */
  side(a: number, b: number, x: number, y: number): number {
    return -orient2d(this.x[a], this.y[a], this.x[b], this.y[b], x, y);
  }

  isInCircle(triangle: number, x: number, y: number): boolean {
    const { corner } = this;
    const a = corner[3 * triangle];
    const b = corner[3 * triangle + 1];
    const c = corner[3 * triangle + 2];
    return incircle(this.x[a], this.y[a], this.x[b], this.y[b], this.x[c], this.y[c], x, y) > 0;
  }

  /** The next edge that leaves the same node, anticlockwise. */
  turn(edge: number): number {
    return this.twin[previousEdge(edge)];
  }

  /** Walks to the triangle that holds a point. If a path is in the way, gives −1 − that edge. */
  locate(triangle: number, x: number, y: number): number {
    const { corner, twin, path } = this;
    for (let steps = 0, entry = -1; ; steps++) {
      let exit = -1;
      // Starting from another edge each time keeps the walk from going round in a circle.
      for (let n = 0; n < 3 && (exit < 0 || path[exit] !== NO_PATH); n++) {
        const edge = 3 * triangle + ((n + steps + (steps >> 3)) % 3);
        if (edge !== entry && this.side(corner[edge], corner[nextEdge(edge)], x, y) < 0)
          exit = edge;
      }
      if (exit < 0) return triangle;
      if (path[exit] !== NO_PATH || twin[exit] < 0) return -1 - exit;
      entry = twin[exit];
      triangle = triangleOf(entry);
    }
  }

  /** Inserts a node into the triangle that holds it, or into the edge that it is on. */
  insert(node: number, triangle: number): void {
    const first = 3 * triangle;
    for (let edge = first; edge < first + 3; edge++) {
      if (
        this.side(this.corner[edge], this.corner[nextEdge(edge)], this.x[node], this.y[node]) === 0
      )
        return this.insertOnEdge(node, edge);
    }
    this.fan(node, [first, first + 1, first + 2], [triangle]);
  }

  /** Both halves of the edge keep its path. */
  insertOnEdge(node: number, edge: number): void {
    const back = this.twin[edge];
    const path = this.path[edge];
    const rim = [nextEdge(edge), previousEdge(edge), nextEdge(back), previousEdge(back)];
    this.fan(node, rim, [triangleOf(edge), triangleOf(back)], path);
  }

  /** Turns an edge to join the two other nodes of its triangles. It keeps its number. */
  flip(edge: number): void {
    const { corner, twin, path } = this;
    const back = twin[edge];
    const e1 = nextEdge(edge);
    const e2 = previousEdge(edge);
    const f1 = nextEdge(back);
    const f2 = previousEdge(back);
    const node1 = corner[e1];
    const twin1 = twin[e1];
    const path1 = path[e1];
    const apex = corner[e2];
    const opposite = corner[f2];
    // The four outer edges each move one place round.
    this.setEdge(e1, apex, twin[e2], path[e2]);
    this.setEdge(e2, corner[f1], twin[f1], path[f1]);
    this.setEdge(f1, opposite, twin[f2], path[f2]);
    this.setEdge(f2, node1, twin1, path1);
    corner[edge] = opposite;
    corner[back] = apex;
  }

  isIllegal(edge: number): boolean {
    const back = this.twin[edge];
    if (back < 0 || this.path[edge] !== NO_PATH) return false;
    const opposite = this.corner[previousEdge(back)];
    return this.isInCircle(triangleOf(edge), this.x[opposite], this.y[opposite]);
  }

  /** Flips until every edge that follows no path is locally Delaunay. */
  legalizeAll(): void {
    const { pending } = this;
    for (let first = 0; first < 3 * this.triangleCount; first++) {
      if (first < this.twin[first]) pending.push(first);
      while (pending.length > 0) {
        const edge = pending.pop() as number;
        if (!this.isIllegal(edge) || !this.canFlip(edge)) continue;
        this.flip(edge);
        pending.push(
          nextEdge(edge),
          previousEdge(edge),
          nextEdge(this.twin[edge]),
          previousEdge(this.twin[edge]),
        );
      }
    }
  }

  /** Whether the two triangles of an edge make a convex figure. */
  canFlip(edge: number): boolean {
    const { corner, x, y } = this;
    const a = corner[edge];
    const b = corner[nextEdge(edge)];
    const apex = corner[previousEdge(edge)];
    const opposite = corner[previousEdge(this.twin[edge])];
    return this.side(opposite, apex, x[a], y[a]) > 0 && this.side(opposite, apex, x[b], y[b]) < 0;
  }

  private addTriangle(zone: number): number {
    const triangle = this.triangleCount++;
    if (triangle === this.zone.length) {
      [this.corner, this.twin, this.path, this.zone, this.state] = [
        this.corner,
        this.twin,
        this.path,
        this.zone,
        this.state,
      ].map((values) => grown(values));
    }
    this.zone[triangle] = zone;
    return triangle;
  }

  private setEdge(edge: number, node: number, twin: number, path: number): void {
    this.corner[edge] = node;
    this.leaving[node] = edge;
    this.path[edge] = path;
    this.twin[edge] = twin;
    if (twin >= 0) this.twin[twin] = edge;
  }

  /**
   * Replaces some triangles by a fan from a node to the `rim` round them, and flips until it is
   * Delaunay. The spokes to the starts of rim edges 0 and 2 get `spokePath`.
   */
  private fan(node: number, rim: number[], triangles: number[], spokePath = NO_PATH): void {
    const saved = rim.map((edge) => ({
      start: this.corner[edge],
      twin: this.twin[edge],
      path: this.path[edge],
      zone: this.zone[triangleOf(edge)],
    }));
    while (triangles.length < rim.length) triangles.push(this.addTriangle(-1));
    const { pending } = this;
    for (let at = 0; at < rim.length; at++) {
      const { start, twin, path, zone } = saved[at];
      const after = (at + 1) % rim.length;
      const first = 3 * triangles[at];
      this.zone[triangles[at]] = zone;
      this.setEdge(first, start, twin, path);
      this.setEdge(
        first + 1,
        saved[after].start,
        3 * triangles[after] + 2,
        after % 2 === 0 ? spokePath : NO_PATH,
      );
      this.corner[first + 2] = node;
      this.path[first + 2] = at % 2 === 0 ? spokePath : NO_PATH;
      pending.push(first);
    }
    this.leaving[node] = 3 * triangles[0] + 2;
    while (pending.length > 0) {
      const edge = pending.pop() as number;
      if (!this.isIllegal(edge)) continue;
      this.flip(edge);
      pending.push(previousEdge(edge), nextEdge(this.twin[edge]));
    }
  }
}
