// Decides which nodes are fitted, and to which faces of the model.
import { describeRegion, distance, facetNodes, type Axis, type Vector3 } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import { bothSides, type Border, type Facet } from '../borders.ts';
import { homeOf, spacingAt, wallBits, type Foundation } from '../foundation.ts';
import {
  describePart,
  isSolidPart,
  type Part,
  type SolidPart,
  type SurfaceRequest,
} from '../model.ts';
import type { Face, Point } from '../shapes/shape.ts';
import { trueSurface } from './true-surface.ts';

/** A face that one or more of a node's facets stand for. */
export interface Contact {
  readonly part: SolidPart;
  readonly face: Face;
  /** Whether a Surface command that reaches here asked for Edge. */
  edges: boolean;
  /** Whether the node goes onto the face. If not, it only keeps its distance from it. */
  binding: boolean;
  /** How far outside the face the node should end. */
  offset: number;
}

export interface SurfaceNode {
  readonly node: number;
  readonly home: Point;
  readonly spacing: Point;
  /** As `wallBits`: the axes along which the node can never move. */
  readonly walls: number;
  /** Nearest first. */
  contacts: Contact[];
  /** The axes normal to flat borders that are not being fitted, and so must stay where they are. */
  planes: number;
  /** Whether the node also belongs to a staircase that is not being fitted. */
  pinned: boolean;
  strength: number;
  position: Vector3;
  /** Its neighbours on fitted facets, with the axis of the edge to each. */
  readonly links: { to: SurfaceNode; axis: Axis }[];
}

export interface FittedFacet {
  /** In the order of `facetNodes`. */
  readonly corners: readonly SurfaceNode[];
  readonly face: Face;
}

export interface Surface {
  readonly nodes: Map<number, SurfaceNode>;
  readonly facets: FittedFacet[];
  /** By node: bit a is set on a border between regions, normal to axis a, that is not fitted. */
  readonly unfitted: Uint8Array;
}

export function selectSurface(
  foundation: Foundation,
  parts: readonly Part[],
  borders: readonly Border[],
  warn: Warn,
): Surface {
  const { grid } = foundation;
  const solids = parts.filter(isSolidPart);
  const surface: Surface = {
    nodes: new Map(),
    facets: [],
    unfitted: new Uint8Array(grid.x.length),
  };
  const answered = new Set<SurfaceRequest>();
  const left: [Border, Facet][] = [];
  for (const border of borders) {
    const requests = requestsOn(border);
    for (const request of requests) answered.add(request);
    const strength = Math.max(0, ...requests.map((request) => request.strength));
    const edges = requests.some((request) => request.edges);
    for (const facet of border.facets) {
      const found = strength > 0 ? trueSurface(foundation, solids, border, facet) : undefined;
      if (found?.face.fitted) addFacet(surface, foundation, facet, { ...found, edges }, strength);
      else if (border.earlier.region !== border.later.region) left.push([border, facet]);
    }
  }
  for (const [border, facet] of left) holdFacet(surface, foundation, solids, border, facet);
  for (const node of surface.nodes.values()) chooseBindings(node);
  warnOfIdleRequests(solids, answered, grid.regionNames, warn);
  return surface;
}

function requestsOn(border: Border): SurfaceRequest[] {
  return bothSides(border).flatMap(([own, other]) =>
    own.surfaces.filter(
      ({ neighbour, number }) => number === (neighbour === 'part' ? other.number : other.region),
    ),
  );
}

function addFacet(
  surface: Surface,
  foundation: Foundation,
  { upper, axis }: Facet,
  { part, face, edges }: Pick<Contact, 'part' | 'face' | 'edges'>,
  strength: number,
): void {
  const corners = facetNodes(foundation.grid, upper, axis).map((index) => {
    const node = surface.nodes.get(index) ?? newNode(foundation, index);
    surface.nodes.set(index, node);
    node.strength = Math.max(node.strength, strength);
    const contact = node.contacts.find((known) => known.face === face);
    if (contact) contact.edges ||= edges;
    else node.contacts.push({ part, face, edges, binding: true, offset: 0 });
    return node;
  });
  corners.forEach((node, corner) => {
    for (const step of [1, 2]) {
      const to = corners[corner ^ step];
      if (node.links.some((link) => link.to === to)) continue;
      node.links.push({ to, axis: ((axis + step) % 3) as Axis });
    }
  });
  surface.facets.push({ corners, face });
}

function newNode(foundation: Foundation, node: number): SurfaceNode {
  const home = homeOf(foundation, node);
  return {
    node,
    home,
    spacing: spacingAt(foundation, node),
    walls: wallBits(foundation, node),
    contacts: [],
    planes: 0,
    pinned: false,
    strength: 0,
    position: home,
    links: [],
  };
}

/** Keeps a border that is not fitted from being dragged along by those that are. */
function holdFacet(
  surface: Surface,
  foundation: Foundation,
  solids: readonly SolidPart[],
  border: Border,
  facet: Facet,
): void {
  const indices = facetNodes(foundation.grid, facet.upper, facet.axis);
  for (const index of indices) surface.unfitted[index] |= 1 << facet.axis;
  const fitted = indices.flatMap((index) => surface.nodes.get(index) ?? []);
  if (fitted.length === 0) return;
  const { face, crossing } = trueSurface(foundation, solids, border, facet);
  const isFlat = Math.abs(face.closest(crossing).normal[facet.axis]) > 1 - 1e-9;
  for (const node of fitted) {
    if (isFlat) node.planes |= 1 << facet.axis;
    else node.pinned = true;
  }
}

/** On each part a node takes the nearest face, and the others too if that edge is to be fitted. */
function chooseBindings(node: SurfaceNode): void {
  if (node.contacts.length === 1) return;
  const tie = 1e-9 * Math.min(...node.spacing);
  const ranked = node.contacts
    .map((contact) => ({
      contact,
      gap: distance(node.home, contact.face.closest(node.home).point),
    }))
    .sort((a, b) => (Math.abs(a.gap - b.gap) <= tie ? 0 : a.gap - b.gap));
  for (const { contact, gap } of ranked) {
    const nearest = ranked.find((other) => other.contact.part === contact.part);
    if (!nearest || gap <= nearest.gap + tie) continue;
    const flagged = contact.part.shape.fitsEdge?.(nearest.contact.face, contact.face);
    contact.binding = flagged ?? (contact.edges || nearest.contact.edges);
  }
  node.contacts = ranked.map(({ contact }) => contact);
}

function warnOfIdleRequests(
  solids: readonly SolidPart[],
  answered: ReadonlySet<SurfaceRequest>,
  regionNames: readonly string[],
  warn: Warn,
): void {
  for (const part of solids) {
    for (const { neighbour, number, place } of part.surfaces.filter((one) => !answered.has(one))) {
      const other = neighbour === 'part' ? `part ${number}` : describeRegion(regionNames, number);
      warn(`${describePart(part)} does not touch ${other}, so this line fits nothing`, place);
    }
  }
}
