// Puts one node on its faces. Lengths are measured in cells along each axis, so that a grid of
// long thin cells is fitted just as safely as a grid of cubes.
import { addScaled, AXES, dot, norm, scale, subtract, type Vector3 } from '@fieldline/mesh';
import type { Point } from '../shapes/shape.ts';
import type { Contact, SurfaceNode } from './surface-nodes.ts';

/** A constraint is dropped if the sine of its angle to those before it is less than this. */
const LEAST_SINE = 0.3;
/** How many cells a node may travel along any axis. */
const LONGEST_MOVE = 1.25;
const UNIT: readonly Point[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

export function toCells(vector: Point, spacing: Point): Vector3 {
  return [vector[0] / spacing[0], vector[1] / spacing[1], vector[2] / spacing[2]];
}

export function fromCells(vector: Point, spacing: Point): Vector3 {
  return [vector[0] * spacing[0], vector[1] * spacing[1], vector[2] * spacing[2]];
}

/** Up to three planes taken in order of priority, and the shortest step that reaches them all. */
export class Constraints {
  /** Orthonormal; together they span the directions in which the node is not free. */
  readonly directions: Point[] = [];
  step: Vector3 = [0, 0, 0];

  /** Asks that `normal` · step = `reach`. */
  add(normal: Point, reach = 0): void {
    const length = norm(normal);
    const fresh = this.freePart(normal);
    const size = norm(fresh);
    if (size < LEAST_SINE * length) return;
    const direction = scale(fresh, 1 / size);
    this.step = addScaled(this.step, (reach - dot(normal, this.step)) / size, direction);
    this.directions.push(direction);
  }

  addAxes(bits: number): void {
    for (const axis of AXES) if (bits & (1 << axis)) this.add(UNIT[axis]);
  }

  /** What is left of a vector when the constrained directions are taken out. */
  freePart(vector: Point): Point {
    let rest = vector;
    for (const direction of this.directions)
      rest = addScaled(rest, -dot(rest, direction), direction);
    return rest;
  }
}

/** Everything that confines a node at its present position, binding or not. */
export function confinement(node: SurfaceNode): Constraints {
  const constraints = new Constraints();
  constraints.addAxes(node.walls);
  for (const { face } of node.contacts) {
    constraints.add(fromCells(face.closest(node.position).normal, node.spacing));
  }
  constraints.addAxes(node.planes);
  return constraints;
}

/** The point near `start` that lies on the node's faces, or on as many as are within reach. */
export function project(node: SurfaceNode, start: Point): Vector3 {
  const binding = node.contacts.filter((contact) => contact.binding);
  for (let count = binding.length; count > 0; count--) {
    for (const planes of node.planes ? [node.planes, 0] : [0]) {
      const position = newton(node, start, binding.slice(0, count), planes);
      const travel = toCells(subtract(position, node.home), node.spacing);
      if (travel.every((cells) => Math.abs(cells) <= LONGEST_MOVE)) return position;
    }
  }
  return node.position;
}

function newton(
  node: SurfaceNode,
  start: Point,
  contacts: readonly Contact[],
  planes: number,
): Vector3 {
  let position: Vector3 = [...start];
  for (let iteration = 0; iteration < 12; iteration++) {
    const constraints = new Constraints();
    constraints.addAxes(node.walls);
    for (const { face, offset } of contacts) {
      const { point, normal } = face.closest(position);
      constraints.add(
        fromCells(normal, node.spacing),
        dot(normal, subtract(point, position)) + offset,
      );
    }
    constraints.addAxes(planes);
    // A step at the level of round-off would only stop a box from being a box.
    const length = norm(constraints.step);
    if (length < 1e-9) break;
    const step = constraints.step.map((cells) => (Math.abs(cells) < 1e-12 ? 0 : cells)) as Vector3;
    position = addScaled(position, 1, fromCells(step, node.spacing));
    if (length < 1e-3) break;
  }
  return position;
}
