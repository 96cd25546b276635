// The nodes and facets that are being fitted, and the faces of the model that they stand for.
import { facetNodes, type Axis } from '@fieldline/mesh';
import { facetAxis, upperCell, type Facet } from '../borders.ts';
import { homeOf, ON_SURFACE, spacingAt, wallBits, type Foundation } from '../foundation.ts';
import type { Body } from '../model.ts';
import type { Face } from '../shapes/shape.ts';

/** A face, as one border sees it. */
export interface Target {
  readonly body: Body;
  readonly face: Face;
  /** Whether a Surface command on that border asked for Edge. */
  readonly edges: boolean;
  readonly strength: number;
}

/** Three faces fix a node; a fourth leaves room to choose. */
export const MAX_CONTACTS = 4;

/** Flags of a contact. One that is not binding only keeps the node at its distance from the face. */
export const BINDING = 1;
export const WANTS_EDGES = 2;

/**
 * Surface nodes are numbered from 0 by "slot". Vectors are at 3 × slot. A node's contacts, the
 * faces that its facets stand for, are at MAX_CONTACTS × slot and after, nearest first.
 */
export interface Surface {
  /** By slot, the node of the grid; and by node, 1 + its slot, or 0. */
  readonly nodes: readonly number[];
  readonly slots: Int32Array;
  readonly home: Float64Array;
  readonly spacing: Float64Array;
  /** As `wallBits`: the axes along which the node can never move. */
  readonly walls: Uint8Array;
  /** The axes normal to flat borders that are not being fitted, and so must stay where they are. */
  readonly planes: Uint8Array;
  /** 1 if the node also belongs to a staircase that is not being fitted. */
  readonly pinned: Uint8Array;
  /** Bits 2a and 2a + 1: the neighbour below and above along axis a shares a fitted facet. */
  readonly links: Uint8Array;
  readonly strength: Float64Array;
  readonly contactCount: Uint8Array;
  /** By contact: an index into `targets`, flags, and how far outside the face to end. */
  readonly contactTarget: Int32Array;
  readonly contactFlags: Uint8Array;
  readonly offset: Float64Array;
  /** At 3 × contact: the normal of the face where the node was last projected. */
  readonly normal: Float64Array;
  readonly targets: readonly Target[];
  /** By fitted facet: its target, and at 4 × facet the slots of its `facetNodes`. */
  readonly facetTarget: readonly number[];
  readonly corners: Int32Array;
}

export function buildSurface(
  foundation: Foundation,
  targets: readonly Target[],
  facets: readonly Facet[],
  facetTarget: readonly number[],
): Surface {
  const { nodes, slots, corners } = numberNodes(foundation, facets);
  const count = nodes.length;
  const surface: Surface = {
    nodes,
    slots,
    home: new Float64Array(3 * count),
    spacing: new Float64Array(3 * count),
    walls: new Uint8Array(count),
    planes: new Uint8Array(count),
    pinned: new Uint8Array(count),
    links: new Uint8Array(count),
    strength: new Float64Array(count),
    contactCount: new Uint8Array(count),
    contactTarget: new Int32Array(MAX_CONTACTS * count),
    contactFlags: new Uint8Array(MAX_CONTACTS * count),
    offset: new Float64Array(MAX_CONTACTS * count),
    normal: new Float64Array(3 * MAX_CONTACTS * count),
    targets,
    facetTarget,
    corners,
  };
  nodes.forEach((node, slot) => {
    const home = homeOf(foundation, node);
    const spacing = spacingAt(foundation, node);
    for (let axis = 0; axis < 3; axis++) {
      surface.home[3 * slot + axis] = home[axis];
      surface.spacing[3 * slot + axis] = spacing[axis];
    }
    surface.walls[slot] = wallBits(foundation, node);
    foundation.role[node] = ON_SURFACE;
  });
  facets.forEach((facet, at) => joinFacet(surface, at, facetAxis(facet)));
  return surface;
}

function numberNodes(
  { grid }: Foundation,
  facets: readonly Facet[],
): { nodes: number[]; slots: Int32Array; corners: Int32Array } {
  const nodes: number[] = [];
  const slots = new Int32Array(grid.x.length);
  const corners = new Int32Array(4 * facets.length);
  facets.forEach((facet, at) => {
    const four = facetNodes(grid, upperCell(facet), facetAxis(facet));
    for (let corner = 0; corner < 4; corner++) {
      slots[four[corner]] ||= nodes.push(four[corner]);
      corners[4 * at + corner] = slots[four[corner]] - 1;
    }
  });
  return { nodes, slots, corners };
}

function joinFacet(surface: Surface, facet: number, axis: Axis): void {
  const target = surface.facetTarget[facet];
  const { face, edges, strength } = surface.targets[target];
  for (let corner = 0; corner < 4; corner++) {
    const slot = surface.corners[4 * facet + corner];
    surface.strength[slot] = Math.max(surface.strength[slot], strength);
    surface.links[slot] |= (corner & 1 ? 1 : 2) << (2 * ((axis + 1) % 3));
    surface.links[slot] |= (corner & 2 ? 1 : 2) << (2 * ((axis + 2) % 3));
    let contact = contactWith(surface, slot, face);
    if (contact < 0) {
      if (surface.contactCount[slot] === MAX_CONTACTS) continue;
      contact = MAX_CONTACTS * slot + surface.contactCount[slot]++;
      surface.contactTarget[contact] = target;
    }
    surface.contactFlags[contact] |= edges ? BINDING | WANTS_EDGES : BINDING;
  }
}

export function faceOf({ targets, contactTarget }: Surface, contact: number): Face {
  return targets[contactTarget[contact]].face;
}

/** The node's contact with a face, or −1. */
export function contactWith(surface: Surface, slot: number, face: Face): number {
  const first = MAX_CONTACTS * slot;
  for (let contact = first; contact < first + surface.contactCount[slot]; contact++) {
    if (faceOf(surface, contact) === face) return contact;
  }
  return -1;
}
