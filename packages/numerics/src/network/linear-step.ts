import { beginCorrection, type DiffusionProblem } from './diffusion.ts';
import { Level } from './level.ts';
import {
  StepFailure,
  type Attempt,
  type Correction,
  type Corrector,
  type Past,
} from './stepping.ts';

const MAX_ITERATIONS = 200;
/**
 * Over a long step even a tiny residual adds up, so a solve also goes on until the quantity that it
 * fails to conserve is under this share of all that has moved, or round-off stops its progress.
 */
const LEAK_SHARE = 5e-6;
const EXHAUSTED = 1e-14;
/** A large correction over a very stiff step needs more than single precision, so it is made twice. */
const ROUGH = 100;

/** A step of a problem with constant coefficients, wholly in the kernels. */
export class LinearStep implements Corrector {
  readonly level: Level;
  iterations = 0;
  private readonly problem: DiffusionProblem;
  private readonly past: Past;
  private readonly fastest: () => number;

  /** `fastest` gives a bound on the decay rate of any mode. */
  constructor(problem: DiffusionProblem, past: Past, fastest: () => number) {
    this.problem = problem;
    this.past = past;
    this.fastest = fastest;
    // A step needs only a rough solve, which light smoothing gives soonest.
    this.level = new Level(problem.team, problem.network, { degree: 1, held: problem.held });
  }

  groundAt(): number {
    return 0;
  }

  correct(attempt: Attempt, source = this.problem.source): Correction {
    const { team } = this.problem;
    const { level, past } = this;
    const { count, descriptor, inverse, r, x } = level;
    const { length, span } = attempt;
    level.setShift(attempt.shift);
    const rate = [past.slope, past.bend, length + span];
    const [size] = team.run(
      'residual',
      count,
      descriptor,
      past.trial,
      source,
      0,
      ...rate,
      inverse,
      0,
      r,
    );
    if (!Number.isFinite(size)) throw new StepFailure('the solution is no longer finite');
    if (size === 0) return { x, factor: 0, largest: 0 };
    const factor = beginCorrection(level, size);
    let gained = 0;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const progress = level.iterate();
      this.iterations++;
      const largest = progress.largest * factor;
      if (!Number.isFinite(progress.gain)) break;
      gained += progress.gain;
      const conserves =
        Math.abs(progress.imbalance) * factor * length <= LEAK_SHARE * attempt.moved(largest) ||
        progress.gain <= EXHAUSTED * gained;
      if (progress.change * factor <= attempt.enough(largest) && conserves)
        return { x, factor, largest };
    }
    throw new StepFailure('the linear solver did not converge');
  }

  confirm(attempt: Attempt, correction: Correction): Correction {
    const { length, span, memory } = attempt;
    const { x, factor, largest } = correction;
    if (largest * this.fastest() * length <= ROUGH * attempt.range(largest)) return correction;
    // This bends the prediction through the corrected state. The step's own equation stays the same.
    const { count, inverse } = this.level;
    const { trial, slope, bend } = this.past;
    const rates = memory === 0 ? [length, 0, 0] : [Infinity, 0, 1 / (length * span)];
    this.problem.team.run(
      'acceptStep',
      count,
      trial,
      factor,
      x,
      ...rates,
      inverse,
      trial,
      slope,
      bend,
    );
    this.problem.team.run('predictStep', count, this.problem.u, slope, bend, length, span, trial);
    return this.correct(attempt, this.sourceAfter(attempt, correction));
  }

  /** A parabola cannot hold the cubic's share of the corrected rate, so the source takes it over. */
  private sourceAfter({ cubic }: Attempt, { x, factor }: Correction): Float32Array | undefined {
    const { source, network } = this.problem;
    const { capacity } = network;
    if (cubic === 0 || !capacity) return source;
    // The kernel reads each entry of the source before it writes the residual over it.
    const { r } = this.level;
    for (let node = 0; node < r.length; node++)
      r[node] = (source ? source[node] : 0) - cubic * factor * capacity[node] * x[node];
    return r;
  }
}
