import { grown } from '@fieldline/mesh';

/** Links, each listed once. */
export interface Pairs {
  /** The two nodes of each in turn. */
  readonly nodes: Int32Array;
  readonly conductances: Float64Array;
}

export class PairList {
  private nodes = new Int32Array(256);
  private conductances = new Float64Array(128);
  private count = 0;

  add(from: number, to: number, conductance: number): void {
    if (conductance === 0) return;
    if (this.count === this.conductances.length)
      [this.nodes, this.conductances] = [grown(this.nodes), grown(this.conductances)];
    this.nodes[2 * this.count] = from;
    this.nodes[2 * this.count + 1] = to;
    this.conductances[this.count++] = conductance;
  }

  finish(): Pairs {
    return {
      nodes: this.nodes.subarray(0, 2 * this.count),
      conductances: this.conductances.subarray(0, this.count),
    };
  }
}
