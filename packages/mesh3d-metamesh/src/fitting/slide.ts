// Spreads the fitted nodes over their faces, which opens the risers of the stairs.
import { strides, type HexGrid } from '@fieldline/mesh';
import { Constraints } from './constraints.ts';
import { contactWith, faceOf, MAX_CONTACTS, type Surface } from './surface.ts';

const ROUNDS = 3;
/** Stable for the six links that a node can have. */
const RATE = 0.16;
/** In cells. Lesser moves are not worth the distortion of a box. */
const LEAST_SLIDE = 0.002;

const constraints = new Constraints();

/** Draws each node towards its neighbours, in the planes that touch its faces. */
export function slideNodes(grid: HexGrid, surface: Surface): void {
  const { nodes } = surface;
  const steps = strides(grid).flatMap((step) => [-step, step]);
  const guides = surface.links.map((_, slot) => guidingLinks(surface, steps, slot));
  const moves = new Float64Array(3 * nodes.length);
  for (let round = 0; round < ROUNDS; round++) {
    // All moves are found before any is made, so that a symmetric model gives a symmetric mesh.
    moves.fill(0);
    for (let slot = 0; slot < nodes.length; slot++) {
      if (guides[slot] !== 0) findMove(grid, surface, steps, slot, guides[slot], moves);
    }
    nodes.forEach((node, slot) => {
      grid.x[node] += moves[3 * slot];
      grid.y[node] += moves[3 * slot + 1];
      grid.z[node] += moves[3 * slot + 2];
    });
  }
}

/** The links that a node follows: on an edge or a wall, only the two that run along it. */
function guidingLinks(surface: Surface, steps: readonly number[], slot: number): number {
  const { walls, planes, links, contactCount } = surface;
  if (surface.pinned[slot]) return 0;
  if (contactCount[slot] === 1 && (walls[slot] | planes[slot]) === 0) return links[slot];
  let [guides, count] = [0, 0];
  for (let link = 0; link < 6; link++) {
    if (!(links[slot] & (1 << link))) continue;
    const other = surface.slots[surface.nodes[slot] + steps[link]] - 1;
    let isAlong = (walls[slot] & ~walls[other]) === 0 && (planes[slot] & ~planes[other]) === 0;
    for (let n = 0; n < contactCount[slot] && isAlong; n++) {
      isAlong = contactWith(surface, other, faceOf(surface, MAX_CONTACTS * slot + n)) >= 0;
    }
    if (isAlong) [guides, count] = [guides | (1 << link), count + 1];
  }
  return count === 2 ? guides : 0;
}

function findMove(
  { x, y, z }: HexGrid,
  surface: Surface,
  steps: readonly number[],
  slot: number,
  guides: number,
  moves: Float64Array,
): void {
  const { home, spacing, slots } = surface;
  const node = surface.nodes[slot];
  const at = 3 * slot;
  let pullX = 0;
  let pullY = 0;
  let pullZ = 0;
  for (let link = 0; link < 6; link++) {
    if (!(guides & (1 << link))) continue;
    const other = node + steps[link];
    const axis = link >> 1;
    // These weights leave a flat graded grid at rest; those of two opposite edges add up to 2.
    const edge = Math.abs(home[3 * (slots[other] - 1) + axis] - home[at + axis]);
    const weight = RATE * (2 - edge / spacing[at + axis]);
    pullX += weight * (x[other] - x[node]);
    pullY += weight * (y[other] - y[node]);
    pullZ += weight * (z[other] - z[node]);
  }
  constraints.confine(surface, slot);
  const length = constraints.release(
    pullX / spacing[at],
    pullY / spacing[at + 1],
    pullZ / spacing[at + 2],
  );
  if (length < LEAST_SLIDE) return;
  for (let axis = 0; axis < 3; axis++)
    moves[at + axis] = constraints.free[axis] * spacing[at + axis];
}
