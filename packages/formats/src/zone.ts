// FEHM's lists of nodes: docs/formats/stor.md.
import type { Chunks } from './bytes.ts';
import { integerColumn, textRows } from './columns.ts';

export interface NodeZone {
  readonly number: number;
  readonly name: string;
  /** Counted from 0. */
  readonly nodes: Int32Array;
}

const PER_LINE = 10;

export function* writeZones(zones: readonly NodeZone[]): Chunks {
  yield 'zone\n';
  for (const { number, name, nodes } of zones.filter((zone) => zone.nodes.length > 0)) {
    const title = `${String(number).padStart(5, '0')}  ${name.replace(/[^\w.-]+/g, '_')}`;
    yield `${title.trimEnd()}\nnnum\n${integerColumn(nodes.length, 10)}\n`;
    yield* textRows(Math.ceil(nodes.length / PER_LINE), (row) =>
      Array.from(nodes.subarray(PER_LINE * row, PER_LINE * (row + 1)), (node) =>
        integerColumn(node + 1, 11),
      ).join(''),
    );
  }
  yield '\nstop\n';
}
