// Points along rays through a region.
import { addScaled, distance, dot, type Vector3 } from '@fieldline/mesh';
import type { Geometry, Holds } from './geometry.ts';
import { crossingShare, type Patch } from './patches.ts';

export interface Ray {
  readonly origin: Vector3;
  /** A unit vector. */
  readonly way: Vector3;
}

/** The distances at which a ray enters and leaves a region, in turn. The last may be infinite. */
export type Passage = readonly number[];

/** As a share of the model's size: a shorter chord through a curved surface may be missed. */
const LEAST_STEP = 2e-4;

export function pointOnRay({ origin, way }: Ray, along: number): Vector3 {
  return addScaled(origin, along, way);
}

/** The distances at which a ray meets any patch, with 0 first. */
export function hitsOf(geometry: Geometry, ray: Ray): number[] {
  const all = geometry.patches.flatMap((patch) => hitsOn(patch, ray, geometry.size));
  return [0, ...all.filter((along) => along > 0)]
    .sort((a, b) => a - b)
    .filter((along, at, sorted) => at === 0 || along - sorted[at - 1] > geometry.tolerance);
}

function hitsOn(patch: Patch, ray: Ray, size: number): number[] {
  if (patch.normal) {
    const slope = dot(patch.normal, ray.way);
    return Math.abs(slope) < 1e-9 ? [] : [-patch.value(ray.origin) / slope];
  }
  const hits: number[] = [];
  const reach = 4 * size + 2 * Math.abs(patch.value(ray.origin));
  for (let [along, value] = [0, patch.value(ray.origin)]; along < reach;) {
    const next = along + Math.max(Math.abs(value), LEAST_STEP * size);
    const [from, to] = [pointOnRay(ray, along), pointOnRay(ray, next)];
    const after = patch.value(to);
    const isGrazing = Math.max(Math.abs(value), Math.abs(after)) < 1e-12 * size;
    if (value < 0 !== after < 0 && !isGrazing)
      hits.push(along + distance(from, to) * crossingShare(patch, from, to));
    [along, value] = [next, after];
  }
  return hits;
}

export function passageOf(geometry: Geometry, ray: Ray, holds: Holds): Passage {
  const hits = hitsOf(geometry, ray);
  const isInside = hits.map((along, at) => {
    const middle = (along + (hits[at + 1] ?? along + 2 * geometry.size)) / 2;
    return holds(geometry.signsAt(pointOnRay(ray, middle)));
  });
  return [...hits, Infinity].filter(
    (_, at) => (isInside[at] ?? false) !== (isInside[at - 1] ?? false),
  );
}
