// Conjugate gradients, preconditioned by one multigrid cycle.
import {
  addProduct,
  addTimes,
  inner,
  project,
  transpose,
  type Freedom,
  type Symmetric,
} from './blocks.ts';
import { galerkin, toAggregates, toCorners, type Parents, type Space } from './coarsen.ts';
import { Reduction } from './direct.ts';
import { sweepMaker, type SweepMaker } from './sweeps.ts';
import { diagonalInverses, multiply } from './symmetric.ts';

/** A level with no more unknowns than this, and far fewer than the finest, is factorised. */
const COARSEST = 4000;

export interface Level {
  readonly freedom: Freedom;
  multiply(vector: Float64Array): Float64Array;
  /** Roughly, the displacements under a load. */
  cycle(load: Float64Array): Float64Array;
}

export function countUnknowns({ counts }: Freedom): number {
  return counts.reduce((total, count) => total + count, 0);
}

/** `parents` is for a mesh of quadratic cells. */
export function multigrid(matrix: Symmetric, space: Space, parents?: Parents): Level {
  const coarsest = Math.min(COARSEST, Math.max(60, countUnknowns(space.freedom) / 20));
  return levelOf(matrix, space, sweepMaker(), coarsest, parents);
}

function levelOf(
  matrix: Symmetric,
  space: Space,
  makeSweeps: SweepMaker,
  coarsest: number,
  parents?: Parents,
): Level {
  const { freedom } = space;
  const unknowns = countUnknowns(freedom);
  if (unknowns <= coarsest) {
    const cycle = new Reduction(matrix, freedom).factorise(matrix, 1e-15);
    return { freedom, cycle, multiply: (vector) => multiply(matrix, vector) };
  }
  const inverses = diagonalInverses(matrix, freedom);
  const sweeps = makeSweeps(matrix, inverses);
  for (const motion of space.motions) project(freedom, motion);
  const { prolongation, space: next } = parents
    ? toCorners(space, parents)
    : toAggregates(matrix, inverses, space);
  const restriction = transpose(prolongation);
  const isStuck = countUnknowns(next.freedom) > 0.8 * unknowns;
  const coarse = levelOf(
    galerkin(matrix, prolongation, restriction),
    next,
    makeSweeps,
    isStuck ? Infinity : coarsest,
  );
  const coarseLoad = new Float64Array(3 * restriction.rows);
  const correct = (residual: Float64Array, x: Float64Array): void => {
    addProduct(restriction, residual, coarseLoad.fill(0));
    addProduct(prolongation, coarse.cycle(coarseLoad), x);
  };
  return { freedom, multiply: sweeps.multiply, cycle: (load) => sweeps.smooth(load, correct) };
}

export interface Iteration {
  readonly tolerance: number;
  readonly limit: number;
  /** Is told the share of the way to the tolerance, at each step. */
  readonly onStep: (fraction: number) => Promise<void>;
}

/** Undefined if it does not converge. The residual is measured through the cycle, and so as an energy. */
export async function conjugateGradients(
  level: Level,
  load: Float64Array,
  { tolerance, limit, onStep }: Iteration,
): Promise<Float64Array | undefined> {
  const residual = project(level.freedom, load.slice());
  const [x, direction] = [0, 1].map(() => new Float64Array(load.length));
  let [first, last] = [0, Infinity];
  for (let step = 0; step <= limit; step++) {
    const smoothed = level.cycle(residual);
    const energy = inner(residual, smoothed);
    if (step === 0) first = energy;
    if (!Number.isFinite(energy)) break;
    if (Math.abs(energy) <= tolerance ** 2 * first) return x;
    if (energy < 0 || step === limit) break;
    await onStep(Math.max(0, Math.log(energy / first) / Math.log(tolerance ** 2)));
    const kept = energy / last;
    for (let at = 0; at < x.length; at++) direction[at] = smoothed[at] + kept * direction[at];
    const force = project(level.freedom, level.multiply(direction));
    const length = energy / inner(direction, force);
    addTimes(x, length, direction);
    addTimes(residual, -length, force);
    last = energy;
  }
  return undefined;
}
