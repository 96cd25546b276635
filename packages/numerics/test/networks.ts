import { onTestFinished } from 'vitest';
import {
  allocateStencil,
  allocateVector,
  RowList,
  sliceLinks,
  startNetworkTeam,
} from '../src/index.ts';

export function teamOf(threads) {
  const team = startNetworkTeam(threads);
  onTestFinished(() => team.close());
  return team;
}

/** Links from a list of [a, b, conductance]. */
export function linksOf(arena, size, links) {
  const lists = Array.from({ length: size }, () => []);
  for (const [a, b, conductance] of links) {
    lists[a].push([b, conductance]);
    lists[b].push([a, conductance]);
  }
  const rows = new RowList(size);
  for (const list of lists) {
    for (const entry of list) rows.add(...entry);
    rows.endRow();
  }
  return sliceLinks(arena, rows);
}

/** A grid whose edge from node (i, j, k) along an axis has `conductance(axis, i, j, k)`. */
export function gridNetwork(arena, counts, conductance, links = []) {
  const size = counts[0] * counts[1] * counts[2];
  const stencil = allocateStencil(arena, ...counts);
  for (let node = 0; node < size; node++) {
    const at = counts.map((count, axis) => Math.floor(node / stencil.strides[axis]) % count);
    at.forEach((index, axis) => {
      if (index + 1 < counts[axis]) stencil.edges[axis][node] = conductance(axis, ...at);
    });
  }
  const capacity = allocateVector(arena, Float32Array, { size }).fill(1, 0, size);
  return { size, stencil, links: linksOf(arena, size, links), capacity };
}

export function problemOn(team, network, isHeld) {
  const vector = (type) => allocateVector(team.arena, type, network);
  const held = Uint8Array.from({ length: network.size }, (_, node) => Number(isHeld(node)));
  return { team, network, held, source: vector(Float32Array), u: vector(Float64Array) };
}
