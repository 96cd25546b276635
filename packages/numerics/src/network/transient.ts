import type { DiffusionProblem } from './diffusion.ts';
import { LinearStep } from './linear-step.ts';
import { allocateVector } from './network.ts';
import { NonlinearStep, type TermsInTime } from './nonlinear-step.ts';
import {
  StepFailure,
  type Attempt,
  type Correction,
  type Corrector,
  type Past,
} from './stepping.ts';

export interface TransientOptions {
  /** For the error of one step at the worst node, relative to the range that u has covered. */
  readonly tolerance: number;
  readonly minStep: number;
  readonly maxStep: number;
  readonly startTime?: number;
  /** What the range of u is known to reach. */
  readonly leastRange?: number;
  /** With these, the problem's `source` is not used, and its capacity only guides the steps. */
  readonly terms?: TermsInTime;
}

/** A step that has been taken. */
export interface Step extends Pick<Attempt, 'length' | 'memory' | 'turn'> {
  /** The estimate of its error, relative to the range of u. Over the tolerance if minStep held. */
  readonly error: number;
}

/** BDF2 is stable while steps grow by less than 1 + √2, and BDF3 while they grow by at most 1.5. */
const MAX_GROWTH = 2;
const GENTLE_GROWTH = 1.5;
/** A solve ends when its last change is this share of the correction, or of what is allowed. */
const SOLVE_SHARE = 0.2;
const NEGLIGIBLE = 0.002;
/**
 * Until heat has had time to cross a few cells, no mesh resolves what started at time 0, and its
 * error dwarfs that of the steps. So a node's tolerance is eased, by at most the second factor,
 * until the time reaches the first factor times its own capacity / bound.
 */
const RESOLVED_AFTER = 300;
const MOST_EASING = 100;
/** How often in a row a step may be quartered because its equations could not be solved. */
const MAX_RETREATS = 12;

/**
 * Variable-step backward differences. Each step corrects the parabola through the last three states.
 * BDF2 takes the rate from the parabola through the newest three, and BDF3, which serves constant
 * coefficients, from the cubic through all four. Both damp every mode of a diffusion problem. The
 * size of the correction measures the error of BDF2, and so bounds that of BDF3.
 */
export class TransientSolver {
  time: number;
  steps = 0;
  rejectedSteps = 0;
  private readonly problem: DiffusionProblem;
  private readonly options: TransientOptions;
  private readonly corrector: Corrector;
  private readonly past: Past;
  /** The lengths of the last two steps, latest first; 0 for those before the start. */
  private lengths = [0, 0];
  private wanted = 0;
  private totalCapacity = 0;
  /** A bound on the decay rate of any mode. */
  private fastest = 0;
  /** By how much the last step's tolerance was eased. */
  private easing = 1;
  private lowest = Infinity;
  private highest = -Infinity;

  constructor(problem: DiffusionProblem, options: TransientOptions) {
    const { team, network, held, u } = problem;
    this.problem = problem;
    this.options = options;
    this.time = options.startTime ?? 0;
    this.past = {
      slope: allocateVector(team.arena, Float32Array, network),
      bend: allocateVector(team.arena, Float32Array, network),
      trial: allocateVector(team.arena, Float64Array, network),
    };
    const corrector = options.terms
      ? new NonlinearStep(problem, options.terms, this.past)
      : new LinearStep(problem, this.past, () => this.fastest);
    this.corrector = corrector;
    const { bound } = corrector.level;
    for (let node = 0; node < network.size; node++) {
      if (bound[node] === Infinity && !held[node]) continue;
      this.lowest = Math.min(this.lowest, u[node]);
      this.highest = Math.max(this.highest, u[node]);
      if (held[node]) continue;
      const capacity = network.capacity?.[node] ?? 0;
      this.totalCapacity += capacity;
      this.fastest = Math.max(this.fastest, (bound[node] + corrector.groundAt(node)) / capacity);
    }
    this.restart();
  }

  get levels(): readonly number[] {
    return this.corrector.level.sizes();
  }

  get iterations(): number {
    return this.corrector.iterations;
  }

  /** Forgets the earlier states, as after a jump in what drives the problem. */
  restart(): void {
    this.past.slope.fill(0);
    this.past.bend.fill(0);
    this.lengths = [0, 0];
    this.wanted = this.safeLength();
  }

