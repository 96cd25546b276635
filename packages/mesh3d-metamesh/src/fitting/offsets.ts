// Facets whose corners are on a curved face all lie to one side of it. Setting the corners off by
// the mean gap gives the true volume; half of that gives a cylinder its true area.
import { facetArea, GAUSS_PAIR, nodePosition, type HexGrid } from '@fieldline/mesh';
import type { Face, Point } from '../shapes/shape.ts';
import { contactWith, type Surface } from './surface.ts';

/** In cells. */
const LONGEST_OFFSET = 0.2;

export function setOffsets(grid: HexGrid, surface: Surface): void {
  const { corners, offset, spacing, nodes } = surface;
  const areas = new Float64Array(offset.length);
  surface.facetTarget.forEach((target, facet) => {
    const { face, body } = surface.targets[target];
    const gap = meanGap(grid, surface, facet, face, body.solid.fit !== undefined);
    const [first, second] = [nodes[corners[4 * facet]], nodes[corners[4 * facet + 1]]];
    const area = facetArea(
      grid,
      first,
      second - first === 1 ? 2 : second - first === grid.nx ? 0 : 1,
    );
    for (let corner = 0; corner < 4; corner++) {
      const slot = corners[4 * facet + corner];
      const contact = contactWith(surface, slot, face);
      if (contact < 0) continue;
      const limit =
        LONGEST_OFFSET * Math.max(spacing[3 * slot], spacing[3 * slot + 1], spacing[3 * slot + 2]);
      offset[contact] += area * Math.max(-limit, Math.min(limit, gap));
      areas[contact] += area;
    }
  });
  areas.forEach((area, contact) => (offset[contact] = area > 0 ? offset[contact] / area : 0));
}

function meanGap(
  grid: HexGrid,
  surface: Surface,
  facet: number,
  face: Face,
  isRough: boolean,
): number {
  const { corners, nodes, contactCount, walls } = surface;
  let rim = 0;
  for (let corner = 0; corner < 4; corner++) {
    const slot = corners[4 * facet + corner];
    if (contactCount[slot] === 1 && walls[slot] === 0) continue;
    rim += heightAbove(face, nodePosition(grid, nodes[slot])) / 4;
  }
  if (!isRough) return (rim - heightAbove(face, pointOn(grid, surface, facet, 0.5, 0.5))) / 3;
  let height = 0;
  for (const u of GAUSS_PAIR)
    for (const v of GAUSS_PAIR)
      height += heightAbove(face, pointOn(grid, surface, facet, u, v)) / 4;
  return rim - height;
}

function pointOn(
  { x, y, z }: HexGrid,
  { corners, nodes }: Surface,
  facet: number,
  u: number,
  v: number,
): Point {
  let [sumX, sumY, sumZ] = [0, 0, 0];
  for (let corner = 0; corner < 4; corner++) {
    const node = nodes[corners[4 * facet + corner]];
    const weight = (corner & 1 ? u : 1 - u) * (corner & 2 ? v : 1 - v);
    sumX += weight * x[node];
    sumY += weight * y[node];
    sumZ += weight * z[node];
  }
  return [sumX, sumY, sumZ];
}

function heightAbove(face: Face, position: Point): number {
  const { point, normal } = face.closest(position);
  return (
    normal[0] * (position[0] - point[0]) +
    normal[1] * (position[1] - point[1]) +
    normal[2] * (position[2] - point[2])
  );
}
