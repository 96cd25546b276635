// AVS UCD text: docs/formats/avs.md.
import { blockRanges, nodesPerCell, type CellType, type Field, type Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import type { ByteSource, Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { narrowed } from '../vtk/numbers.ts';
import { MeshBuilder } from './builder.ts';
import { fittedFormat, namer } from './fit.ts';
import { cellArrays, nodeArrays, partsOfArrays } from './label-arrays.ts';
import { nodeNumbers, nodeRows, rowText } from './rows.ts';
import { Scanner } from './scanner.ts';

/** AVS lists the top face or the apex first, and its tetrahedra have the other hand. */
export const AVS_CELLS: readonly { word: string; type: CellType; order?: number[] }[] = [
  { word: 'pt', type: 'vertex' },
  { word: 'line', type: 'line' },
  { word: 'tri', type: 'triangle' },
  { word: 'quad', type: 'quad' },
  { word: 'tet', type: 'tetra', order: [0, 1, 3, 2] },
  { word: 'pyr', type: 'pyramid', order: [4, 0, 1, 2, 3] },
  { word: 'prism', type: 'prism', order: [3, 4, 5, 0, 1, 2] },
  { word: 'hex', type: 'hexahedron', order: [4, 5, 6, 7, 0, 1, 2, 3] },
];

/** LaGriT's names for the material of a node. */
const NODE_REGIONS = ['imt1', 'imt'];

export function readAvs(file: ByteSource, warn: Warn): Mesh {
  const scanner = new Scanner(file);
  while (scanner.peek().startsWith('#')) scanner.line('a comment');
  const [nodes, cells] = [scanner.count('nodes', 8), scanner.count('cells', 8)];
  const [nodeValues, cellValues] = [scanner.count('node values'), scanner.count('cell values')];
  const modelValues = scanner.count('model values');
  const builder = new MeshBuilder(scanner);
  for (let node = 0; node < nodes; node++) {
    const tag = scanner.integer('the number of a node');
    builder.addNode(tag, scanner.number('x'), scanner.number('y'), scanner.number('z'));
    scanner.endLine('a node');
  }
  for (let cell = 0; cell < cells; cell++) {
    const [tag, region] = [scanner.integer('the number of a cell'), scanner.integer('a material')];
    const word = scanner.word('a cell type').toLowerCase();
    const kind = AVS_CELLS.find((known) => word.startsWith(known.word));
    if (!kind) throw scanner.error(`${quote(word)} is not an AVS cell type`);
    const corners: number[] = [];
    for (let n = nodesPerCell(kind.type); n > 0; n--) corners.push(scanner.integer('a node'));
    scanner.endLine(`the nodes of a ${kind.word}`);
    builder.addCell(tag, kind.type, corners, region, kind.order);
  }
  const ofNodes = readData(scanner, builder, 'node', nodes, nodeValues, warn);
  const ofCells = readData(scanner, builder, 'element', cells, cellValues, warn);
  if (modelValues > 0) warn('the model data are left out', { file: file.name });
  else if (!scanner.atEnd())
    throw scanner.error(`${quote(scanner.word(''))} comes after all that the header counts`);
  scanner.warnOfOpenEnd(warn);
  return builder.finish(partsOfArrays(ofNodes, ofCells, NODE_REGIONS));
}

function readData(
  scanner: Scanner,
  builder: MeshBuilder,
  kind: 'node' | 'element',
  rows: number,
  total: number,
  warn: Warn,
): Field[] {
  if (total === 0) return [];
  const sizes = Array.from({ length: scanner.count('fields') }, () => scanner.count('components'));
  if (sizes.includes(0) || sizes.reduce((sum, size) => sum + size, 0) !== total)
    throw scanner.error(`these sizes do not make up the ${total} values that the header counts`);
  scanner.room(rows * total, 'values');
  const fields = sizes.map((components) => {
    const [name, unit = ''] = scanner.line('the label of a field').split(',');
    const isWhole = /^integer$/i.test(unit.trim());
    if (!/^(integer|real|no ?units?|none|)$/i.test(unit.trim()))
      warn(`the unit of ${quote(name.trim())} is left out`, scanner.place());
    return { name: name.trim(), components, isWhole, values: new Float64Array(rows * components) };
  });
  const isGiven = new Uint8Array(rows);
  for (let row = 0; row < rows; row++) {
    const tag = scanner.integer(`the number of a ${kind}`);
    const index = builder.indexOf(kind, tag);
    if (isGiven[index]++) throw scanner.error(`${kind} ${tag} has two rows of values`);
    for (const { components, values } of fields)
      for (let n = 0; n < components; n++)
        values[components * index + n] = scanner.number('a value');
    scanner.endLine('a row of values');
  }
  return fields.map(({ isWhole, ...field }) =>
    isWhole ? { ...field, values: narrowed(field.values, 'Int32') } : field,
  );
}

function* writeAvs(mesh: Mesh, warn: Warn): Chunks {
  const [nodes, cells] = [mesh.points.length / 3, mesh.cellRegion.length];
  const [ofNodes, ofCells] = [nodeArrays(mesh, NODE_REGIONS[0]), cells > 0 ? cellArrays(mesh) : []];
  const width = (fields: Field[]): number => fields.reduce((sum, f) => sum + f.components, 0);
  yield `${nodes} ${cells} ${width(ofNodes)} ${width(ofCells)} 0\n`;
  yield* nodeRows(mesh.points);
  for (const block of blockRanges(mesh.blocks)) {
    const [{ word, order }] = AVS_CELLS.filter(({ type }) => type === block.type);
    yield* textRows(block.count, (at) => {
      const cell = block.first + at;
      return `${cell + 1} ${mesh.cellRegion[cell]} ${word} ${nodeNumbers(block, at, order).join(' ')}`;
    });
  }
  yield* writeData(ofNodes, nodes, warn);
  yield* writeData(ofCells, cells, warn);
}

function* writeData(fields: readonly Field[], rows: number, warn: Warn): Chunks {
  if (fields.length === 0) return;
  const spell = namer('AVS UCD', (name) => name.replaceAll(',', '_'), warn);
  yield `${fields.length} ${fields.map(({ components }) => components).join(' ')}\n`;
  for (const { name, values } of fields)
    yield `${spell(name)}, ${values instanceof Int32Array ? 'integer' : 'real'}\n`;
  yield* textRows(rows, (row) => `${row + 1} ${fields.map((f) => rowText(f, row)).join(' ')}`);
}

export const AVS = fittedFormat({
  name: 'avs',
  title: 'AVS UCD',
  extensions: ['.avs', '.ucd'],
  encodings: ['ascii'],
  holds: ['regions', 'nodeRegions', 'nodeGroups', 'cellGroups', 'nodeFields', 'cellFields'],
  cellTypes: AVS_CELLS.map(({ type }) => type),
  write: writeAvs,
});
