// A sliver has huge conductances of both signs, which cancel. The network keeps them in single precision.
import { Neighbours, type Network } from '@fieldline/numerics';
import type { Warn } from '@fieldline/script';
import { ComputationError } from '@fieldline/toolkit';
import type { HeatProblem } from './problem.ts';
import { spellPoint } from './setup/mesh.ts';

interface Rounding {
  /** The standard deviation that rounding gives Σ g ΔT², as a share of that sum. */
  readonly share: number;
  /** An end of the link that adds most to it. */
  readonly node: number;
}

/** The RMS error of a number that is rounded to 24 bits. */
const SINGLE = 2 ** -24 / Math.sqrt(3);

/** The error of the heat flow can be some tens of times the share. A sound mesh has less than 1e-7. */
const SHARES = { doubtful: 1e-5, unusable: 1e-3 };

/** Warns of slivers, or gives the failure that they are. */
export function imprecisionOf(problem: HeatProblem, warn: Warn): ComputationError | undefined {
  if (problem.layout.domain.grid) return undefined;
  const { share, node } = roundingOf(problem.network, problem.u);
  if (share > SHARES.unusable) return sliverError(problem, node);
  if (share > SHARES.doubtful)
    warn(`${reasonAt(problem, node)} may change the heat flow. Mend the slivers in the mesh`);
  return undefined;
}

/** The slivers that would explain a failed solve. It left no answer to judge by, so a uniform gradient serves. */
export function sliversBehindFailure(problem: HeatProblem): ComputationError | undefined {
  const {
    grid,
    coordinates: [x, y, z],
  } = problem.layout.domain;
  if (grid) return undefined;
  const sloped = x.map((along, node) => along + 0.7 * y[node] + 0.4 * z[node]);
  const { share, node } = roundingOf(problem.network, sloped);
  return share > SHARES.unusable ? sliverError(problem, node) : undefined;
}

function reasonAt({ layout: { domain, script } }: HeatProblem, node: number): string {
  const position = domain.coordinates.map((axis) => axis[node]);
  return `elements near ${spellPoint(script, position)} are so flat that rounding`;
}

function sliverError(problem: HeatProblem, node: number): ComputationError {
  const reason = `${reasonAt(problem, node)} spoils the answer`;
  return new ComputationError(reason, 'Mend the slivers in the mesh.');
}

function roundingOf(network: Network, u: Float64Array): Rounding {
  const neighbours = new Neighbours(network);
  let [sum, squares, largest, worst] = [0, 0, 0, 0];
  for (let node = 0; node < network.size; node++) {
    for (let at = neighbours.of(node) - 1; at >= 0; at--) {
      if (neighbours.nodes[at] < node) continue;
      const term = neighbours.conductances[at] * (u[node] - u[neighbours.nodes[at]]) ** 2;
      sum += term;
      squares += term * term;
      if (-term > largest) [largest, worst] = [-term, node];
    }
  }
  return { share: squares === 0 ? 0 : (SINGLE * Math.sqrt(squares)) / Math.abs(sum), node: worst };
}
