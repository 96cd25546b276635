import type { Network } from './network.ts';

/** Adds up the conductances from some nodes to each of the groups around them. */
export class Couplings {
  /** The first `count` are the groups met, and `sums` holds the conductance to each, by group. */
  readonly met: Int32Array;
  /** Sums of a few singles are exact in double precision, so both ends of a link agree on them. */
  readonly sums: Float64Array;
  count = 0;
  /** The conductance to nodes that are in no group. */
  loose = 0;
  private readonly network: Network;
  private readonly groupOf: Int32Array;

  /** `groupOf` gives each node's group, from 0 up to `groups`, or −1. */
  constructor(network: Network, groupOf: Int32Array, groups: number) {
    this.network = network;
    this.groupOf = groupOf;
    this.met = new Int32Array(groups);
    this.sums = new Float64Array(groups);
  }

  clear(): void {
    for (let at = 0; at < this.count; at++) this.sums[this.met[at]] = 0;
    this.count = 0;
    this.loose = 0;
  }

  /** Adds the links of one node, but for those that stay inside its own group. */
  add(node: number): void {
    const { stencil, links } = this.network;
    const own = this.groupOf[node];
    if (stencil !== undefined) {
      const { edges, strides } = stencil;
      this.addAxis(node, own, edges[0], 1);
      this.addAxis(node, own, edges[1], strides[1]);
      this.addAxis(node, own, edges[2], strides[2]);
    }
    const { starts, offsets, values } = links;
    const end = (starts[(node >> 2) + 1] - starts[0]) >>> 2;
    for (let at = ((starts[node >> 2] - starts[0]) >>> 2) + (node & 3); at < end; at += 8) {
      this.addLink(own, offsets[at] >>> 2, values[at + 4]);
    }
  }

  private addAxis(node: number, own: number, edges: Float32Array, stride: number): void {
    this.addLink(own, node + stride, edges[node]);
    if (node >= stride) this.addLink(own, node - stride, edges[node - stride]);
  }

  private addLink(own: number, node: number, conductance: number): void {
    if (conductance === 0) return;
    const group = this.groupOf[node];
    if (group === own) return;
    if (group < 0) {
      this.loose += conductance;
      return;
    }
    const sum = this.sums[group];
    if (sum === 0) this.met[this.count++] = group;
    // A sum that cancels must not look like a group that has not been met.
    this.sums[group] = sum + conductance || 1e-300;
  }
}
