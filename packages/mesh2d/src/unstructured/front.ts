// The advancing front. It is the border of the accepted triangles, and it moves by placing a node
// where it would make good triangles on it, which Delaunay insertion then joins up.
import { clamp, nextEdge, triangleOf } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { centreHeight, edgeLength, pointOver, surveyCavity } from './cavity.ts';
import { normalisedLength } from './size-field.ts';
import { NO_PATH, previousEdge, type Triangulation } from './triangulation.ts';

/** The element size at a point of a zone. */
export type SizeAt = (zone: number, x: number, y: number) => number;

const [WAITING, ACCEPTED] = [0, 1];
/** A node is not placed nearer to another than this share of the size, nor where it sees a path's edge under over 110°. */
const CROWDED = 0.62;
const WIDEST_COSINE = -0.34;

/** What a corner of the front gets, by its angle in degrees: one triangle, two about a new node, or one on a side. */
export function moveAt(degrees: number): 'close' | 'bisect' | 'advance' {
  return degrees < 90 ? 'close' : degrees <= 150 ? 'bisect' : 'advance';
}

/** How far along the bisector a node goes, from the two sides of the corner and the two beyond them. */
export function bisectorLength(
  before: number,
  first: number,
  second: number,
  after: number,
): number {
  return (before + 2 * first + 2 * second + after) / 6;
}

export class Front {
  private readonly mesh: Triangulation;
  private readonly sizeAt: SizeAt;
  /** Triangles that may be on the front. Those at its narrower corners go first. */
  private narrow: number[] = [];
  private wide: number[] = [];
  /** The earlier part of `wide`, and the first of it that has not been worked on. */
  private due: number[] = [];
  private next = 0;

