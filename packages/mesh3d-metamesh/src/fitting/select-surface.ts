// Decides which nodes are fitted, and to which faces of the model.
import { describeRegion, distance, facetNodes } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { bothSides, facetAxis, upperCell, type Border, type Facet } from '../borders.ts';
import type { Foundation } from '../foundation.ts';
import { describePart, type Assembly, type Part, type SurfaceRequest } from '../model.ts';
import type { Face, Point } from '../shapes/shape.ts';
import {
  BINDING,
  buildSurface,
  MAX_CONTACTS,
  WANTS_EDGES,
  type Surface,
  type Target,
} from './surface.ts';
import { surfaceFinder, type FindSurface } from './true-surface.ts';

export async function selectSurface(
  foundation: Foundation,
  { parts, bodies }: Assembly,
  borders: readonly Border[],
  warn: Warn,
  progress: Progress,
): Promise<Surface> {
  const targets: Target[] = [];
  const [fitted, facetTarget]: [Facet[], number[]] = [[], []];
  const unfitted: { find: FindSurface; facets: Facet[] }[] = [];
  for (const [index, border] of borders.entries()) {
    await progress('finding surfaces', index / borders.length);
    const { strength, edges } = fittingOn(border);
    const find = surfaceFinder(foundation, bodies, border);
    const known = new Map<Face, number>();
    const left = border.facets.filter((facet) => {
      const found = strength > 0 ? find(facet) : undefined;
      if (!found?.face.fitted) return true;
      const { body, face } = found;
      if (!known.has(face)) known.set(face, targets.push({ body, face, edges, strength }) - 1);
      fitted.push(facet);
      facetTarget.push(known.get(face) as number);
      return false;
    });
    if (border.earlier.region !== border.later.region) unfitted.push({ find, facets: left });
  }
  const surface = buildSurface(foundation, targets, fitted, facetTarget);
  for (const { find, facets } of unfitted) {
    for (const facet of facets) holdFacet(foundation, surface, facet, find);
  }
  surface.contactCount.forEach((count, slot) => count > 1 && chooseBindings(surface, slot));
  warnOfIdleRequests(parts, borders, foundation.grid.regionNames, warn);
  return surface;
}

function requestsOn(border: Border): { request: SurfaceRequest; strength: number }[] {
  return bothSides(border).flatMap(([{ part, solid }, other]) =>
    part.surfaces
      .filter((r) => r.number === (r.neighbour === 'part' ? other.part.number : other.region))
      .map((request) => ({ request, strength: solid.fit?.strength ?? request.strength })),
  );
}

function fittingOn(border: Border): { strength: number; edges: boolean } {
  const { part, solid, region } = border.later;
  const requests = requestsOn(border);
  const isUnasked = part.fitted && solid.fit?.unasked && region !== border.earlier.region;
  return {
    strength: Math.max(isUnasked ? solid.fit.strength : 0, ...requests.map((r) => r.strength)),
    edges: requests.some(({ request }) => request.edges),
  };
}

/** Keeps a border that is not fitted from being dragged along by those that are. */
function holdFacet(
  { grid, held }: Foundation,
  { slots, planes, pinned }: Surface,
  facet: Facet,
  find: FindSurface,
): void {
  const axis = facetAxis(facet);
  let isFlat: boolean | undefined;
  for (const node of facetNodes(grid, upperCell(facet), axis)) {
    held[node] |= 1 << axis;
    if (slots[node] === 0) continue;
    if (isFlat === undefined) {
      const { face, crossing } = find(facet);
      isFlat = Math.abs(face.closest(crossing).normal[axis]) > 1 - 1e-9;
    }
    if (isFlat) planes[slots[node] - 1] |= 1 << axis;
    else pinned[slots[node] - 1] = 1;
  }
}

/** On each body a node takes the nearest face, and the others too if that edge is to be fitted. */
function chooseBindings(surface: Surface, slot: number): void {
  const { home, spacing, contactTarget, contactFlags, targets } = surface;
  const [first, at] = [MAX_CONTACTS * slot, 3 * slot];
  const from: Point = [home[at], home[at + 1], home[at + 2]];
  const tie = 1e-9 * Math.min(spacing[at], spacing[at + 1], spacing[at + 2]);
  const ranked = Array.from({ length: surface.contactCount[slot] }, (_, n) => {
    const target = contactTarget[first + n];
    const { body, face } = targets[target];
    const gap = distance(from, face.closest(from).point);
    return { target, body, face, gap, flags: contactFlags[first + n] };
  }).sort((a, b) => (Math.abs(a.gap - b.gap) <= tie ? 0 : a.gap - b.gap));
  ranked.forEach(({ target, body, face, gap, flags }, n) => {
    const nearest = ranked.find((other) => other.body === body) ?? ranked[n];
    const binding =
      gap <= nearest.gap + tie ||
      (body.solid.fitsEdge?.(nearest.face, face) ?? ((flags | nearest.flags) & WANTS_EDGES) !== 0);
    contactTarget[first + n] = target;
    contactFlags[first + n] = binding ? flags : flags & ~BINDING;
  });
}

function warnOfIdleRequests(
  parts: readonly Part[],
  borders: readonly Border[],
  regionNames: readonly string[],
  warn: Warn,
): void {
  const answered = new Set(borders.flatMap(requestsOn).map(({ request }) => request));
  for (const part of parts) {
    for (const { neighbour, number, place } of part.surfaces.filter((one) => !answered.has(one))) {
      const other = neighbour === 'part' ? `part ${number}` : describeRegion(regionNames, number);
      warn(`${describePart(part)} does not touch ${other}, so this line fits nothing`, place);
    }
  }
}
