import { gridNeighbours, seededRandom, type Point2 } from '@fieldline/mesh';
import { FREE, PINNED, type PlaneMesh } from '../plane-mesh.ts';
import { cellSizeAt, innerNodesNear, type Foundation } from './foundation.ts';

/** What one attempt to lay the graph on the grid has done, and what earlier ones have taught. */
export class Fitting {
  readonly mesh: PlaneMesh;
  readonly foundation: Foundation;
  /** By end of a path, numbered as in `Corner.ends`: the node next to its corner, or −1. */
  readonly firstSteps: Int32Array;
  /** Corners of the grid that are left out, each with its one triangle. */
  readonly spares = new Set<number>();
  /** By path: those that failed go first. */
  readonly urgency: Int32Array;
  /** By node: random costs near earlier failures, which make the next attempt differ there. */
  readonly noise = new Map<number, number>();
  private readonly random = seededRandom(1);

  constructor(mesh: PlaneMesh, foundation: Foundation) {
    this.mesh = mesh;
    this.foundation = foundation;
    this.firstSteps = new Int32Array(2 * mesh.graph.paths.length);
    this.urgency = new Int32Array(mesh.graph.paths.length);
  }

  restart(): void {
    const { mesh, foundation } = this;
    mesh.x.set(foundation.x);
    mesh.y.set(foundation.y);
    mesh.anchor.fill(FREE);
    mesh.cornerNodes.fill(-1);
    this.firstSteps.fill(-1);
    this.spares.clear();
  }

  pin(corner: number, node: number): void {
    const { mesh } = this;
    [mesh.x[node], mesh.y[node]] = mesh.graph.corners[corner].point;
    mesh.anchor[node] = PINNED;
    mesh.cornerNodes[corner] = node;
  }

  neighbours(node: number): number[] {
    return gridNeighbours(this.foundation, node);
  }

  /**
   * The cost of the triangles that would be fixed if `node` went to `point`: infinite if one would be
   * inverted. `placed` gives the position of a neighbour that is fixed, or is about to be.
   */
  triangleCost(
    node: number,
    point: Point2,
    placed = (other: number) => this.clamped(other),
  ): number {
    const around = this.neighbours(node).map((other) => (other < 0 ? undefined : placed(other)));
    let cost = 0;
    for (let slot = 0; slot < 6; slot++) {
      const [p, q] = [around[slot], around[(slot + 1) % 6]];
      if (!p || !q) continue;
      const [width, height] = cellSizeAt(this.foundation, point);
      const share =
        ((p[0] - point[0]) * (q[1] - point[1]) - (p[1] - point[1]) * (q[0] - point[0])) /
        (width * height);
      cost += share > 1e-5 ? 1.5 * Math.max(0, Math.log(0.3 / share)) : Infinity;
    }
    return cost;
  }

  clamped(node: number): Point2 | undefined {
    const { x, y, anchor } = this.mesh;
    return anchor[node] === FREE || this.spares.has(node) ? undefined : [x[node], y[node]];
  }

  shake(point: Point2, strength: number): void {
    for (const node of innerNodesNear(this.foundation, point, 2)) {
      for (const near of [node, ...this.neighbours(node)])
        this.noise.set(near, strength * this.random() ** 2);
    }
  }
}
