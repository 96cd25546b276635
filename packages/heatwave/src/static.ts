import { solveSteady } from '@fieldline/numerics';
import { brief, counted } from '@fieldline/script';
import { ComputationError, type Progress } from '@fieldline/toolkit';
import { stateOf, type HeatProblem } from './setup.ts';
import type { Dump, Solution } from './solution.ts';

export async function solveStatic(
  problem: HeatProblem,
  dump: Dump,
  progress: Progress,
): Promise<Solution> {
  const { meter, script } = problem;
  const { tolerance, maxIterations } = script.static;
  const { converged, iterations, error, levels } = await solveSteady(problem, {
    tolerance,
    maxIterations,
    onIteration: (now) => progress('solving', Math.min(1, Math.log(now) / Math.log(tolerance))),
  });
  dump(stateOf(problem, 0));
  const reason = `the solver did not converge: its error is ${brief(error, 2)} after ${counted(iterations, 'iteration')}`;
  const advice = 'Raise MaxCycle or ResTarget. The data file holds the unconverged state.';
  return {
    balance: meter.balance(meter.throughFixed(), 1, 0, meter.negligiblePower()),
    work: { iterations, solverError: error },
    levels,
    failure: converged ? undefined : new ComputationError(reason, advice),
  };
}
