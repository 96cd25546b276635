// What the time integrator asks of the part that solves the equations of one step.
import type { Level } from './level.ts';

/** The integration cannot go on. */
export class StepFailure extends Error {}

/** The states behind the present one. All are in the arena. */
export interface Past {
  /** The first and second divided differences of u in time. */
  readonly slope: Float32Array;
  readonly bend: Float32Array;
  /** The prediction for the step in hand. */
  readonly trial: Float64Array;
}

export interface Attempt {
  /** The time at its end. */
  readonly time: number;
  readonly length: number;
  /** The length of this step and the last together. */
  readonly span: number;
  /**
   * A total whose rate is f follows the same formula as u if its mean rate over this step is
   * (1 − memory) · f + memory · (its mean rate over the step before) + turn · (by how much that
   * mean exceeded the one before it).
   */
  readonly memory: number;
  readonly turn: number;
  /** ∂(rate)/∂u, which is 1 / ((1 − memory) · length). */
  readonly shift: number;
  /** The part of `shift` that BDF3 adds to BDF2. It and `turn` are 0 in a problem with terms. */
  readonly cubic: number;
  /** Given the largest correction: the change that is too small to matter, and the range of u. */
  enough(largest: number): number;
  range(largest: number): number;
  /** A measure of the total of capacity · u that has moved so far. */
  moved(largest: number): number;
}

/** The state at the end of the step is the prediction plus `factor` times `x`. */
export interface Correction {
  readonly x: Float32Array;
  readonly factor: number;
  readonly largest: number;
  /** Replaces `largest` in judging the error, if that is less. */
  readonly judged?: number;
}

export interface Corrector {
  readonly level: Level;
  readonly iterations: number;
  /** The conductance from a node to its surroundings. */
  groundAt(node: number): number;
  /** Undefined if a shorter step should be tried. */
  correct(attempt: Attempt): Correction | undefined;
  /** The step has passed. Gives the correction to keep. */
  confirm(attempt: Attempt, correction: Correction): Correction;
}