  constructor(mesh: Triangulation, sizeAt: SizeAt) {
    this.mesh = mesh;
    this.sizeAt = sizeAt;
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) this.judge(triangle);
    for (let triangle = 0; triangle < mesh.triangleCount; triangle++) this.offer(triangle);
  }

  async advance(progress: Progress, expectedNodes: number): Promise<void> {
    do await progress('placing nodes', Math.min(0.99, this.mesh.nodeCount / expectedNodes));
    while (this.takeSteps(20_000));
  }

  /** Whether there may be more to do. */
  private takeSteps(count: number): boolean {
    for (let step = 0; step < count; step++) {
      if (this.narrow.length > 0) {
        const batch = this.narrow;
        this.narrow = [];
        for (let at = 0; at < batch.length; at++) this.work(batch[at], false);
        continue;
      }
      if (this.next === this.due.length) [this.due, this.wide, this.next] = [this.wide, [], 0];
      if (this.due.length === 0) return false;
      this.work(this.due[this.next++], true);
    }
    return true;
  }

  private judge(triangle: number): void {
    const { mesh } = this;
    let isSmall = true;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3 && isSmall; edge++) {
      const a = mesh.corner[edge];
      const b = mesh.corner[nextEdge(edge)];
      isSmall =
        mesh.path[edge] !== NO_PATH ||
        normalisedLength(edgeLength(mesh, edge), mesh.size[a], mesh.size[b]) < Math.SQRT2;
    }
    mesh.state[triangle] = isSmall || mesh.zone[triangle] < 0 ? ACCEPTED : WAITING;
  }

  private offer(triangle: number): void {
    if (this.mesh.state[triangle] === WAITING) this.narrow.push(triangle);
  }

  private isOnFront(edge: number): boolean {
    const { path, twin, state } = this.mesh;
    return path[edge] !== NO_PATH || state[triangleOf(twin[edge])] === ACCEPTED;
  }

  /** The edge of the front that follows one, or with `isBack` the one that leads to it. */
  private along(edge: number, isBack: boolean): number {
    let other = isBack ? previousEdge(edge) : nextEdge(edge);
    while (!this.isOnFront(other))
      other = isBack ? previousEdge(this.mesh.twin[other]) : nextEdge(this.mesh.twin[other]);
    return other;
  }

  /** Inside the front, between an edge and the one that follows it; in degrees. */
  private angleBetween(first: number, second: number): number {
    const { corner, x, y } = this.mesh;
    const before = corner[first];
    const node = corner[second];
    const after = corner[nextEdge(second)];
    const ax = x[after] - x[node];
    const ay = y[after] - y[node];
    const bx = x[before] - x[node];
    const by = y[before] - y[node];
    const degrees = (Math.atan2(ax * by - ay * bx, ax * bx + ay * by) * 180) / Math.PI;
    return degrees > 0 ? degrees : degrees + 360;
  }

  private work(triangle: number, mayAdvance: boolean): void {
    const { mesh } = this;
    if (mesh.state[triangle] !== WAITING) return;
    let base = -1;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++) {
      if (!this.isOnFront(edge)) continue;
      if (base < 0 || edgeLength(mesh, edge) < edgeLength(mesh, base)) base = edge;
      const next = this.along(edge, false);
      if (moveAt(this.angleBetween(edge, next)) === 'bisect' && this.bisect(edge, next))
        return this.offer(triangle);
    }
    if (base < 0) return;
    if (!mayAdvance) return void this.wide.push(triangle);
    // Equal sides of the wanted length, but never past the centre of the triangle's circle.
    const half = edgeLength(mesh, base) / 2;
    const guess = Math.min(mesh.size[mesh.corner[base]], mesh.size[mesh.corner[nextEdge(base)]]);
    const side =
      (guess + this.sizeAt(mesh.zone[triangle], ...pointOver(mesh, base, 0.87 * guess))) / 2;
    const height = Math.min(
      Math.sqrt(Math.max(side * side - half * half, half * half)),
      centreHeight(mesh, base),
    );
    if (this.place(triangle, ...pointOver(mesh, base, height))) return this.offer(triangle);
    mesh.state[triangle] = ACCEPTED;
    for (let edge = 3 * triangle; edge < 3 * triangle + 3; edge++)
      this.offer(triangleOf(mesh.twin[edge]));
  }

  private bisect(first: number, second: number): boolean {
    const { mesh } = this;
    const { corner, x, y } = mesh;
    const before = corner[first];
    const node = corner[second];
    const after = corner[nextEdge(second)];
    const toBefore = edgeLength(mesh, first);
    const toAfter = edgeLength(mesh, second);
    const mean = bisectorLength(
      edgeLength(mesh, this.along(first, true)),
      toBefore,
      toAfter,
      edgeLength(mesh, this.along(second, false)),
    );
    const dx = (x[before] - x[node]) / toBefore + (x[after] - x[node]) / toAfter;
    const dy = (y[before] - y[node]) / toBefore + (y[after] - y[node]) / toAfter;
    const share =
      clamp(mean, 0.97 * mesh.size[node], 1.1 * mesh.size[node]) / Math.sqrt(dx * dx + dy * dy);
    return this.place(triangleOf(first), x[node] + share * dx, y[node] + share * dy);
  }

  /** Inserts a node unless it would be out of sight, or would crowd another. */
  private place(near: number, x: number, y: number): boolean {
    const { mesh } = this;
    const triangle = mesh.locate(near, x, y);
    if (triangle < 0) return false;
    const size = this.sizeAt(mesh.zone[triangle], x, y);
    const { nearest, cosine } = surveyCavity(mesh, triangle, x, y);
    if (nearest < (CROWDED * size) ** 2 || cosine < WIDEST_COSINE) return false;
    const node = mesh.addNode(x, y, size);
    mesh.insert(node, triangle);
    const first = mesh.leaving[node];
    for (let edge = first, isDone = false; !isDone; edge = mesh.turn(edge), isDone = edge === first)
      this.judge(triangleOf(edge));
    for (
      let edge = first, isDone = false;
      !isDone;
      edge = mesh.turn(edge), isDone = edge === first
    ) {
      const own = triangleOf(edge);
      this.offer(mesh.state[own] === ACCEPTED ? triangleOf(mesh.twin[nextEdge(edge)]) : own);
    }
    return true;
  }
}
