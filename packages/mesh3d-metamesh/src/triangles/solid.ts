import { pointAt, squaredGapToTriangle } from '@fieldline/mesh';
import type { Face, LineTest, Point, Solid } from '../shapes/shape.ts';
import type { MendedSurface } from './mend.ts';
import { findPatches } from './patches.ts';
import { windingAt } from './winding.ts';

/** The inside of a closed surface. Each smooth patch is a face, and every edge between two is fitted. */
export function triangulatedSolid(surface: MendedSurface, fit: NonNullable<Solid['fit']>): Solid {
  const { mesh, tree, cast, measures } = surface;
  const { patch, normals } = findPatches(mesh, surface.rings);
  const offset = new Float64Array(3);
  /** The nearest triangle of one patch, or of any. One found earlier bounds the search. */
  const nearest = (from: Point, only: number | undefined, earlier: number): number => {
    const gapTo = (triangle: number): number =>
      (only === undefined ? patch[triangle] >= 0 : patch[triangle] === only)
        ? squaredGapToTriangle(mesh, triangle, from, offset)
        : Infinity;
    const found = tree.nearest(from, gapTo, gapTo(earlier));
    return found < 0 ? earlier : found;
  };
  const faces = new Map<number, Face>();
  const newFace = (own: number): Face => {
    let last = own;
    return {
      fitted: fit.strength > 0,
      closest(from) {
        last = nearest(from, own, last);
        squaredGapToTriangle(mesh, last, from, offset);
        const point: Point = [from[0] + offset[0], from[1] + offset[1], from[2] + offset[2]];
        return { point, normal: pointAt(normals, last) };
      },
    };
  };
  const onLine = (origin: Point, direction: Point): LineTest => {
    const crossings = cast(origin, direction);
    return (t) => windingAt(crossings, t) !== 0;
  };
  return {
    kind: 'solid',
    bounds: surface.bounds,
    thickness: (2 * Math.abs(measures.volume)) / measures.area,
    volume: surface.overlaps ? undefined : measures.volume,
    fit,
    contains: (x, y, z) => onLine([x, y, z], [1, 0, 0])(0),
    onLine,
    faceAt(point) {
      const own = Math.max(0, patch[nearest(point, undefined, 0)]);
      if (!faces.has(own)) faces.set(own, newFace(own));
      return faces.get(own) as Face;
    },
    fitsEdge: () => true,
  };
}
