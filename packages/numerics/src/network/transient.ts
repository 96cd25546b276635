import { beginCorrection, type DiffusionProblem } from './diffusion.ts';
import { Level } from './level.ts';
import { allocateVector } from './network.ts';

export interface TransientOptions {
  /** For the error of one step at the worst node, relative to the range that u has covered. */
  readonly tolerance: number;
  readonly minStep: number;
  readonly maxStep: number;
}

/** A step that has been taken. */
export interface Step {
  readonly length: number;
  /** The estimate of its error, relative to the range of u. Over the tolerance if minStep held. */
  readonly error: number;
  /**
   * A total whose rate is f follows the same formula as u if its mean rate over this step is
   * (1 − memory) · f + memory · (its mean rate over the step before).
   */
  readonly memory: number;
}

/** The integration cannot go on. */
export class StepFailure extends Error {}

/** BDF2 is stable while steps grow by less than 1 + √2. */
const MAX_GROWTH = 2;
const MAX_ITERATIONS = 200;
/** A solve ends when its last change is this share of the correction, or of what is allowed. */
const SOLVE_SHARE = 0.2;
const NEGLIGIBLE = 0.002;
/**
 * Over a long step even a tiny residual adds up, so a solve also goes on until the quantity that it
 * fails to conserve is under this share of all that has moved, or round-off stops its progress.
 */
const LEAK_SHARE = 5e-6;
const EXHAUSTED = 1e-14;
/** A large correction over a very stiff step needs more than single precision, so it is made twice. */
const ROUGH = 100;
/**
 * Until heat has had time to cross a few cells, no mesh resolves what started at time 0, and its
 * error dwarfs that of the steps. So a node's tolerance is eased, by at most the second factor,
 * until the time reaches the first factor times its own capacity / bound.
 */
const RESOLVED_AFTER = 300;
const MOST_EASING = 100;

/**
 * The variable-step BDF2 formula, which is of second order and L-stable. Each step corrects the
 * parabola through the last three states, and the size of the correction measures its error.
 */
