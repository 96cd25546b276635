// Puts one node on its faces.
import { nodePosition, type HexGrid, type Vector3 } from '@fieldline/mesh';
import { moveNode } from '../foundation.ts';
import { Constraints } from './constraints.ts';
import { BINDING, faceOf, MAX_CONTACTS, type Surface } from './surface.ts';

/** How many cells a node may travel along any axis. */
const LONGEST_MOVE = 1.25;
/** In cells. Newton's method squares the error, so a step this short is the last one needed. */
const LAST_STEP = 0.01;

const constraints = new Constraints();

/** Moves a node to the nearest point that lies on its faces, or on as many as are within reach. */
export function project(grid: HexGrid, surface: Surface, slot: number): void {
  const node = surface.nodes[slot];
  const planes = surface.planes[slot];
  for (let count = surface.contactCount[slot]; count > 0; count--) {
    for (let round = planes ? 0 : 1; round < 2; round++) {
      const position = nodePosition(grid, node);
      newton(surface, slot, position, count, round === 0 ? planes : 0);
      if (isWithinReach(surface, slot, position)) return moveNode(grid, node, position);
    }
  }
}

function isWithinReach({ home, spacing }: Surface, slot: number, position: Vector3): boolean {
  for (let axis = 0, at = 3 * slot; axis < 3; axis++, at++) {
    if (!(Math.abs(position[axis] - home[at]) <= LONGEST_MOVE * spacing[at])) return false;
  }
  return true;
}

/** Moves `position` onto the binding ones of the node's first `count` faces. */
function newton(
  surface: Surface,
  slot: number,
  position: Vector3,
  count: number,
  planes: number,
): void {
  const first = MAX_CONTACTS * slot;
  const { step } = constraints;
  for (let iteration = 0; iteration < 12; iteration++) {
    constraints.reset(surface.walls[slot]);
    for (let contact = first; contact < first + count; contact++) {
      const { point, normal } = faceOf(surface, contact).closest(position);
      let reach = surface.offset[contact];
      for (let axis = 0; axis < 3; axis++) {
        surface.normal[3 * contact + axis] = normal[axis];
        reach += normal[axis] * (point[axis] - position[axis]);
      }
      if (surface.contactFlags[contact] & BINDING) {
        constraints.addContact(surface, slot, contact, reach);
      }
    }
    constraints.holdAxes(planes);
    // A step at the level of round-off would only stop a box from being a box.
    const length = Math.sqrt(step[0] * step[0] + step[1] * step[1] + step[2] * step[2]);
    if (length < 1e-9) return;
    for (let axis = 0; axis < 3; axis++) {
      if (Math.abs(step[axis]) > 1e-12)
        position[axis] += step[axis] * surface.spacing[3 * slot + axis];
    }
    if (length < LAST_STEP) return;
  }
}
