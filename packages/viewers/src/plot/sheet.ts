// Polygons with a quantity on them: what a picture shows, before any pixels.
import {
  cutByPlane,
  MAX_NODES,
  polygonOfCell,
  referenceCell,
  Sampler,
  type Polygon,
  type Quantity,
  type Result,
  type Site,
} from '@fieldline/fem';
import { addScaled, AXIS_NAMES, distance, norm, scale, type Vector3 } from '@fieldline/mesh';
import { brief, InputError, type Place } from '@fieldline/script';
import { findQuantity, meshBounds } from '../results.ts';
import { layerOf } from './layer.ts';
import type { FieldView, Plane } from './view.ts';

/** Positions are in mesh units. */
export interface Sheet {
  /** x, y, z and the quantity at each corner of each polygon in turn. */
  readonly corners: number[];
  /** Where each polygon ends in `corners`. */
  readonly ends: number[];
  /** x, y and z of both ends of each side that lies between two regions. */
  readonly outlines: number[];
}

export function emptySheet(): Sheet {
  return { corners: [], ends: [], outlines: [] };
}

/** Where a point is drawn, in mesh units, and by how much that magnifies its displacement. */
export interface Placing {
  readonly factor: number;
  positionOf(site: Site): Vector3;
}

/** The largest displacement is drawn as this share of the mesh's diagonal, unless a factor is given. */
const VISIBLE_SHARE = 0.08;

export function placingOf(
  result: Result,
  { deform }: Pick<FieldView, 'deform'>,
  place: Place,
): Placing {
  const { domain, unitsPerMetre = 1 } = result;
  if (!deform) return { factor: 0, positionOf: ({ position }) => scale(position, unitsPerMetre) };
  const { valueAt } = findQuantity(result.vectors, 'displacement', place, 'vector');
  let factor = Number(deform);
  if (deform === true) {
    const most = nodalValues(result, { valueAt: (site) => norm(valueAt(site)) }).reduce((a, b) =>
      Math.max(a, b),
    );
    const wanted = (VISIBLE_SHARE * distance(domain.bounds.min, domain.bounds.max)) / most;
    factor = most > 0 ? Number(wanted.toPrecision(1)) : 1;
  }
  return {
    factor,
    positionOf: (site) => scale(addScaled(site.position, factor, valueAt(site)), unitsPerMetre),
  };
}

/** At each node, as one of its solved cells sees it; 0 at the others. */
export function nodalValues(
  { domain, isSolved }: Result,
  { valueAt }: Pick<Quantity, 'valueAt'>,
): Float64Array {
  const values = new Float64Array(domain.nodeCount);
  const isKnown = new Uint8Array(domain.nodeCount);
  const sampler = new Sampler(domain);
  const nodes = new Int32Array(MAX_NODES);
  for (let cell = 0; cell < domain.cellCount; cell++) {
    const type = domain.typeOf(cell);
    for (
      let at = type && isSolved(cell) ? domain.nodesOf(cell, nodes) - 1 : -1;
      type && at >= 0;
      at--
    ) {
      if (isKnown[nodes[at]]) continue;
      isKnown[nodes[at]] = 1;
      values[nodes[at]] = valueAt(sampler.at({ cell, local: referenceCell(type).nodes[at].local }));
    }
  }
  return values;
}

/** Samples a quantity, in its display unit, on the polygons of solved cells. */
export function sampleSheet(
  { domain, isSolved }: Result,
  polygons: Iterable<Polygon>,
  { valueAt, display }: Quantity,
  { positionOf }: Placing,
  sheet = emptySheet(),
): Sheet {
  const sampler = new Sampler(domain);
  const { corners, ends, outlines } = sheet;
  for (const { cell, corners: locals, beyond } of polygons) {
    if (!isSolved(cell)) continue;
    const start = corners.length;
    for (const local of locals) {
      const site = sampler.at({ cell, local });
      const [x, y, z] = positionOf(site);
      corners.push(x, y, z, valueAt(site) * (display?.factor ?? 1));
    }
    ends.push(corners.length);
    beyond.forEach((other, side) => {
      if (other < 0 ? domain.grid : domain.cellRegion[other] === domain.cellRegion[cell]) return;
      for (const at of [start + 4 * side, start + 4 * ((side + 1) % locals.length)])
        outlines.push(corners[at], corners[at + 1], corners[at + 2]);
    });
  }
  return sheet;
}

