import { addScaled, blend, cross, dot, norm, scale, subtract, type Vector3 } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import { moveNode, type Foundation } from '../foundation.ts';
import type { Face, Point } from '../shapes/shape.ts';
import { confinement, fromCells, project, toCells } from './projection.ts';
import type { Contact, Surface, SurfaceNode } from './surface-nodes.ts';

const SLIDES = 3;
/** Stable for the six links that a node can have. */
const SLIDE_RATE = 0.16;
/** In cells. Lesser moves are not worth the distortion of a box. */
const LEAST_SLIDE = 0.002;

/** Moves the surface nodes onto the model, evenly spread, with the facets straddling it. */
export async function fitSurface(
  { grid }: Foundation,
  surface: Surface,
  progress: Progress,
): Promise<void> {
  const nodes = [...surface.nodes.values()];
  for (const node of nodes) node.position = project(node, node.home);
  const sliding = nodes.filter(keepGuidingLinks);
  for (let round = 0; round < SLIDES; round++) {
    await progress('fitting surfaces', (round + 1) / (SLIDES + 2));
    // All moves are found before any is made, so that a symmetric model gives a symmetric mesh.
    const targets = sliding.map(slide);
    sliding.forEach((node, at) => (node.position = targets[at]));
  }
  setOffsets(surface);
  for (const node of nodes) {
    node.position = project(node, node.position);
    moveNode(grid, node.node, blend(node.home, node.position, node.strength));
  }
}

/** A node on an edge or a wall follows only its neighbours along it. Tells whether it can slide. */
function keepGuidingLinks(node: SurfaceNode): boolean {
  const { contacts, walls, planes, links } = node;
  if (node.pinned) return false;
  if (contacts.length === 1 && (walls | planes) === 0) return true;
  const guides = links.filter(
    ({ to }) =>
      (to.walls & walls) === walls &&
      (to.planes & planes) === planes &&
      contacts.every(({ face }) => to.contacts.some((contact) => contact.face === face)),
  );
  links.splice(0, links.length, ...guides);
  return guides.length === 2;
}

/** One step towards the node's neighbours, along the surface. It opens the risers of the stairs. */
function slide(node: SurfaceNode): Vector3 {
  let pull: Vector3 = [0, 0, 0];
  for (const { to, axis } of node.links) {
    // These weights leave a flat graded grid at rest; those of two opposite edges add up to 2.
    const edge = Math.abs(to.home[axis] - node.home[axis]);
    const weight = 2 - edge / node.spacing[axis];
    pull = addScaled(pull, SLIDE_RATE * weight, subtract(to.position, node.position));
  }
  if (norm(toCells(pull, node.spacing)) < LEAST_SLIDE) return node.position;
  const step = confinement(node).freePart(toCells(pull, node.spacing));
  if (norm(step) < LEAST_SLIDE) return node.position;
  return project(node, addScaled(node.position, 1, fromCells(step, node.spacing)));
}

/**
 * Facets whose corners are on a curved face all lie to one side of it. Setting the corners off by
 * a third of the sag gives a cylinder its true area, and halves the error in its volume.
 */
function setOffsets({ facets }: Surface): void {
  const sums = new Map<Contact, { sag: number; area: number }>();
  for (const { corners, face } of facets) {
    const [a, b, c, d] = corners.map(({ position }) => position);
    const centre = scale(addScaled(addScaled(a, 1, b), 1, addScaled(c, 1, d)), 1 / 4);
    const area = norm(cross(subtract(d, a), subtract(c, b)));
    const rim = corners.reduce((sum, node) => sum + heightOfNode(node, face), 0) / 4;
    const sag = rim - heightAbove(face, centre);
    for (const node of corners) {
      const contact = node.contacts.find((known) => known.face === face) as Contact;
      const sum = sums.get(contact) ?? { sag: 0, area: 0 };
      const limit = 0.2 * Math.max(...node.spacing);
      sums.set(contact, {
        sag: sum.sag + area * Math.max(-limit, Math.min(limit, sag)),
        area: sum.area + area,
      });
    }
  }
  for (const [contact, { sag, area }] of sums) contact.offset = area > 0 ? sag / area / 3 : 0;
}

function heightOfNode(node: SurfaceNode, face: Face): number {
  return node.contacts.length === 1 && node.walls === 0 ? 0 : heightAbove(face, node.position);
}

function heightAbove(face: Face, position: Point): number {
  const { point, normal } = face.closest(position);
  return dot(normal, subtract(position, point));
}
