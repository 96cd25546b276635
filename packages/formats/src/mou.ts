// The .MOU mesh file: docs/formats/mou.md.
import { gridTriangles, MAX_REGION, type TriangleGrid } from '@fieldline/mesh';
import { counted } from '@fieldline/script';
import { readText, type ByteSource, type Chunks } from './bytes.ts';
import { integerColumn, realColumn, RowReader, textRows } from './columns.ts';
import { requireKind } from './detect.ts';

export function readMou(file: ByteSource): TriangleGrid {
  requireKind(file, 'mou');
  const rows = new RowReader(readText(file));
  if (!/^XMin/i.test(rows.peek() ?? '')) rows.line('a title');
  const [, , kMax, , , lMax] = ['XMin', 'XMax', 'KMax', 'YMin', 'YMax', 'LMax'].map((label) =>
    rows.labelled(label),
  );
  if (![kMax, lMax].every((count) => Number.isInteger(count) && count >= 2)) {
    throw rows.error('KMax and LMax must be whole numbers from 2 up');
  }
  const count = kMax * lMax;
  rows.skipHeadings();
  rows.requireRows(count, counted(count, 'node'));
  const [x, y] = [new Float64Array(count), new Float64Array(count)];
  const [nodeRegion, stored] = [new Uint16Array(count), new Uint16Array(2 * count)];
  for (let node = 0; node < count; node++) {
    const row = rows.numbers(7, 'a node', splitColumns);
    const [k, l] = [(node % kMax) + 1, Math.floor(node / kMax) + 1];
    if (row[0] !== k || row[1] !== l) throw rows.error(`expected node (${k}, ${l}) on this line`);
    if (
      row
        .slice(2, 5)
        .some((region) => !Number.isInteger(region) || region < 0 || region > MAX_REGION)
    ) {
      throw rows.error(`a region is a whole number from 0 to ${MAX_REGION}`);
    }
    [, , nodeRegion[node], stored[2 * node], stored[2 * node + 1], x[node], y[node]] = row;
  }
  if (/^\d+\s+\d/.test(rows.peek() ?? '')) {
    rows.line('');
    throw rows.error(`the file goes on after the ${counted(count, 'node')} of its header`);
  }
  const triangleRegion = new Uint16Array(2 * count);
  for (const number of gridTriangles({ kMax, lMax }).numbers)
    triangleRegion[number] = stored[number];
  return { kMax, lMax, x, y, nodeRegion, triangleRegion };
}

/** 5I4, then the two reals. */
function splitColumns(row: string): string[] {
  return [
    ...[0, 4, 8, 12, 16].map((at) => row.slice(at, at + 4).trim()),
    ...row.slice(20).trim().split(/\s+/),
  ];
}

export function* writeMou({ kMax, lMax, x, y, nodeRegion, triangleRegion }: TriangleGrid): Chunks {
  const limits = (name: string, values: Float64Array, count: string, size: number): string => {
    const [least, most] = [Math.min, Math.max].map((pick) => values.reduce((a, b) => pick(a, b)));
    return `${name}Min:${realColumn(least)}\n${name}Max:${realColumn(most)}\n${count}Max:${integerColumn(size, 5)}\n`;
  };
  yield `--- Run parameters ---\n${limits('X', x, 'K', kMax)}${limits('Y', y, 'L', lMax)}\n`;
  yield `--- Vertices ---\n   k   l RgNo RgUp RgDn        x             y\n${'='.repeat(48)}\n`;
  const highest = Math.max(
    kMax,
    lMax,
    ...[nodeRegion, triangleRegion].map((of) => of.reduce((a, b) => Math.max(a, b))),
  );
  // The published four columns hold 9999; a larger mesh has wider ones, with spaces between.
  const columns = Array.from({ length: highest + 1 }, (_, n) =>
    String(n).padStart(highest > 9999 ? 9 : 4),
  );
  yield* textRows(
    x.length,
    (node) =>
      columns[(node % kMax) + 1] +
      columns[Math.floor(node / kMax) + 1] +
      columns[nodeRegion[node]] +
      columns[triangleRegion[2 * node]] +
      columns[triangleRegion[2 * node + 1]] +
      realColumn(x[node]) +
      realColumn(y[node]),
  );
}
