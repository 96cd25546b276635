import { Neighbours, type Network } from './network.ts';

/**
 * Solves a small network exactly, by star-mesh elimination. Each pivot is a sum of conductances,
 * never a difference, so a body that is barely tied to ground loses no digits.
 */
export class DirectSolver {
  private readonly network: Network;
  private readonly bound: Float32Array;
  /** Row i, above the diagonal: the conductances from i when its turn came. */
  private readonly table: Float64Array;
  private readonly inversePivots: Float64Array;
  private readonly work: Float64Array;

  constructor(network: Network, bound: Float32Array) {
    this.network = network;
    this.bound = bound;
    this.table = new Float64Array(network.size ** 2);
    this.inversePivots = new Float64Array(network.size);
    this.work = new Float64Array(network.size);
  }

  /** Prepares to solve with K + shift · capacity. */
  factor(shift: number): void {
    const { table, inversePivots } = this;
    const { size } = this.network;
    const leak = this.load(shift);
    for (let i = 0; i < size; i++) {
      let pivot = leak[i];
      for (let j = i + 1; j < size; j++) pivot += table[i * size + j];
      inversePivots[i] = pivot > 0 ? 1 / pivot : 0;
      for (let j = i + 1; j < size; j++) {
        const share = table[i * size + j] * inversePivots[i];
        if (share === 0) continue;
        leak[j] += share * leak[i];
        for (let k = j + 1; k < size; k++) table[j * size + k] += share * table[i * size + k];
      }
    }
  }

  solve(load: Float32Array, solution: Float32Array): void {
    const { table, inversePivots, work } = this;
    const { size } = this.network;
    for (let i = 0; i < size; i++) work[i] = load[i];
    for (let i = 0; i < size; i++) {
      const passed = work[i] * inversePivots[i];
      for (let j = i + 1; j < size; j++) work[j] += table[i * size + j] * passed;
    }
    for (let i = size - 1; i >= 0; i--) {
      let sum = work[i];
      for (let j = i + 1; j < size; j++) sum += table[i * size + j] * work[j];
      solution[i] = work[i] = sum * inversePivots[i];
    }
  }

  /** Fills the table, and returns each node's conductance to ground. */
  private load(shift: number): Float64Array {
    const { network, bound, table } = this;
    const neighbours = new Neighbours(network);
    const leak = new Float64Array(network.size);
    table.fill(0);
    for (let i = 0; i < network.size; i++) {
      if (bound[i] === Infinity) continue;
      leak[i] = (network.ground?.[i] ?? 0) + shift * (network.capacity?.[i] ?? 0);
      for (let at = neighbours.of(i) - 1; at >= 0; at--) {
        const j = neighbours.nodes[at];
        if (bound[j] === Infinity) leak[i] += neighbours.conductances[at];
        else if (j > i) table[i * network.size + j] += neighbours.conductances[at];
      }
    }
    return leak;
  }
}
