// Gives the guest's regions to the cells of the host that lie in them.
import { blockRanges, pointAt, shapeOf, type Mesh, type Vector3 } from '@fieldline/mesh';
import { simplicesOf } from '../edit/cells.ts';
import { Complex } from '../edit/complex.ts';
import { withoutUnusedNodes } from '../edit/nodes.ts';
import { centreOf } from '../geometry/simplex.ts';

/**
 * `tidy` sees each part of a region of the host that lies in one cell of the guest as a region. A region of
 * the guest then joins the host's of the same name, or else gets the next free number.
 */
export function withGuestRegions(
  mesh: Mesh,
  guest: Mesh,
  cellAt: (point: Vector3) => number,
  tidy: (complex: Complex) => void,
): Mesh {
  const regionNames = new Map(mesh.regionNames);
  let highest = [mesh.cellRegion, mesh.nodeRegion ?? [], regionNames.keys()].reduce<number>(
    (most, all) => [...all].reduce((a, b) => Math.max(a, b), most),
    0,
  );
  const numbers = new Map<number, number>();
  const solids = blockRanges(guest.blocks).filter(({ type }) => shapeOf(type).dimension === 3);
  const own = new Set(
    solids.flatMap(({ first, count }) => [
      ...new Set(guest.cellRegion.subarray(first, first + count)),
    ]),
  );
  for (const region of [...own].filter(Boolean).sort((a, b) => a - b)) {
    const name = guest.regionNames.get(region) ?? `embedded${region}`;
    const [number] = [...regionNames].find(
      ([, other]) => other.toLowerCase() === name.toLowerCase(),
    ) ?? [++highest];
    numbers.set(region, number);
    regionNames.set(number, name);
  }
  const { nodes, first } = simplicesOf(mesh, 3);
  const parts = new Map<string, number>();
  const regions: number[] = [];
  const cellRegion = mesh.cellRegion.map((region, at) => {
    const corners = at < first ? [] : [...nodes.subarray(4 * (at - first), 4 * (at - first + 1))];
    const cell =
      corners.length > 0 ? cellAt(centreOf(corners.map((node) => pointAt(mesh.points, node)))) : -1;
    const key = `${region} ${cell}`;
    if (!parts.has(key))
      parts.set(key, regions.push(numbers.get(guest.cellRegion[cell]) ?? region) - 1);
    return parts.get(key) as number;
  });
  const complex = new Complex({ ...mesh, cellRegion });
  tidy(complex);
  const tidied = withoutUnusedNodes(complex.toMesh());
  return { ...tidied, cellRegion: tidied.cellRegion.map((part) => regions[part]), regionNames };
}
