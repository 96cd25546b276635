// The .MDF mesh file: docs/formats/mdf.md.
import { allocateGrid, highestRegion, nodeCount, nodeIndices, type HexGrid } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import {
  int32s,
  readBytes,
  readText,
  recordBlocks,
  requireSize,
  type ByteSource,
  type Chunks,
} from './bytes.ts';
import { integerColumn, realColumn, RowReader, textRows } from './columns.ts';
import { requireKind } from './detect.ts';
import {
  describeNodes,
  finishGrid,
  shapeFromLimits,
  storedRegion,
  type Admit,
} from './grid-checks.ts';
import { decodeNames, encodeName, NAME_BYTES } from './names.ts';

export type Encoding = 'binary' | 'text';

const HEADER_BYTES = 18;
const NODE_BYTES = 32;
const MAX_NAMES = 65535;

export function readMdf(file: ByteSource, admit?: Admit): HexGrid {
  const grid = requireKind(file, 'mdf').binary ? readBinary(file, admit) : readRows(file, admit);
  finishGrid(grid, file.name);
  return grid;
}

export function writeMdf(grid: HexGrid, encoding: Encoding): Chunks {
  const count = Math.max(highestRegion(grid), grid.regionNames.length);
  const names = Array.from({ length: count }, (_, index) => grid.regionNames[index] ?? '');
  return encoding === 'binary' ? writeBinary(grid, names) : writeRows(grid, names);
}

function readBinary(file: ByteSource, admit?: Admit): HexGrid {
  const header = readBytes(file, 0, HEADER_BYTES, 'its header');
  const limits = [6, 10, 14].map((offset) => header.readInt32LE(offset));
  const shape = shapeFromLimits(limits, { file: file.name });
  const namesStart = HEADER_BYTES + NODE_BYTES * nodeCount(shape);
  requireSize(file, namesStart, describeNodes(shape));
  const nameCount = Math.ceil((file.size - namesStart) / NAME_BYTES);
  if (nameCount > MAX_NAMES) {
    const reason = `the file goes on for ${file.size - namesStart} bytes after ${describeNodes(shape)}`;
    throw new InputError(reason, { file: file.name });
  }
  const names = readBytes(file, namesStart, nameCount * NAME_BYTES, 'its region names');
  admit?.(shape);
  const grid = allocateGrid(shape);
  const { x, y, z, nodeRegion, cellRegion } = grid;
  for (const { first, count, bytes, reals, integers } of recordBlocks(x.length, NODE_BYTES)) {
    file.read(HEADER_BYTES + NODE_BYTES * first, bytes);
    for (let at = 0, node = first; at < count; at++, node++) {
      x[node] = reals[4 * at];
      y[node] = reals[4 * at + 1];
      z[node] = reals[4 * at + 2];
      nodeRegion[node] = storedRegion(integers[8 * at + 6]);
      cellRegion[node] = storedRegion(integers[8 * at + 7]);
    }
  }
  grid.regionNames.push(...decodeNames(names));
  return grid;
}

function* writeBinary(grid: HexGrid, names: readonly string[]): Chunks {
  const { nx, ny, nz, x, y, z, nodeRegion, cellRegion } = grid;
  yield 'BINARY';
  yield int32s(nx - 1, ny - 1, nz - 1);
  for (const { first, count, bytes, reals, integers } of recordBlocks(x.length, NODE_BYTES)) {
    for (let at = 0, node = first; at < count; at++, node++) {
      reals[4 * at] = x[node];
      reals[4 * at + 1] = y[node];
      reals[4 * at + 2] = z[node];
      integers[8 * at + 6] = nodeRegion[node];
      integers[8 * at + 7] = cellRegion[node];
    }
    yield bytes;
  }
  yield Buffer.concat(names.map(encodeName));
}

function readRows(file: ByteSource, admit?: Admit): HexGrid {
  const rows = new RowReader(readText(file));
  rows.line('the word TEXT');
  const limits = ['IMax', 'JMax', 'KMax'].map((label) => rows.labelled(label));
  const shape = shapeFromLimits(limits, rows.place());
  rows.skipHeadings();
  rows.requireRows(nodeCount(shape), describeNodes(shape));
  admit?.(shape);
  const grid = allocateGrid(shape);
  for (let node = 0; node < grid.x.length; node++) {
    const [i, j, k, x, y, z, nodeRegion, cellRegion] = rows.numbers(8, 'a node');
    const expected = nodeIndices(shape, node);
    if (i !== expected[0] || j !== expected[1] || k !== expected[2]) {
      throw rows.error(`expected node [${expected.join(', ')}] on this line`);
    }
    [grid.x[node], grid.y[node], grid.z[node]] = [x, y, z];
    grid.nodeRegion[node] = storedRegion(nodeRegion);
    grid.cellRegion[node] = storedRegion(cellRegion);
  }
  rows.skipHeadings();
  while (rows.peek() !== undefined) {
    const match = /^(\d+)(?:\s*:|\s|$)(.*)$/.exec(rows.line('a region name'));
    if (Number(match?.[1]) !== grid.regionNames.length + 1) {
      throw rows.error(`expected the name of region ${grid.regionNames.length + 1} on this line`);
    }
    grid.regionNames.push(match?.[2].trim() ?? '');
  }
  return grid;
}

function* writeRows(grid: HexGrid, names: readonly string[]): Chunks {
  const rule = '='.repeat(78);
  yield `TEXT\n${limitLines(grid)}\n`;
  yield `       I       J       K${['x', 'y', 'z'].map((name) => name.padStart(14)).join('')}`;
  yield ` RegNo RegUp\n${rule}\n`;
  yield* textRows(grid.x.length, (node) => {
    const indices = nodeIndices(grid, node).map((index) => integerColumn(index, 8));
    const position = [grid.x, grid.y, grid.z].map((values) => realColumn(values[node]));
    const regions = [grid.nodeRegion, grid.cellRegion].map((of) => integerColumn(of[node], 6));
    return indices.join('') + position.join('') + regions.join('');
  });
  yield `\nRegion names\n${rule}\n`;
  yield* textRows(names.length, (at) => `${integerColumn(at + 1, 6)}: ${names[at]}`.trimEnd());
}

/** The lines that give the size of a grid in a text file. */
export function limitLines({ nx, ny, nz }: HexGrid): string {
  return Object.entries({ IMax: nx, JMax: ny, KMax: nz })
    .map(([label, count]) => `${label}:${integerColumn(count - 1, 8)}\n`)
    .join('');
}
