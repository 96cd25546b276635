import type { Arena } from '../parallel/arena.ts';
import type { Aggregates } from './aggregate.ts';
import { Couplings } from './couplings.ts';
import { allocateVector, type Network } from './network.ts';
import { RowList, sliceLinks } from './rows.ts';

/**
 * A constant on each group makes a smooth field a staircase, with up to twice its true energy.
 * Weakening the coarse conductances makes up for most of that; the capacities need no such help.
 */
const WEAKENING = 0.75;

/** The network between groups: Pᵀ K P, weakened. Nodes in no group count as ground. */
export function coarseNetwork(arena: Arena, fine: Network, groups: Aggregates): Network {
  const { count: size, parent, starts, members } = groups;
  const couplings = new Couplings(fine, parent, size);
  const ground = allocateVector(arena, Float32Array, { size });
  const rows = new RowList(size, 8 * size);
  for (let group = 0; group < size; group++) {
    couplings.clear();
    for (let at = starts[group]; at < starts[group + 1]; at++) couplings.add(members[at]);
    for (let at = 0; at < couplings.count; at++) {
      rows.add(couplings.met[at], WEAKENING * couplings.sums[couplings.met[at]]);
    }
    rows.endRow();
    ground[group] = WEAKENING * couplings.loose;
  }
  if (fine.ground) addUp(fine.ground, parent, WEAKENING, ground);
  const capacity = fine.capacity && allocateVector(arena, Float32Array, { size });
  if (fine.capacity && capacity) addUp(fine.capacity, parent, 1, capacity);
  return { size, links: sliceLinks(arena, rows), ground, capacity };
}

function addUp(fine: Float32Array, parent: Int32Array, factor: number, coarse: Float32Array): void {
  for (let node = 0; node < parent.length; node++) {
    if (parent[node] >= 0) coarse[parent[node]] += factor * fine[node];
  }
}
