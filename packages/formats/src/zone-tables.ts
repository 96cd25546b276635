// The tables that go with FEHM's lists of nodes: docs/formats/stor.md.
import type { Chunks } from './bytes.ts';
import { integerColumn, textRows } from './columns.ts';
import type { NodeZone } from './zone.ts';

function column(value: number): string {
  return value
    .toExponential(12)
    .replace(/e([+-])(\d)$/, (_, sign, digit) => `e${sign}0${digit}`)
    .toUpperCase()
    .padStart(21);
}

/** `areas` has x, y and z for every node of the mesh. */
export function* writeZoneAreas(zones: readonly NodeZone[], areas: Float64Array): Chunks {
  yield 'zone\n';
  for (const { number, name, nodes } of zones.filter((zone) => zone.nodes.length > 0)) {
    const sums = [0, 1, 2].map((axis) =>
      nodes.reduce((sum, node) => sum + Math.abs(areas[3 * node + axis]), 0),
    );
    yield `${String(number).padStart(5, '0')}  ${name}   Sum VORONOI vectors:${sums.map(column).join('')}\n`;
    yield `nnum\n${integerColumn(nodes.length, 10)}\n`;
    yield* textRows(Math.ceil(nodes.length / 2), (row) =>
      [...nodes.subarray(2 * row, 2 * row + 2)]
        .flatMap((node) => Array.from(areas.subarray(3 * node, 3 * node + 3), column))
        .join(''),
    );
  }
  yield '\nstop\n';
}

/** By material: each of its nodes, counted from 0, with a node of another material that it is joined to. */
export function* writeConnections(
  pairsOf: ReadonlyMap<number, readonly (readonly [number, number])[]>,
): Chunks {
  for (const [number, pairs] of [...pairsOf].sort(([a], [b]) => a - b)) {
    const sorted = pairs.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
    yield `${String(number).padStart(5, '0')}   multi-material connections\n`;
    yield `nnum\n${integerColumn(pairs.length, 10)}\n`;
    yield* textRows(sorted.length, (row) =>
      sorted[row].map((node) => String(node + 1).padStart(7)).join(','),
    );
  }
}