  /**
   * Takes one step, which never passes `until` and lands on it exactly in the end. `exchanged` is
   * the total of capacity · u that has come in or gone out so far, if the caller keeps count.
   */
  advance(until: number, exchanged = 0): Step {
    const { tolerance, minStep, terms } = this.options;
    // What the drives do within so short a step cannot be an error of the integration.
    const trusted = terms ? this.safeLength() : 0;
    for (let retreats = 0; ; this.rejectedSteps++) {
      const attempt = this.prepare(until, retreats > 0 ? 0 : minStep, exchanged);
      const { length, memory, turn, span } = attempt;
      const correction = this.corrector.correct(attempt);
      if (!correction) {
        if (++retreats > MAX_RETREATS)
          throw new StepFailure('the equations of a step did not converge, however short it was');
        this.wanted = length / 4;
        continue;
      }
      const { largest } = correction;
      const judged = Math.min(correction.judged ?? Infinity, this.eased(correction, attempt.time));
      const isEstimated = this.lengths[1] > 0;
      const error = isEstimated
        ? judged / ((1 / length + 1 / span) * (span + this.lengths[1])) / this.range(largest)
        : 0;
      const ideal = Math.max(trusted, (0.9 * length) / Math.cbrt(error / tolerance));
      if (error > tolerance && length > Math.max(minStep, trusted) * (1 + 1e-9)) {
        this.wanted = Math.max(ideal, length / 5);
        continue;
      }
      this.easing = judged > 0 ? largest / judged : 1;
      this.accept(attempt, this.corrector.confirm(attempt, correction));
      this.wanted = Math.min(ideal, isEstimated ? MAX_GROWTH * length : length);
      return { length, memory, turn, error: length > trusted * (1 + 1e-9) ? error : 0 };
    }
  }

  /** The first two steps have no estimate. This length is safe even for the fastest mode. */
  private safeLength(): number {
    return Math.max(Math.sqrt(2 * this.options.tolerance) / this.fastest, 1e-13 * this.time);
  }

  /** Chooses the length of a step, and predicts its end. */
  private prepare(until: number, minStep: number, exchanged: number): Attempt {
    const { team, u } = this.problem;
    const { slope, bend, trial } = this.past;
    const length = this.chooseLength(until - this.time, minStep);
    if (!(this.time + length > this.time)) throw new StepFailure('the time step has collapsed');
    const span = length + this.lengths[0];
    team.run('predictStep', trial.length, u, slope, bend, length, span, trial);
    return {
      time: length === until - this.time ? until : this.time + length,
      length,
      span,
      ...this.formulaFor(length),
      range: (largest) => this.range(largest),
      moved: (largest) => Math.max(exchanged, 0.01 * this.totalCapacity * this.range(largest)),
      enough: (largest) => {
        const allowed = this.options.tolerance * this.easing * this.range(largest);
        return Math.max(SOLVE_SHARE * Math.min(largest, 4 * allowed), NEGLIGIBLE * allowed);
      },
    };
  }

  private formulaFor(length: number): Pick<Attempt, 'memory' | 'turn' | 'shift' | 'cubic'> {
    const [last, before] = this.lengths;
    if (last === 0) return { memory: 0, turn: 0, shift: 1 / length, cubic: 0 };
    const span = length + last;
    const isGentle = length <= GENTLE_GROWTH * last && last <= GENTLE_GROWTH * before;
    const cubic = isGentle && !this.options.terms ? 1 / (span + before) : 0;
    const shift = 1 / length + 1 / span + cubic;
    const turn = (span * cubic) / (shift * (last + before));
    return { memory: 1 - 1 / (shift * length), turn, shift, cubic };
  }

  /** The largest entry of the correction, each divided by the easing of its node. */
  private eased({ x, factor }: Correction, time: number): number {
    const { team, network } = this.problem;
    const { count, bound } = this.corrector.level;
    const rate = RESOLVED_AFTER / time;
    return factor * team.run('eased', count, x, network.capacity, bound, rate, MOST_EASING)[3];
  }

  private range(atLeast: number): number {
    const size = Math.max(Math.abs(this.lowest), Math.abs(this.highest));
    const { leastRange = 1e-30 } = this.options;
    return Math.max(this.highest - this.lowest, 1e-9 * size, leastRange, atLeast);
  }

  private chooseLength(remaining: number, minStep: number): number {
    const length = Math.min(Math.max(this.wanted, minStep), this.options.maxStep);
    if (remaining <= length * (1 + 1e-9)) return remaining;
    // Equal steps up to the landing leave no sliver at the end, unless they would be too short.
    const even = remaining / Math.ceil(remaining / length - 1e-9);
    return even >= minStep ? even : length;
  }

  private accept({ time, length, span, memory }: Attempt, { x, factor }: Correction): void {
    const { team, u } = this.problem;
    const { trial, slope, bend } = this.past;
    const { count, inverse } = this.corrector.level;
    const step = [trial, factor, x, length, span, memory === 0 ? 0 : 1 / (length * span)];
    const totals = team.run('acceptStep', count, ...step, inverse, u, slope, bend);
    this.highest = Math.max(this.highest, totals[3]);
    this.lowest = Math.min(this.lowest, -totals[4]);
    this.lengths = [length, this.lengths[0]];
    this.time = time;
    this.steps++;
  }
}
