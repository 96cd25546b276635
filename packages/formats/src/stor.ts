// FEHM's file of control volumes and couplings: docs/formats/stor.md.
import { incidenceOf } from '@fieldline/mesh';
import type { Chunks } from './bytes.ts';
import { integerColumn, textRows } from './columns.ts';

export interface Couplings {
  /** By node. */
  readonly volumes: Float64Array;
  /** The two nodes of each edge in turn. */
  readonly ends: Int32Array;
  /** By edge: the area of its Voronoi face over its length. */
  readonly couplings: Float64Array;
}

const PER_LINE = 5;

function block(values: ArrayLike<number>, text: (value: number) => string): Generator<string> {
  return textRows(Math.ceil(values.length / PER_LINE), (row) => {
    let line = '';
    for (let at = PER_LINE * row; at < Math.min(values.length, PER_LINE * (row + 1)); at++)
      line += text(values[at]);
    return line;
  });
}

function integers(values: ArrayLike<number>): Generator<string> {
  return block(values, (value) => integerColumn(value, 10));
}

function reals(values: ArrayLike<number>): Generator<string> {
  return block(values, (value) =>
    ` ${value.toExponential(12).replace(/e([+-])(\d)$/, 'e$10$2')}`.toUpperCase().padStart(20),
  );
}

export function* writeStor({ volumes, ends, couplings }: Couplings): Chunks {
  const count = volumes.length;
  const { starts, places } = incidenceOf(count, ends);
  // Each distinct coefficient is written once. The first is 0, for the diagonal.
  const distinct = new Map([[0, 1]]);
  const [columns, pointers]: number[][] = [[], []];
  const [rowEnds, diagonals] = [[count + 1], [] as number[]];
  let widest = 0;
  for (let node = 0; node < count; node++) {
    const row = [...places.subarray(starts[node], starts[node + 1])]
      .map((place) => [ends[place ^ 1], -Number(couplings[place >> 1].toPrecision(13))])
      .filter(([, value]) => value !== 0);
    for (const [other, value] of [...row, [node, 0]].sort(([a], [b]) => a - b)) {
      if (!distinct.has(value)) distinct.set(value, distinct.size + 1);
      columns.push(other + 1);
      pointers.push(distinct.get(value) as number);
      if (other === node) diagonals.push(count + 1 + columns.length);
    }
    rowEnds.push(count + 1 + columns.length);
    widest = Math.max(widest, row.length + 1);
  }
  yield 'fehmstor ascir8i4 Fieldline Voronoi coefficients\n Scalar, area over distance\n';
  yield* integers([distinct.size, count, columns.length + count + 1, 1, widest]);
  yield* reals(volumes);
  yield* integers(rowEnds);
  yield* integers(columns);
  yield* integers(pointers.concat(Array.from({ length: count + 1 }, () => 0)));
  yield* integers(diagonals);
  yield* reals([...distinct.keys()]);
}
