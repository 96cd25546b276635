// The rows of nodes and cells that the text formats share. All of them count from 1.
import {
  nodeOrder,
  type CellBlock,
  type CellType,
  type Field,
  nodesPerCell,
} from '@fieldline/mesh';
import { textRows } from '../columns.ts';

/** A node order, spelt as the corners that each node is the middle of: `0 1 2 01 12 20`. */
export function orderOf(type: CellType, supports: string): number[] {
  const lists = supports.split(' ').map((word) => Array.from(word, Number));
  return nodeOrder(type, lists.slice(0, nodesPerCell(type)));
}

/** GiD and NASTRAN list the upright edges of a prism or a hexahedron before those of its top. */
export function uprightsFirst(type: CellType): number[] | undefined {
  if (type === 'prism15') return orderOf(type, '0 1 2 3 4 5 01 12 20 03 14 25 34 45 53');
  if (type !== 'hexahedron20' && type !== 'hexahedron27') return undefined;
  const edges = '01 12 23 30 04 15 26 37 45 56 67 74';
  return orderOf(type, `0 1 2 3 4 5 6 7 ${edges} 0123 0145 1256 2367 0347 4567 01234567`);
}

/** The cells of a block, counted from its first, by region. */
export function cellsByRegion(
  cellRegion: Int32Array,
  { first, count }: { first: number; count: number },
): Map<number, number[]> {
  const lists = new Map<number, number[]>();
  for (let cell = 0; cell < count; cell++) {
    const region = cellRegion[first + cell];
    if (!lists.get(region)?.push(cell)) lists.set(region, [cell]);
  }
  return lists;
}

export function nodeRows(points: Float64Array): Generator<string> {
  return textRows(points.length / 3, (node) => `${node + 1} ${pointText(points, node)}`);
}

export function pointText(points: Float64Array, node: number): string {
  return `${points[3 * node]} ${points[3 * node + 1]} ${points[3 * node + 2]}`;
}

/** The numbers of the nodes of one cell of a block. `order` gives our place for each of the file's. */
export function nodeNumbers(
  { type, nodes }: CellBlock,
  cell: number,
  order?: readonly number[],
): number[] {
  const width = nodesPerCell(type);
  const numbers: number[] = [];
  for (let n = 0; n < width; n++) numbers.push(nodes[width * cell + (order ? order[n] : n)] + 1);
  return numbers;
}

/** Numbers with spaces between, and C's words for those that are not finite. */
export function numberText(values: Field['values'] | Uint8Array | readonly number[]): string {
  return values.join(' ').replaceAll('Infinity', 'inf').replaceAll('NaN', 'nan');
}

export function rowText({ values, components }: Field, row: number): string {
  return numberText(values.subarray(components * row, components * (row + 1)));
}

/** So many numbers to a line. */
export function wrapped(values: Field['values'] | Uint8Array, width: number): Generator<string> {
  return textRows(Math.ceil(values.length / width), (row) =>
    numberText(values.subarray(width * row, width * (row + 1))),
  );
}