export class TransientSolver {
  time = 0;
  steps = 0;
  rejectedSteps = 0;
  iterations = 0;
  private readonly problem: DiffusionProblem;
  private readonly options: TransientOptions;
  private readonly level: Level;
  /** The first and second divided differences of u in time. */
  private readonly slope: Float32Array;
  private readonly bend: Float32Array;
  private readonly trial: Float64Array;
  /** The lengths of the last two steps, latest first. */
  private past = [0, 0];
  private wanted: number;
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
    // A step needs only a rough solve, which light smoothing gives soonest.
    this.level = new Level(team, network, { degree: 1, held });
    this.slope = allocateVector(team.arena, Float32Array, network);
    this.bend = allocateVector(team.arena, Float32Array, network);
    this.trial = allocateVector(team.arena, Float64Array, network);
    const { bound } = this.level;
    for (let node = 0; node < network.size; node++) {
      if (bound[node] === Infinity && !held[node]) continue;
      this.lowest = Math.min(this.lowest, u[node]);
      this.highest = Math.max(this.highest, u[node]);
      if (held[node]) continue;
      const capacity = network.capacity?.[node] ?? 0;
      this.totalCapacity += capacity;
      this.fastest = Math.max(this.fastest, bound[node] / capacity);
    }
    // The first two steps have no estimate. This length is safe even for the fastest mode.
    this.wanted = Math.sqrt(2 * options.tolerance) / this.fastest;
  }

  get levels(): readonly number[] {
    return this.level.sizes();
  }

  /**
   * Takes one step, which never passes `until` and lands on it exactly in the end. `exchanged` is
   * the total of capacity · u that has come in or gone out so far, if the caller keeps count.
   */
  advance(until: number, exchanged = 0): Step {
    const { tolerance, minStep } = this.options;
    for (;;) {
      const length = this.chooseLength(until - this.time);
      if (!(this.time + length > this.time)) throw new StepFailure('the time step has collapsed');
      const first = this.steps === 0;
      const span = length + this.past[0];
      const shift = first ? 1 / length : 1 / length + 1 / span;
      const { factor, largest } = this.correct(length, span, shift, exchanged);
      const range = Math.max(this.range(), largest);
      const judged = factor * this.easedCorrection(length);
      const error = this.steps < 2 ? 0 : judged / (shift * (span + this.past[1])) / range;
      const ideal = (0.9 * length) / Math.cbrt(error / tolerance);
      if (error > tolerance && length > minStep * (1 + 1e-9)) {
        this.wanted = Math.max(ideal, length / 5);
        this.rejectedSteps++;
        continue;
      }
      this.easing = judged > 0 ? largest / judged : 1;
      const isRough = largest * this.fastest * length > ROUGH * range;
      if (isRough) this.absorb(factor, length, span);
      this.accept(
        isRough ? this.correct(length, span, shift, exchanged).factor : factor,
        length,
        span,
      );
      this.time = length === until - this.time ? until : this.time + length;
      this.wanted = Math.min(ideal, this.steps < 3 ? length : MAX_GROWTH * length);
      return { length, error, memory: first ? 0 : length / (length + span) };
    }
  }

  /** The largest entry of `level.x`, each divided by the easing of its node. */
  private easedCorrection(length: number): number {
    const { team, network } = this.problem;
    const { count, x, bound } = this.level;
    const rate = RESOLVED_AFTER / (this.time + length);
    return team.run('eased', count, x, network.capacity, bound, rate, MOST_EASING)[3];
  }

  private range(): number {
    const size = Math.max(Math.abs(this.lowest), Math.abs(this.highest));
    return Math.max(this.highest - this.lowest, 1e-9 * size, 1e-30);
  }

  private chooseLength(remaining: number): number {
    const { minStep, maxStep } = this.options;
    const length = Math.min(Math.max(this.wanted, minStep), maxStep);
    if (remaining <= length * (1 + 1e-9)) return remaining;
    // Equal steps up to the landing leave no sliver at the end, unless they would be too short.
    const even = remaining / Math.ceil(remaining / length - 1e-9);
    return even >= minStep ? even : length;
  }

  /** Solves for the correction to the prediction. It is `factor` times `level.x`. */
  private correct(
    length: number,
    span: number,
    shift: number,
    exchanged: number,
  ): { factor: number; largest: number } {
    const { team, source, u } = this.problem;
    const { level, slope, bend, trial } = this;
    level.setShift(shift);
    team.run('predictStep', level.count, u, slope, bend, length, span, trial);
    const rate = [slope, bend, length + span];
    const [size] = team.run(
      'residual',
      level.count,
      level.descriptor,
      trial,
      source,
      ...rate,
      level.inverse,
      0,
      level.r,
    );
    if (!Number.isFinite(size)) throw new StepFailure('the solution is no longer finite');
    if (size === 0) return { factor: 0, largest: 0 };
    const factor = beginCorrection(level, size);
    let gained = 0;
    for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
      const progress = level.iterate();
      this.iterations++;
      const largest = progress.largest * factor;
      const range = Math.max(this.range(), largest);
      const allowed = this.options.tolerance * this.easing * range;
      const enough = Math.max(SOLVE_SHARE * Math.min(largest, 4 * allowed), NEGLIGIBLE * allowed);
      if (!Number.isFinite(progress.gain)) break;
      gained += progress.gain;
      const moved = Math.max(exchanged, 0.01 * this.totalCapacity * range);
      const conserves =
        Math.abs(progress.imbalance) * factor * length <= LEAK_SHARE * moved ||
        progress.gain <= EXHAUSTED * gained;
      if (progress.change * factor <= enough && conserves) return { factor, largest };
    }
    throw new StepFailure('the linear solver did not converge');
  }

  /** Bends the prediction through the corrected state. The step's own equation stays the same. */
  private absorb(factor: number, length: number, span: number): void {
    const { count, x, inverse } = this.level;
    const rates = this.steps === 0 ? [length, 0, 0] : [Infinity, 0, 1 / (length * span)];
    const { trial, slope, bend } = this;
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
  }

  private accept(factor: number, length: number, span: number): void {
    const { team, u } = this.problem;
    const { count, x, inverse } = this.level;
    const bendRate = this.steps === 0 ? 0 : 1 / (length * span);
    const step = [this.trial, factor, x, length, span, bendRate];
    const totals = team.run('acceptStep', count, ...step, inverse, u, this.slope, this.bend);
    this.highest = Math.max(this.highest, totals[3]);
    this.lowest = Math.min(this.lowest, -totals[4]);
    this.past = [length, this.past[0]];
    this.steps++;
  }
}