/** Every cell of a mesh of two dimensions. */
export function* wholeCells({ domain }: Result): Generator<Polygon> {
  for (let cell = 0; cell < domain.cellCount; cell++)
    if (domain.typeOf(cell)) yield polygonOfCell(domain, cell);
}

/** The axis of a plane, where it stands on it in mesh units, and the polygons in which it cuts solids. */
export function planeOf(
  result: Result,
  { normal = 'z', at, layer }: Plane,
  place: Place,
): { axis: number; level: number; polygons: Polygon[]; nodes?: readonly number[] } {
  const axis = AXIS_NAMES.indexOf(normal);
  if (layer !== undefined) return { axis, ...layerOf(result, axis, layer, place) };
  const { min, max } = meshBounds(result);
  const [low, high] = [min[axis], max[axis]];
  const slack = 1e-6 * (high - low);
  if (at !== undefined && !(at >= low - slack && at <= high + slack)) {
    const extent = `${normal} runs from ${brief(low)} to ${brief(high)}`;
    throw new InputError(`the plane is outside the mesh, where ${extent}`, place);
  }
  const level = Math.min(high, Math.max(low, at ?? (low + high) / 2));
  return {
    axis,
    level,
    polygons: cutByPlane(result.domain, axis, level / (result.unitsPerMetre ?? 1)),
  };
}

/** Visits the triangles of a fan about the centre of each polygon. A corner is x, y, z and the value. */
export function forEachTriangle(
  { corners, ends }: Sheet,
  visit: (a: readonly number[], b: readonly number[], c: readonly number[]) => void,
): void {
  ends.forEach((end, polygon) => {
    const own: number[][] = [];
    for (let at = ends[polygon - 1] ?? 0; at < end; at += 4) own.push(corners.slice(at, at + 4));
    if (own.length === 3) return visit(own[0], own[1], own[2]);
    const centre = own[0].map(
      (first, part) =>
        first + own.reduce((sum, corner) => sum + corner[part] - first, 0) / own.length,
    );
    own.forEach((corner, at) => visit(centre, corner, own[(at + 1) % own.length]));
  });
}

/** Gives each polygon the mean of its values. */
export function flatten({ corners, ends }: Sheet): void {
  ends.forEach((end, polygon) => {
    const start = ends[polygon - 1] ?? 0;
    let sum = 0;
    for (let at = start + 3; at < end; at += 4) sum += corners[at] - corners[start + 3];
    const mean = corners[start + 3] + (4 * sum) / (end - start);
    for (let at = start + 3; at < end; at += 4) corners[at] = mean;
  });
}

/** For each corner, the mean value of those that meet there. */
export function meansAtCorners(sheet: Sheet): number[] {
  const { corners } = sheet;
  const extents = [0, 1, 2].map((axis) => extentOfSheet(sheet, axis));
  const grain = 1e-7 * Math.max(...extents.map(([low, high]) => high - low));
  const meetings = new Map<string, { sum: number; count: number }>();
  const met = Array.from({ length: corners.length / 4 }, (_, corner) => {
    const key = extents
      .map(([low], axis) => Math.round((corners[4 * corner + axis] - low) / grain))
      .join();
    const meeting = meetings.get(key) ?? { sum: 0, count: 0 };
    meetings.set(key, meeting);
    meeting.sum += corners[4 * corner + 3];
    meeting.count++;
    return meeting;
  });
  return met.map(({ sum, count }) => sum / count);
}

/** The least and the greatest of part 0, 1 or 2 of the position, or of the value, which is part 3. */
export function extentOfSheet({ corners }: Sheet, part: number): [number, number] {
  let [low, high] = [Infinity, -Infinity];
  for (let at = part; at < corners.length; at += 4) {
    if (corners[at] < low) low = corners[at];
    if (corners[at] > high) high = corners[at];
  }
  return [low, high];
}
