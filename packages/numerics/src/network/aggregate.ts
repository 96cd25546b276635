// Groups strongly coupled nodes by three rounds of pairing. The test for a pair follows the quality
// measure of Napov and Notay (SIAM J. Sci. Comput. 34, 2012): it bounds the error that smoothing
// and a constant on the group both miss. So no group spans a thin insulator or the weak direction
// of a flat cell, and convergence does not depend on grading or on jumps in conductivity.
import { Couplings } from './couplings.ts';
import type { Network, Stencil } from './network.ts';

const ROUNDS = 3;
/** In a uniform grid a cube of eight nodes scores 4.5; along a wire, four nodes score 4 and eight 16. */
const WORST_QUALITY = 5.5;
/** A neighbour must be this much better to displace an earlier one, which keeps groups regular. */
const PREFERENCE = 0.9;
/** In a flat distorted cell, links across diagonals have a quarter of the strength, and mislead. */
const STRONG = 0.3;
/** A cube's largest diagonal over its weakest edge is 6 in a uniform grid, and may be this much. */
const CUBE_SPREAD = 13;

export interface Aggregates {
  readonly count: number;
  /** By node, the number of its group; −1 for a node that is in none. */
  readonly parent: Int32Array;
  /** The nodes of group g are `members[starts[g]]` up to `members[starts[g + 1]]`. */
  readonly starts: Int32Array;
  readonly members: Int32Array;
}

/** `bound` is twice the diagonal of K, and infinite for a node that is not solved for. */
export function aggregate(network: Network, bound: Float32Array, leniency = 1): Aggregates {
  const groups = new Groups(network, bound);
  if (network.stencil) groups.takeCubes(network.stencil);
  for (let round = 1; round <= ROUNDS; round++) groups.pairUp(round, leniency * WORST_QUALITY);
  return groups.numbered();
}

/** Groups of nodes, each known by its first node. */
class Groups {
  private readonly size: number;
  private readonly couplings: Couplings;
  /** By node: its group, or −1. */
  private readonly leader: Int32Array;
  /** By node: the next of its group, or −1. */
  private readonly next: Int32Array;
  /** By group: the sum of its nodes' diagonals, and the part of it that leads out of the group. */
  private readonly weight: Float32Array;
  private readonly outward: Float32Array;
  /** By group: the last round in which it was paired; a cube counts as paired in all. */
  private readonly pairedIn: Uint8Array;

  constructor(network: Network, bound: Float32Array) {
    const { size } = network;
    this.size = size;
    this.leader = new Int32Array(size);
    this.couplings = new Couplings(network, this.leader, size);
    this.next = new Int32Array(size).fill(-1);
    this.weight = new Float32Array(size);
    this.pairedIn = new Uint8Array(size);
    for (let node = 0; node < size; node++) {
      // A node tied mostly to ground is solved by smoothing alone.
      const grounded = network.ground !== undefined && network.ground[node] >= 0.75 * bound[node];
      this.leader[node] = bound[node] === Infinity || grounded ? -1 : node;
      this.weight[node] = bound[node] / 2;
    }
    this.outward = this.weight.slice();
  }

  /** A short cut where the grid is near to uniform: the cubes that pairing would find anyway. */
  takeCubes({ strides: [, row, plane], edges: [edgesX, edgesY, edgesZ] }: Stencil): void {
    const { leader, next, weight } = this;
    const offsets = Int32Array.of(
      0,
      1,
      row,
      row + 1,
      plane,
      plane + 1,
      plane + row,
      plane + row + 1,
    );
    const least = (edges: Float32Array, at: number, a: number, b: number): number =>
      Math.min(edges[at], edges[at + a], edges[at + b], edges[at + a + b]);
    for (let layer = 0; layer + plane < this.size; layer += 2 * plane) {
      for (let line = layer; line + row < layer + plane; line += 2 * row) {
        for (let first = line; first + 1 < line + row; first += 2) {
          let heaviest = 0;
          for (let c = 0; c < 8; c++) heaviest = Math.max(heaviest, weight[first + offsets[c]]);
          const weakest = Math.min(
            least(edgesX, first, row, plane),
            least(edgesY, first, 1, plane),
            least(edgesZ, first, 1, row),
          );
          if (!(heaviest <= CUBE_SPREAD * weakest)) continue;
          for (let c = 1; c < 8; c++) {
            leader[first + offsets[c]] = first;
            next[first + offsets[c - 1]] = first + offsets[c];
            weight[first] += weight[first + offsets[c]];
          }
          this.outward[first] = weight[first] / 2;
          this.pairedIn[first] = ROUNDS;
        }
      }
    }
  }

  pairUp(round: number, worst: number): void {
    const { leader, next, pairedIn, weight, outward, couplings } = this;
    for (let group = 0; group < this.size; group++) {
      if (leader[group] !== group || pairedIn[group] >= round) continue;
      couplings.clear();
      for (let node = group; node >= 0; node = next[node]) couplings.add(node);
      let strongest = 0;
      for (let at = 0; at < couplings.count; at++) {
        strongest = Math.max(strongest, couplings.sums[couplings.met[at]]);
      }
      let partner = -1;
      let best = worst / PREFERENCE;
      let shared = 0;
      for (let at = 0; at < couplings.count; at++) {
        const other = couplings.met[at];
        const conductance = couplings.sums[other];
        // A much heavier group may take several partners, as a hub takes its fins.
        const taken = pairedIn[other] >= round;
        if (conductance <= STRONG * strongest || (taken && weight[other] < 16 * weight[group]))
          continue;
        const pair =
          (weight[group] * weight[other]) / (weight[group] + weight[other]) / conductance;
        const exposure = Math.max(outward[group] / weight[group], outward[other] / weight[other]);
        const quality = pair / Math.max(exposure, 0.01);
        if (quality >= PREFERENCE * best) continue;
        partner = other;
        best = quality;
        shared = conductance;
      }
      if (partner >= 0)
        this.merge(Math.min(group, partner), Math.max(group, partner), shared, round);
    }
  }

  numbered(): Aggregates {
    const { size, leader, next } = this;
    let count = 0;
    for (let node = 0; node < size; node++) if (leader[node] === node) count++;
    const starts = new Int32Array(count + 1);
    // These two arrays have done their work, and lend their memory.
    const parent = new Int32Array(this.weight.buffer).fill(-1);
    const members = new Int32Array(this.outward.buffer);
    for (let first = 0, group = 0, at = 0; first < size; first++) {
      if (leader[first] !== first) continue;
      for (let node = first; node >= 0; node = next[node]) {
        parent[node] = group;
        members[at++] = node;
      }
      starts[++group] = at;
    }
    return { count, parent, starts, members };
  }

  private merge(kept: number, absorbed: number, shared: number, round: number): void {
    const { leader, next } = this;
    let last = absorbed;
    for (let node = absorbed; node >= 0; node = next[node]) leader[(last = node)] = kept;
    next[last] = next[kept];
    next[kept] = absorbed;
    this.weight[kept] += this.weight[absorbed];
    this.outward[kept] += this.outward[absorbed] - 2 * shared;
    this.pairedIn[kept] = Math.max(round, this.pairedIn[absorbed], this.pairedIn[kept]);
  }
}
