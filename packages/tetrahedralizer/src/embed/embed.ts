// Sets one mesh into another. The host takes the guest's nodes, is cut along the sides of the
// guest's cells, so that it is nowhere coarser than the guest, and takes its regions.
import { seededRandom, type Mesh, type Vector3 } from '@fieldline/mesh';
import { InputError, type Place } from '@fieldline/script';
import type { Progress } from '@fieldline/toolkit';
import { flipAll } from '../delaunay/flips.ts';
import { numbersFrom, simplicesOf } from '../edit/cells.ts';
import { Complex } from '../edit/complex.ts';
import { regionFaces } from '../edit/extract.ts';
import { nodeCountOf } from '../edit/nodes.ts';
import { splitMesh } from '../split/split.ts';
import { excavate, removeNodes } from './collapse.ts';
import { cutAlong, facetsOf } from './cut.ts';
import { insertPoint } from './insert.ts';
import { pointsToInsert } from './points.ts';
import { withGuestRegions } from './regions.ts';
import { Searchable } from './searchable.ts';

/** The nodes of rings lie on common spheres, where flips get stuck. Each is lifted by up to this share of its shortest edge squared. */
const LIFT = 1e-4;

/** `host` is made of simplices, and `guest` of linear cells. Where the guest has region 0, the host keeps its own. */
export async function embed(
  host: Mesh,
  guest: Mesh,
  progress: Progress,
  place: Place,
): Promise<Mesh> {
  const solids = new Searchable(host, 3);
  const points = pointsToInsert(
    guest,
    new Searchable(
      regionFaces(host, (own, beyond) => own !== beyond),
      2,
    ),
  ).filter(({ point }) => solids.holding(point) !== undefined);
  if (points.length === 0)
    throw new InputError('this mesh lies outside the one that it is to be embedded in', place);
  const complex = new Complex(host);
  const random = seededRandom(1);
  const taken = new Set<number>();
  let last = simplicesOf(host, 3).nodes[0];
  for (const [at, { point, shortest }] of points.entries()) {
    if (at % 200 === 0) await progress('embedding', at / points.length);
    taken.add((last = insertPoint(complex, point, LIFT * shortest ** 2 * random(), last, random)));
  }
  const split = splitMesh(withNumberedCells(guest)).mesh;
  const pieces = new Searchable(split, 3);
  const cellAt = (point: Vector3): number =>
    split.cellRegion[pieces.first + (pieces.holding(point) ?? NaN)] ?? -1;
  const labelled = labelledNodes(host, complex);
  const inside = [...complex.points.keys()].filter(
    (node) => !taken.has(node) && !labelled(node) && cellAt(complex.points[node]) >= 0,
  );
  excavate(complex, inside);
  flipAll(complex, complex.cells, 4);
  await progress('cutting');
  const cut = cutAlong(complex.toMesh(), facetsOf(guest, split));
  await progress('tidying');
  return withGuestRegions(cut, guest, cellAt, (tidied) =>
    removeNodes(tidied, [
      ...inside.filter((node) => tidied.star([node]).length > 0),
      ...numbersFrom(complex.points.length, nodeCountOf(cut) - complex.points.length).reverse(),
    ]),
  );
}

/** Each cell's number stands in for its region. */
function withNumberedCells(mesh: Mesh): Mesh {
  return { ...mesh, cellRegion: numbersFrom(0, mesh.cellRegion.length) };
}

/** Whether a node is in a group, or has a region that none of its cells has. */
function labelledNodes(
  { nodeGroups, nodeRegion, cellRegion }: Mesh,
  complex: Complex,
): (node: number) => boolean {
  const grouped = new Set(nodeGroups.flatMap(({ members }) => [...members]));
  return (node) =>
    grouped.has(node) ||
    (Boolean(nodeRegion?.[node]) &&
      complex.star([node]).every(({ parent }) => cellRegion[parent] !== nodeRegion?.[node]));
}
