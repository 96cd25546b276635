import type { NetworkTeam } from './kernels.ts';
import type { Level } from './level.ts';
import type { Network } from './network.ts';

/** capacity · du/dt = source − K u at the free nodes. All arrays but `held` are in the arena. */
export interface DiffusionProblem {
  readonly team: NetworkTeam;
  readonly network: Network;
  /** 1 where u is given. */
  readonly held: Uint8Array;
  readonly source: Float32Array | undefined;
  /** The given and the starting values; the solvers update it. From `allocateVector`. */
  readonly u: Float64Array;
}

/** Residuals are scaled to this Σ r²/d, which leaves single precision room on both sides. */
const WORKING_SIZE = 1e16;
/** An entry under 1e-14 of the whole residual is dropped. */
const FLOOR = WORKING_SIZE * 1e-28;

/** Starts a solve for the residual in `level.r`. Returns the factor from x to true units. */
export function beginCorrection(level: Level, residualSize: number): number {
  const scale = Math.fround(Math.min(Math.sqrt(WORKING_SIZE / residualSize), 1e37));
  level.begin(scale, FLOOR);
  return 1 / scale;
}
