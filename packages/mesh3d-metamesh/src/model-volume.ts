// The volume that each region has in the model itself, found without the mesh.
import {
  AXES,
  boundsOverlap,
  boundsVolume,
  commonBounds,
  countLabels,
  gridBounds,
  type Bounds,
  type Vector3,
} from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import type { Foundation } from './foundation.ts';
import type { Body } from './model.ts';
import { sampleVolume } from './sample-volume.ts';
import { alongLine, clamp } from './shapes/shape.ts';

export interface ModelVolume {
  readonly volume: number;
  /** From closed forms, and not by sampling. */
  readonly isExact: boolean;
}

/** Bounds are padded; this share of their size is not yet an overlap. */
const PADDING = 2e-6;

/** By region number. */
export async function modelVolumes(
  { grid, cellBody }: Foundation,
  bodies: readonly Body[],
  progress: Progress,
): Promise<Map<number, ModelVolume>> {
  const box = gridBounds(grid);
  const cells = countLabels(cellBody, bodies.length);
  const hulls = bodies.map(({ solid }) => shrunk(solid.bounds));
  const visible = (body: Body, index: number): ModelVolume => {
    const { solid, part } = body;
    if (!boundsOverlap(hulls[index], box)) return { volume: 0, isExact: true };
    const covers = bodies.filter(
      (other, at) => at > index && other.part !== part && boundsOverlap(hulls[at], hulls[index]),
    );
    if (solid.volume !== undefined && covers.length === 0 && holds(box, hulls[index])) {
      return { volume: solid.volume, isExact: true };
    }
    // The finer the mesh of a body, the more closely its volume has to be known.
    const lines = Math.round(clamp(8 * cells[body.label] ** (2 / 3), 1000, 10_000));
    const volume = sampleVolume(commonBounds(solid.bounds, box), lines, (origin, way, span) => {
      const isInside = alongLine(solid, origin, way);
      const later = covers.filter((other) => boundsOverlap(other.solid.bounds, span));
      const tests = later.map((other) => alongLine(other.solid, origin, way));
      return (t) => isInside(t) && !tests.some((isCovered) => isCovered(t));
    });
    return { volume, isExact: false };
  };
  const volumes: ModelVolume[] = [];
  for (let index = 1; index < bodies.length; index++) {
    await progress('measuring the model', index / bodies.length);
    volumes[index] = visible(bodies[index], index);
  }
  const rest = volumes.reduce((sum, { volume }) => sum - volume, boundsVolume(box));
  const isExact = volumes.every((one) => one.isExact);
  const takesRest = fills(bodies[0], box) && (isExact || rest > 0.1 * boundsVolume(box));
  volumes[0] = takesRest
    ? { volume: cells[1] > 0 || rest > 1e-9 * boundsVolume(box) ? rest : 0, isExact }
    : visible(bodies[0], 0);
  const regions = new Map<number, ModelVolume>();
  bodies.forEach(({ region }, index) => {
    const known = regions.get(region) ?? { volume: 0, isExact: true };
    regions.set(region, {
      volume: known.volume + volumes[index].volume,
      isExact: known.isExact && volumes[index].isExact,
    });
  });
  return regions;
}

function shrunk({ min, max }: Bounds): Bounds {
  const margin = (axis: number): number => PADDING * (max[axis] - min[axis]);
  return {
    min: min.map((low, axis) => low + margin(axis)) as Vector3,
    max: max.map((high, axis) => high - margin(axis)) as Vector3,
  };
}

function holds(outer: Bounds, inner: Bounds): boolean {
  return AXES.every(
    (axis) => outer.min[axis] <= inner.min[axis] && inner.max[axis] <= outer.max[axis],
  );
}

/** A box is convex, so it fills the solution volume if it holds the corners. */
function fills({ part, solid }: Body, box: Bounds): boolean {
  const { min, max } = shrunk(box);
  const corner = (n: number): Vector3 =>
    AXES.map((a) => (n & (1 << a) ? max[a] : min[a])) as Vector3;
  return part.type === 'Box' && [0, 1, 2, 3, 4, 5, 6, 7].every((n) => solid.contains(...corner(n)));
}
