// The text files of the General Mesh Viewer: docs/formats/gmv.md.
import { nodesPerCell, type Field, type Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import type { ByteSource } from '../bytes.ts';
import { MeshBuilder } from '../meshes/builder.ts';
import { partsOfArrays, splitArrays } from '../meshes/label-arrays.ts';
import { Scanner } from '../meshes/scanner.ts';
import { CELL_REGIONS, GMV_CELLS, NODE_REGIONS, standInName } from './write.ts';

/** The later types have the node orders of VTK. */
const CELLS: typeof GMV_CELLS = [
  ...GMV_CELLS,
  { word: 'ptet4', type: 'tetra' },
  { word: 'ppyrmd5', type: 'pyramid' },
  { word: 'pprism6', type: 'prism' },
  { word: 'phex8', type: 'hexahedron' },
];

/** What a file gives of its cells or of its nodes. */
interface Table {
  readonly fields: Field[];
  rows: number;
  materials?: { readonly names: readonly string[]; readonly numbers: Int32Array };
}

interface Reading {
  readonly scanner: Scanner;
  readonly builder: MeshBuilder;
  readonly cells: Table;
  readonly nodes: Table;
  readonly warn: Warn;
  time?: number;
}

const SECTIONS: Readonly<Record<string, (reading: Reading) => void>> = {
  nodes: (reading) => readNodes(reading, true),
  nodev: (reading) => readNodes(reading, false),
  cells: readCells,
  material(reading) {
    const { scanner } = reading;
    const count = scanner.count('materials');
    const table = tableOf(reading);
    const names = words(scanner, count);
    const numbers = Int32Array.from({ length: scanner.room(table.rows, 'materials') }, () => {
      const number = scanner.integer('a material');
      if (number >= 0 && number <= count) return number;
      throw scanner.error(`there is no material ${number}; the file names ${count}`);
    });
    table.materials = { names, numbers };
  },
  velocity: (reading) => addField(reading, tableOf(reading), 'velocity', 3),
  variable: listUpTo('endvars', (reading, name) => addField(reading, tableOf(reading), name, 1)),
  vectors: listUpTo('endvect', (reading, name) => {
    const { scanner } = reading;
    const [table, components] = [tableOf(reading), scanner.count('components')];
    if (components === 0) throw scanner.error('a vector needs at least one component');
    if (scanner.integer('0 or 1') !== 0) words(scanner, components);
    addField(reading, table, name, components);
  }),
  flags: listUpTo('endflag', (reading, name) => {
    const [count, table] = [reading.scanner.count('kinds of a flag'), tableOf(reading)];
    words(reading.scanner, count);
    addField(reading, table, name, 1);
  }),
  probtime: (reading) => (reading.time = reading.scanner.number('the time')),
  polygons: leftOut('the polygons', 'endpoly'),
  tracers: leftOut('the tracers', 'endtrace'),
  comments: listUpTo('endcomm', () => {}),
  ...Object.fromEntries(
    ['cycleno', 'codename', 'codever', 'simdate'].map((word) => [
      word,
      ({ scanner }: Reading) => scanner.line('a value'),
    ]),
  ),
};

export function readGmv(file: ByteSource, warn: Warn): Mesh {
  const scanner = new Scanner(file);
  if (!/^gmvinput\s*ascii$/i.test(scanner.line('gmvinput').slice(0, 40)))
    throw scanner.error(
      'this GMV file is not text, and only text is read',
      'Have it written as ascii.',
    );
  const [cells, nodes] = [0, 1].map((): Table => ({ fields: [], rows: 0 }));
  const reading: Reading = { scanner, builder: new MeshBuilder(scanner), cells, nodes, warn };
  listUpTo('endgmv', (_, word) => {
    if (!Object.hasOwn(SECTIONS, word.toLowerCase()))
      throw scanner.error(`${quote(word)} is not a section of GMV that can be read`);
    SECTIONS[word.toLowerCase()](reading);
  })(reading);
  return meshOf(reading);
}

function meshOf({ builder, cells, nodes, time }: Reading): Mesh {
  const { regions, fields } = splitArrays(cells.fields.filter(isRegions), [CELL_REGIONS]);
  const cellRegion = regions ?? cells.materials?.numbers ?? new Int32Array(cells.rows);
  const ofCells = [...fields, ...cells.fields.filter((field) => !isRegions(field))];
  const parts = partsOfArrays(nodes.fields, ofCells, [NODE_REGIONS, 'imt']);
  const nodeRegion = parts.nodeRegion ?? nodes.materials?.numbers;
  const regionNames = new Map([...namesOf(nodes, nodeRegion), ...namesOf(cells, cellRegion)]);
  return builder.finish({ ...parts, cellRegion, nodeRegion, regionNames, time });
}

function isRegions({ name }: Field): boolean {
  return name === CELL_REGIONS;
}

function namesOf({ materials }: Table, regions: Int32Array | undefined): Map<number, string> {
  const names = new Map<number, string>();
  regions?.forEach((region, row) => {
    const name = materials?.names[materials.numbers[row] - 1];
    if (name !== undefined && name !== standInName(region)) names.set(region, name);
  });
  return names;
}

function readNodes({ scanner, builder, nodes }: Reading, isByAxis: boolean): void {
  if (nodes.rows > 0) throw scanner.error('the file has its nodes already');
  const count = (nodes.rows = scanner.count('nodes', 6));
  const values = scanner.numbers(3 * count, 'a coordinate');
  const [step, gap] = isByAxis ? [1, count] : [3, 1];
  for (let node = 0, at = 0; node < count; node++, at += step)
    builder.addNode(node + 1, values[at], values[at + gap], values[at + 2 * gap]);
}

function readCells({ scanner, builder, cells }: Reading): void {
  if (cells.rows > 0) throw scanner.error('the file has its cells already');
  cells.rows = scanner.count('cells', 10);
  for (let cell = 0; cell < cells.rows; cell++) {
    const word = scanner.word('a cell type').toLowerCase();
    const kind = CELLS.find((known) => known.word === word);
    if (!kind) throw scanner.error(`${quote(word)} is not a type of GMV cell that can be read`);
    const width = nodesPerCell(kind.type);
    if (scanner.integer('the number of nodes') !== width)
      throw scanner.error(`a ${word} has ${width} nodes`);
    const corners = Array.from({ length: width }, () => scanner.integer('a node'));
    builder.addCell(undefined, kind.type, corners, 0, kind.order);
  }
}

/** By the type of some data: 0 for cells, 1 for nodes. */
function tableOf({ scanner, cells, nodes }: Reading): Table {
  const table = [cells, nodes][scanner.integer('the type of the data')];
  if (!table) throw scanner.error('only data of cells (0) and of nodes (1) can be read');
  if (table.rows === 0) throw scanner.error('the file has nothing yet for these data to lie on');
  return table;
}

/** The file has all of one component, then all of the next. */
function addField(
  { scanner }: Reading,
  { rows, fields }: Table,
  name: string,
  components: number,
): void {
  const given = scanner.numbers(rows * components, 'a value');
  const values = given.map(
    (_, at) => given[(at % components) * rows + Math.floor(at / components)],
  );
  fields.push({ name, components, values });
}

function words(scanner: Scanner, count: number): string[] {
  return Array.from({ length: count }, () => scanner.word('a name'));
}

/** Reads entries, each of which starts with a word, until that word is `end`. */
function listUpTo(
  end: string,
  readEntry: (reading: Reading, word: string) => void,
): (reading: Reading) => void {
  return (reading) => {
    for (;;) {
      const word = reading.scanner.word(end);
      if (word.toLowerCase() === end) return;
      readEntry(reading, word);
    }
  };
}

function leftOut(what: string, end: string): (reading: Reading) => void {
  return (reading) => {
    reading.warn(`${what} are left out`, reading.scanner.place());
    listUpTo(end, () => {})(reading);
  };
}
