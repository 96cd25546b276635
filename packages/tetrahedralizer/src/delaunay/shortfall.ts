// How much volume the flat faces of a mesh lose or gain against the curved borders that they stand for.
import { blend, cross, dot, pointAt, regionMeasures, subtract, type Mesh } from '@fieldline/mesh';
import { simplicesOf } from '../edit/cells.ts';
import { regionFaces } from '../edit/extract.ts';
import type { Geometry } from '../geometry/geometry.ts';
import { projected } from '../geometry/patches.ts';
import { signsOfNodes } from './conform.ts';

/**
 * By material: the mesh's excess as a share of the model's volume. The gap over a face is taken as
 * quadratic, so its mean is that at the middles of the edges. This understates the error of a very coarse mesh.
 */
export function volumeErrors(mesh: Mesh, geometry: Geometry): Map<number, number> {
  if (geometry.patches.every(({ normal }) => normal)) return new Map();
  const faces = regionFaces(mesh, () => true);
  const signs = signsOfNodes(faces, geometry);
  const { nodes, regions } = simplicesOf(faces, 2);
  const missing = new Map<number, number>();
  regions.forEach((region, face) => {
    const own = [...nodes.subarray(3 * face, 3 * face + 3)];
    const under = geometry
      .meetingAt(signs[own[0]])
      .borders.filter((patch) => own.every((node) => signs[node][patch] === 0))
      .map((patch) => geometry.patches[patch]);
    if (under.length === 0 || under.some(({ normal }) => normal)) return;
    const [a, b, c] = own.map((node) => pointAt(faces.points, node));
    const twiceArea = cross(subtract(b, a), subtract(c, a));
    const middles = [blend(a, b, 0.5), blend(b, c, 0.5), blend(c, a, 0.5)];
    const volumes = under.map((patch) =>
      middles.reduce((sum, middle) => {
        const gap = subtract(projected(middle, [patch], 1e-6 * geometry.size), middle);
        return sum + dot(gap, twiceArea) / 6;
      }, 0),
    );
    const least = volumes.reduce((one, other) => (Math.abs(other) < Math.abs(one) ? other : one));
    missing.set(region, (missing.get(region) ?? 0) + least);
  });
  const meshed = regionMeasures(mesh);
  return new Map(
    [...missing].map(([region, lack]) => {
      const volume = meshed.get(region) ?? 0;
      // What lies between coarse faces may be nearly all excess.
      return [region, -lack / Math.max(volume + lack, 0.01 * volume)];
    }),
  );
}
