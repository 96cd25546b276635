// GiD's text meshes: docs/formats/gid.md.
import { blend, CELL_TYPES, distance, nodesPerCell, pointAt, type CellType } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import { headOf, type ByteSource } from '../bytes.ts';
import { MeshBuilder, Tags } from '../meshes/builder.ts';
import { ALL_CELL_TYPES, listed } from '../meshes/fit.ts';
import { orderOf, uprightsFirst } from '../meshes/rows.ts';
import { Scanner } from '../meshes/scanner.ts';
import { SHAPE_WORDS, wordsOf } from './shapes.ts';

export const GID_MESH = /^(?:\s*#.*[\r\n])*\s*mesh\s.*dimension/i;
/** Six free lines, then the counts and the type. */
export const FLAVIA_MESH = /^(?:.*(?:\r\n|\r(?!\n)|\n)){6}[ \t]*\d+(?:[ \t]+\d+){2,3}[ \t]*[\r\n]/;

/** The types of the FLAVIA files, by code: those in space, and those in a plane. */
const FLAVIA_TYPES: readonly Readonly<Record<number, CellType | undefined>>[] = [
  { 1: 'hexahedron', 3: 'tetra', 7: 'triangle', 9: 'quad', 11: 'line' },
  { 2: 'line', 3: 'triangle', 4: 'quad', 6: 'triangle6', 8: 'quad8', 9: 'quad9' },
];

export interface GidMesh {
  readonly builder: MeshBuilder;
  readonly regionNames: Map<number, string>;
}

export function readGidMesh(file: ByteSource, warn: Warn): GidMesh {
  const scanner = new Scanner(file);
  const mesh = { builder: new MeshBuilder(scanner), regionNames: new Map<number, string>() };
  if (GID_MESH.test(headOf(file))) readBlocks(scanner, mesh, warn);
  else {
    readFlavia(scanner, mesh.builder);
    scanner.warnOfOpenEnd(warn);
  }
  return mesh;
}

/** Passes comments, and gives the next word. */
export function nextWord(scanner: Scanner): string {
  while (scanner.peek().startsWith('#')) scanner.line('a comment');
  return scanner.peek();
}

/** Reads a row at a time up to `end KEYWORD`. */
export function readRows(scanner: Scanner, keyword: string, readRow: () => void): void {
  while (nextWord(scanner) !== 'end') readRow();
  scanner.expect('end');
  scanner.expect(keyword);
}

/** Gives whether the node has a z. */
function readNode(scanner: Scanner, builder: MeshBuilder): boolean {
  const [tag, x, y] = [
    scanner.integer('the number of a node'),
    scanner.number('x'),
    scanner.number('y'),
  ];
  const hasZ = !scanner.atLineEnd();
  const z = hasZ ? scanner.number('z') : 0;
  const known = builder.nodeTags.find(tag);
  // Each block may repeat the nodes that it uses.
  if (
    known === undefined ||
    [x, y, z].some((value, axis) => value !== builder.points[3 * known + axis])
  )
    builder.addNode(tag, x, y, z);
  scanner.endLine('a node');
  return hasZ;
}

/** Programs differ on whether the 13th node of 20 is on an upright edge or on the top. */
function hasTopEdgesFirst(builder: MeshBuilder, nodes: readonly number[]): boolean {
  const [base, top, next, middle] = [0, 4, 5, 12].map((n) =>
    pointAt(builder.points, builder.indexOf('node', nodes[n])),
  );
  return distance(middle, blend(top, next, 0.5)) < distance(middle, blend(base, top, 0.5));
}

/** Gives a function that reads one element and returns its material. Numbers may restart in each block. */
function elementReader(
  scanner: Scanner,
  builder: MeshBuilder,
  type: CellType,
  order?: number[],
): () => number {
  const [own, width] = [new Tags(), nodesPerCell(type)];
  let count = 0;
  return () => {
    const tag = scanner.integer('the number of an element');
    if (!own.add(tag, count++)) throw scanner.error(`element ${tag} is defined twice`);
    const nodes: number[] = [];
    while (!scanner.atLineEnd()) nodes.push(scanner.integer('a node'));
    if (nodes.length !== width && nodes.length !== width + 1)
      throw scanner.error(
        `expected ${width} nodes and perhaps a material, found ${nodes.length} numbers`,
      );
    const isNew = builder.cellTags.find(tag) === undefined;
    const isOurs = type === 'hexahedron20' && hasTopEdgesFirst(builder, nodes);
    builder.addCell(
      isNew ? tag : undefined,
      type,
      nodes,
      nodes[width] ?? 0,
      isOurs ? undefined : order,
    );
    return nodes[width] ?? 0;
  };
}

function readBlocks(scanner: Scanner, { builder, regionNames }: GidMesh, warn: Warn): void {
  const unused = new Set<string>();
  while (nextWord(scanner) !== '') {
    scanner.expect('mesh');
    const words = wordsOf(scanner.restOfLine());
    const after = (key: string): string =>
      words[words.findLastIndex((word) => word.toLowerCase() === key) + 1] ?? '';
    const [shape, width] = [
      after('elemtype'),
      scanner.integerIn(after('nnode'), 'Nnode and a number'),
    ];
    const type = ALL_CELL_TYPES.find(
      (each) =>
        nodesPerCell(each) === width &&
        SHAPE_WORDS[CELL_TYPES[each][0]].slice(0, 4).toLowerCase() ===
          shape.slice(0, 4).toLowerCase(),
    );
    if (!type) throw scanner.error(`Fieldline has no cell for ${quote(shape)} of ${width} nodes`);
    if (nextWord(scanner) === 'unit')
      warn(`${scanner.line('a unit')} is left out`, scanner.place());
    if (nextWord(scanner) !== 'elements') {
      scanner.expect('coordinates');
      readRows(scanner, 'coordinates', () => readNode(scanner, builder));
    }
    nextWord(scanner);
    scanner.expect('elements');
    const readElement = elementReader(scanner, builder, type, uprightsFirst(type));
    const materials = new Set<number>();
    readRows(scanner, 'elements', () => materials.add(readElement()));
    const [name, [region]] = [words[0], materials];
    if (words.length < 7 || name === '' || name.toLowerCase() === `region ${region}`) continue;
    if (materials.size === 1 && region > 0 && (regionNames.get(region) ?? name) === name)
      regionNames.set(region, name);
    else unused.add(name);
  }
  if (unused.size > 0)
    warn(`the names of meshes that are not one material each are left out: ${listed(unused)}`, {
      file: scanner.file,
    });
}

function readFlavia(scanner: Scanner, builder: MeshBuilder): void {
  for (let line = 0; line < 6; line++) scanner.restOfLine();
  const [cells, nodes, code] = [
    scanner.count('elements', 6),
    scanner.count('nodes', 6),
    scanner.integer('a type'),
  ];
  const mark = scanner.mark();
  const passFreeLine = (): void => [0, 1].forEach(() => scanner.restOfLine());
  passFreeLine();
  let hasZ = false;
  for (let node = 0; node < nodes; node++) hasZ = readNode(scanner, builder);
  const type = FLAVIA_TYPES[hasZ ? 0 : 1][code];
  if (!type)
    throw scanner.error(
      `${code} is no element type in ${hasZ ? 'space' : 'a plane'}`,
      undefined,
      mark,
    );
  passFreeLine();
  // Quadratic nodes run round the perimeter.
  const perimeter = type === 'triangle6' ? '0 01 1 12 2 20' : '0 01 1 12 2 23 3 30 0123';
  const order = !hasZ && code > 4 ? orderOf(type, perimeter) : undefined;
  const readElement = elementReader(scanner, builder, type, order);
  for (let cell = 0; cell < cells; cell++) readElement();
  if (!scanner.atEnd())
    throw scanner.error(`${quote(scanner.word(''))} comes after all that the header counts`);
}
