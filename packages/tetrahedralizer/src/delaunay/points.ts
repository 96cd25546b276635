// Connecting points that come with no geometry.
import { extentOf, type Mesh } from '@fieldline/mesh';
import { counted, InputError, type Place, type Warn } from '@fieldline/script';
import { requireMemory, type Progress } from '@fieldline/toolkit';
import { simplicesOf, withCells } from '../edit/cells.ts';
import { Complex, subsetsOf } from '../edit/complex.ts';
import { nodeCountOf } from '../edit/nodes.ts';
import { weld } from '../edit/weld.ts';
import { withTetrahedra } from './conform.ts';
import { delaunay } from './delaunay.ts';
import { flipAll } from './flips.ts';

const BYTES_PER_POINT = 700;
/** Faces are numbered in 32 bits. */
const MOST_POINTS = 25e6;
/** Of the size of the whole: closer points differ only by round-off. */
export const SAME_POINT = 1e-12;

export function requireRoomFor(points: number, place: Place): void {
  if (points > MOST_POINTS) {
    const limit = counted(MOST_POINTS, 'point');
    throw new InputError(
      `this would make ${counted(points, 'point')}; the limit is ${limit}`,
      place,
    );
  }
  requireMemory(points * BYTES_PER_POINT, counted(points, 'point'), place);
}

export function flatPoints(place: Place): InputError {
  return new InputError('the points all lie in one plane, so they make no tetrahedron', place);
}

export async function connectPoints(
  given: Mesh,
  progress: Progress,
  warn: Warn,
  place: Place,
): Promise<Mesh> {
  requireRoomFor(nodeCountOf(given), place);
  const distinct = weld(withCells(given, []), SAME_POINT * extentOf(given.points));
  const repeats = nodeCountOf(given) - nodeCountOf(distinct);
  if (repeats > 0)
    warn(`repeats of earlier points are left out: ${counted(repeats, 'point')}`, place);
  const tetrahedra = await delaunay(distinct.points, progress);
  if (tetrahedra.length === 0) throw flatPoints(place);
  const mesh = withTetrahedra(distinct, tetrahedra);
  const labels = mesh.nodeRegion;
  if (!labels) return mesh;
  if (labels.some((label) => label !== labels[0])) return partedByLabel(mesh, labels);
  mesh.cellRegion.fill(labels[0] || 1);
  return mesh;
}

/** The interface between points of two regions passes midway between them. */
function partedByLabel(mesh: Mesh, labels: Int32Array): Mesh {
  const complex = new Complex(mesh);
  const edges = [...complex.cells].flatMap(({ nodes }) =>
    subsetsOf(nodes, 2).filter(([a, b]) => labels[a] !== labels[b]),
  );
  for (const edge of edges) if (complex.star(edge).length > 0) complex.divide(edge);
  const parted = complex.toMesh();
  const { nodes, regions } = simplicesOf(parted, 3);
  const nodeRegion = parted.nodeRegion as Int32Array;
  nodeRegion.fill(0, labels.length);
  for (let cell = 0; cell < regions.length; cell++) {
    const corners = nodes.subarray(4 * cell, 4 * cell + 4);
    regions[cell] = labels[Math.min(...corners)];
    for (const node of corners) if (node >= labels.length) nodeRegion[node] ||= regions[cell];
  }
  const flipped = new Complex(parted);
  flipAll(flipped, flipped.cells, 4);
  return flipped.toMesh();
}
