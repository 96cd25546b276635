// The volume that each region has in the model itself, found without the mesh.
import {
  addScaled,
  AXES,
  boundsOverlap,
  boundsVolume,
  clamp,
  commonBounds,
  countLabels,
  gridBounds,
  type Bounds,
  type Vector3,
} from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import type { Foundation } from './foundation.ts';
import type { Body } from './model.ts';
import { sampleVolume, type TestLine } from './sample-volume.ts';
import { withinBounds } from './shapes/box.ts';
import { alongLine, type Solid } from './shapes/shape.ts';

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
  const measure = (index: number): ModelVolume => {
    const { solid, part, label } = bodies[index];
    const covers = bodies.filter(
      (other, at) => at > index && other.part !== part && boundsOverlap(hulls[at], hulls[index]),
    );
    // The finer the mesh of a body, the more closely its volume has to be known.
    const lines = clamp(64 * cells[label] ** (2 / 3), Math.min(6000, 2e6 / bodies.length), 30_000);
    return visibleVolume(
      solid,
      covers.map((cover) => cover.solid),
      box,
      Math.round(lines),
    );
  };
  const later: ModelVolume[] = [];
  for (let index = 1; index < bodies.length; index++) {
    await progress('measuring the model', index / bodies.length);
    later.push(measure(index));
  }
  // The usual first part has what the others leave, unless that is lost in their sampling errors.
  const others = later.reduce(sum, { volume: 0, isExact: true });
  const rest = { ...others, volume: boundsVolume(box) - others.volume };
  const takesRest =
    fills(bodies[0], box) && rest.volume > (rest.isExact ? 1e-6 : 0.1) * boundsVolume(box);
  const regions = new Map<number, ModelVolume>();
  [takesRest ? rest : measure(0), ...later].forEach((own, index) => {
    const known = regions.get(bodies[index].region);
    regions.set(bodies[index].region, known ? sum(known, own) : own);
  });
  return regions;
}

function sum(a: ModelVolume, b: ModelVolume): ModelVolume {
  return { volume: a.volume + b.volume, isExact: a.isExact && b.isExact };
}

/** What is left of a solid inside the box and outside its covers. */
function visibleVolume(
  solid: Solid,
  covers: readonly Solid[],
  box: Bounds,
  lines: number,
): ModelVolume {
  const { volume, bounds } = solid;
  if (!boundsOverlap(shrunk(bounds), box)) return { volume: 0, isExact: true };
  const isWhole = AXES.every(
    (a) => box.min[a] <= shrunk(bounds).min[a] && shrunk(bounds).max[a] <= box.max[a],
  );
  if (volume !== undefined && isWhole && covers.length === 0) return { volume, isExact: true };
  const inBox = withinBounds(box);
  const whereSeen =
    (wanted: boolean): TestLine =>
    (origin, way, span) => {
      const isInside = alongLine(solid, origin, way);
      const tests = covers
        .filter((cover) => boundsOverlap(cover.bounds, span))
        .map((cover) => alongLine(cover, origin, way));
      const isSeen = (t: number): boolean =>
        (wanted || isWhole || inBox(...addScaled(origin, t, way))) &&
        !tests.some((isCovered) => isCovered(t));
      return (t) => isInside(t) && isSeen(t) === wanted;
    };
  const clipped = commonBounds(bounds, box);
  if (volume !== undefined && boundsVolume(clipped) > 0.51 * boundsVolume(bounds)) {
    // The error of sampling goes with the size of what is sampled, so take the smaller piece.
    const hidden = sampleVolume(bounds, lines, whereSeen(false));
    if (hidden < volume / 2) return { volume: volume - hidden, isExact: hidden === 0 };
  }
  return { volume: sampleVolume(clipped, lines, whereSeen(true)), isExact: false };
}

function shrunk({ min, max }: Bounds): Bounds {
  const margin = (axis: number): number => PADDING * (max[axis] - min[axis]);
  return {
    min: min.map((low, axis) => low + margin(axis)) as Vector3,
    max: max.map((high, axis) => high - margin(axis)) as Vector3,
  };
}

/** A box is convex, so it fills the solution volume if it holds the corners. */
function fills({ part, solid }: Body, box: Bounds): boolean {
  const { min, max } = shrunk(box);
  const corner = (n: number): Vector3 =>
    AXES.map((a) => (n & (1 << a) ? max[a] : min[a])) as Vector3;
  return part.type === 'Box' && [0, 1, 2, 3, 4, 5, 6, 7].every((n) => solid.contains(...corner(n)));
}
