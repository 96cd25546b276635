import { KERNELS_BASE64 } from '../../generated/kernels.ts';
import { Team } from '../parallel/team.ts';

/** The exports of assembly/index.ts. */
export type NetworkTeam = Team<
  | 'accumulate'
  | 'acceptStep'
  | 'advance'
  | 'begin'
  | 'defect'
  | 'diagonalBound'
  | 'eased'
  | 'predictStep'
  | 'product'
  | 'prolong'
  | 'refreshDiagonal'
  | 'residual'
  | 'restrict'
  | 'smooth'
>;

let compiled: WebAssembly.Module | undefined;

/** A team for the network solvers. Close it when the solve is over. */
export function startNetworkTeam(threads: number): NetworkTeam {
  compiled ??= new WebAssembly.Module(Buffer.from(KERNELS_BASE64, 'base64'));
  return new Team(compiled, threads);
}
