// What permag and nelson do alike round their solvers.
import { resolve } from 'node:path';
import type { Chunks } from '@fieldline/formats';
import {
  meshOfMagnetics,
  volumeIntegrals,
  type GridLayout,
  type MagneticSolution,
} from '@fieldline/formats/magnetics';
import { ArenaFullError } from '@fieldline/numerics';
import { ZeroPivotError } from '@fieldline/numerics/sparse';
import { brief, counted, InputError } from '@fieldline/script';
import {
  ComputationError,
  Interrupted,
  metricName,
  type Job,
  type Listing,
} from '@fieldline/toolkit';
import { listSolution } from './listing.ts';
import type { MagneticScript } from './model.ts';
import { meshPlace } from './setup/mesh.ts';
import type { Outcome, Stopping } from './solve/system.ts';

/** Whatever MaxCycle allows: a solver that needs more is not going to converge. */
const MAX_STEPS = 300;

/** Runs a solver with progress. An interrupt stops it between two steps. */
export async function watched(
  job: Job,
  script: MagneticScript,
  tolerance: number,
  solve: (stopping: Stopping) => Promise<Outcome>,
): Promise<Outcome> {
  await job.progress('factorising');
  let done = 0;
  const goesOn = async (error: number): Promise<boolean> => {
    done = Math.min(1, Math.max(done, Math.log(error) / Math.log(tolerance)));
    try {
      await job.progress('solving', done);
      return true;
    } catch (stop) {
      if (stop instanceof Interrupted) return false;
      throw stop;
    }
  };
  try {
    return await solve({ tolerance, maxSteps: Math.min(script.maxCycles, MAX_STEPS), goesOn });
  } catch (error) {
    if (error instanceof ArenaFullError)
      throw new InputError(error.message, meshPlace(script), 'Use larger elements.');
    if (error instanceof ZeroPivotError) {
      const advice = 'Narrow the range of the permeabilities, and check the mesh for slivers.';
      throw new ComputationError('the equations are singular to rounding', advice);
    }
    throw error;
  }
}

export interface Report {
  readonly solution: MagneticSolution;
  readonly outcome: Outcome;
  readonly grid: GridLayout | undefined;
  /** With the tables in it. */
  readonly listing: Listing;
  /** Of the solution and of the listing. */
  readonly extensions: readonly [string, string];
  write(solution: MagneticSolution, grid: GridLayout): Chunks;
}

/** Writes the solution, the metrics and the listing, and then throws unless it has converged. */
export async function report(job: Job, script: MagneticScript, parts: Report): Promise<void> {
  const { solution, outcome, grid, listing, extensions, write } = parts;
  const { errors, status } = outcome;
  if (!solution.flux.every((part) => part.every(Number.isFinite)))
    throw new ComputationError('the solution is not finite', 'Check the sizes of the values.');
  const ending = grid ? extensions[0] : `${extensions[0]}.vtu`;
  if (job.inputAt(resolve(job.outputs.folder, job.prefix + job.extension(ending)))) {
    const hint = 'Rename that file, or choose another folder with --out-dir.';
    throw new InputError('the result would replace a file that this run reads', script.place, hint);
  }
  const name = job.write(
    ending,
    grid
      ? write(solution, grid)
      : (await import('@fieldline/formats/vtu')).writeVtu(meshOfMagnetics(solution)),
  );
  const integrals = volumeIntegrals(solution);
  const [steps, error] = [errors.length - 1, errors[errors.length - 1]];
  const { x, count } = solution.triangles;
  Object.assign(job.metrics, {
    nodes: x.length,
    elements: count,
    iterations: steps,
    solverError: error,
  });
  for (const [figure, value] of integrals.whole) job.metrics[figure] = value;
  for (const [region, figures] of integrals.byRegion) {
    for (const [figure, value] of figures) {
      if (!figure.startsWith('maxBAt')) job.metrics[metricName(`region${region}`, figure)] = value;
    }
  }
  listSolution(listing, solution, integrals, outcome);
  listing.write(job, extensions[1]);
  const state = `an error of ${brief(error, 2)} after ${counted(steps, 'step')}`;
  if (status === 'stopped') throw new Interrupted(`${name} holds the field, with ${state}`);
  if (status === 'converged') return;
  throw new ComputationError(
    `the solution has not converged: ${name} has ${state}`,
    steps >= script.maxCycles
      ? 'Raise MaxCycle.'
      : 'Narrow the range of the materials, fix a boundary, or smooth the corners of any tables.',
  );
}
