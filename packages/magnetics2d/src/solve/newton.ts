// The static field minimises a convex energy. Newton's method finds it, and a search along each
// step keeps the energy falling from any start.
import type { Problem } from '../setup/problem.ts';
import { Approach } from './approach.ts';
import { StaticField } from './static-field.ts';
import { dot, type Outcome, type Stopping } from './system.ts';

/** Once the error is this small, a step that does not halve it shows that rounding is all that is left. */
const ROUNDING = 1e-7;
const NEAR = 1e-3;

/** `gammaTarget` bounds the RMS change that one more step would make in 1/μ. */
export async function solveStatic(
  problem: Problem,
  gammaTarget: number,
  { tolerance, maxSteps, goesOn }: Stopping,
): Promise<Outcome> {
  const field = new StaticField(problem);
  const approach = new Approach(field, problem.materials.values());
  const { system, flux } = field;
  const { factor } = system;
  const errors = [1];
  const solve = (residual: Float64Array): Float64Array =>
    system.scatter(factor.solve(system.gather(residual)));
  const ended = (status: Outcome['status']): Outcome => {
    factor.release();
    const materialError = field.nonlinear.length > 0 ? field.reluctivityChange(step) : undefined;
    return { flux: [flux.map((value) => value + field.level)], errors, status, materialError };
  };
  let isAnchored = true;
  let { matrix, residual } = field.linearise(isAnchored);
  factor.factorise(matrix, 1e-15);
  let step = solve(residual);
  for (let count = 1; ; count++) {
    const length = isAnchored ? 1 : field.search(step, dot(step, residual));
    for (let node = 0; node < flux.length; node++) flux[node] += length * step[node];
    const wasRounded: boolean = isAnchored && count > 1;
    isAnchored = approach.goesOn(errors[count - 1]);
    let scale: number;
    ({ matrix, residual, scale } = field.linearise(isAnchored));
    // Near the end, the old factor is good enough to tell whether a new one is needed.
    const isFresh =
      field.nonlinear.length === 0 || isAnchored || wasRounded || errors[count - 1] > NEAR;
    if (isFresh && field.nonlinear.length > 0) factor.factorise(matrix, 1e-15);
    step = solve(residual);
    const error = Math.sqrt(Math.abs(dot(step, residual)) / (scale || 1));
    const isStalled = !wasRounded && error < ROUNDING && error > errors[count - 1] / 2;
    errors.push(error);
    const isSmall = error <= tolerance && field.reluctivityChange(step) <= gammaTarget;
    if (!isAnchored && (isStalled || isSmall)) return ended('converged');
    if (count >= maxSteps || !Number.isFinite(error)) return ended('unconverged');
    if (!(await goesOn(error))) return ended('stopped');
    if (isFresh) continue;
    factor.factorise(matrix, 1e-15);
    step = solve(residual);
  }
}
