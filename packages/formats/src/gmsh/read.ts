// Gmsh's MSH 2.2 and 4.1: docs/formats/msh.md.
import { shapeOf } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import type { ByteSource } from '../bytes.ts';
import { MeshBuilder } from '../meshes/builder.ts';
import type { Series } from '../meshes/format.ts';
import { StepTables, type Holder } from '../meshes/steps.ts';
import type { GmshElement } from './elements.ts';
import { MshInput } from './input.ts';
import { Physicals } from './physicals.ts';

interface Reading {
  readonly input: MshInput;
  readonly builder: MeshBuilder;
  readonly physicals: Physicals;
  /** The physical tags of each entity, by 4 × tag + dimension. */
  readonly entities: Map<number, number[]>;
  readonly tables: StepTables;
}

const SECTIONS = new Map<string, (reading: Reading) => void>([
  ['physicalnames', readNames],
  ['entities', readEntities],
  ['nodes', (reading) => (reading.input.version === 4 ? readNodes4 : readNodes2)(reading)],
  ['elements', (reading) => (reading.input.version === 4 ? readElements4 : readElements2)(reading)],
  ['nodedata', (reading) => readData(reading, 'node')],
  ['elementdata', (reading) => readData(reading, 'element')],
]);

export function readMsh(file: ByteSource, warn: Warn): Series {
  const input = new MshInput(file, warn);
  const { scanner } = input;
  const builder = new MeshBuilder(scanner);
  const [physicals, tables] = [new Physicals(), new StepTables(builder, scanner)];
  const reading = { input, builder, physicals, tables, entities: new Map() };
  const seen = new Set<string>();
  while (!scanner.atEnd()) {
    const heading = scanner.word('a section');
    if (!/^\$\w+$/.test(heading))
      throw scanner.error(`expected a section, found ${quote(heading)}`);
    const [section, end] = [heading.slice(1).toLowerCase(), `$End${heading.slice(1)}`];
    if (section === 'partitionedentities')
      throw scanner.error(
        'a partitioned mesh cannot be read',
        'Unpartition it, or save it as version 2.2.',
      );
    const read = SECTIONS.get(section);
    if (!read && !seen.has(section) && !/^(comments|interpolationscheme)$/.test(section))
      warn(`the section ${heading} is left out`, scanner.place());
    seen.add(section);
    read?.(reading);
    if (read) scanner.expect(end);
    else scanner.skipPast(end);
  }
  if (!seen.has('elements')) throw scanner.cutShort('it ends before $Elements');
  const inFile: Warn = (message) => warn(message, { file: file.name });
  return tables.series(physicals.parts(builder.regions.length, inFile), warn);
}

function unquoted(text: string): string {
  return text.replace(/^"(.*)"$/, '$1');
}

function readDimension({ scanner }: MshInput, dimension: number): number {
  if (dimension >= 0 && dimension <= 3) return dimension;
  throw scanner.error(`${dimension} is not a dimension`);
}

function readNames({ input, physicals }: Reading): void {
  const { scanner } = input;
  for (let left = scanner.count('names'); left > 0; left--) {
    const dimension = readDimension(input, scanner.integer('a dimension'));
    const physical = physicals.get(dimension, scanner.integer('a physical tag'));
    physical.name = unquoted(scanner.line('a name')) || undefined;
  }
}

function readEntities({ input, entities }: Reading): void {
  input.startData();
  const list = (what: string): number[] =>
    Array.from({ length: input.count(what) }, () => input.int(what));
  [0, 1, 2, 3]
    .map(() => input.count('entities'))
    .forEach((count, dimension) => {
      for (let left = count; left > 0; left--) {
        const tag = input.int('the tag of an entity');
        for (let n = dimension === 0 ? 3 : 6; n > 0; n--) input.real('a coordinate');
        entities.set(4 * tag + dimension, list('physical tags'));
        if (dimension > 0) list('bounding entities');
      }
    });
}

/** Steps through the blocks of a version 4 section. `readBlock` gives the number of things in one. */
function readBlocks(
  input: MshInput,
  what: string,
  readBlock: (dimension: number, entity: number) => number,
): void {
  input.startData();
  const [blocks, total] = [input.count('blocks', 8), input.count(what, 4)];
  const mark = input.scanner.mark();
  input.size('the least tag');
  input.size('the greatest tag');
  let found = 0;
  for (let block = 0; block < blocks; block++)
    found += readBlock(readDimension(input, input.int('a dimension')), input.int('an entity'));
  if (found !== total)
    throw input.scanner.error(
      `the section counts ${total} ${what}, and holds ${found}`,
      undefined,
      mark,
    );
}

function readNodes4({ input, builder }: Reading): void {
  readBlocks(input, 'nodes', (dimension) => {
    const parameters = input.int('whether nodes are parametric') ? dimension : 0;
    const tags = Array.from({ length: input.count('nodes', 8) }, () => input.size('a node tag'));
    for (const tag of tags) {
      builder.addNode(tag, input.real('x'), input.real('y'), input.real('z'));
      for (let n = 0; n < parameters; n++) input.real('a parameter');
    }
    return tags.length;
  });
}

function readElements4({ input, builder, physicals, entities }: Reading): void {
  readBlocks(input, 'elements', (dimension, entity) => {
    const tags = entities.get(4 * entity + dimension) ?? [];
    const element = input.element();
    const count = input.count('elements', 2 * element.width);
    for (let left = count; left > 0; left--) {
      const tag = input.size('an element tag');
      const cell = builder.addCell(tag, element.type, input.nodesOf(element), 0, element.order);
      for (const physical of tags) physicals.join(cell, dimension, physical);
    }
    return count;
  });
}

function readNodes2({ input, builder }: Reading): void {
  const count = input.scanner.count('nodes', 8);
  input.startData();
  for (let left = count; left > 0; left--) {
    builder.addNode(input.int('a node tag'), input.real('x'), input.real('y'), input.real('z'));
    input.endRow('a node');
  }
}

/** Gmsh lists an element again for each further physical group that it is in. */
function readElements2({ input, builder, physicals }: Reading): void {
  let left = input.scanner.count('elements', 8);
  input.startData();
  let last = { cell: -1, code: 0, physical: 0, nodes: [0] };
  const readOne = (tag: number, element: GmshElement, labels: number): void => {
    let physical = 0;
    for (let n = 0; n < labels; n++) {
      const label = input.int('a tag of an element');
      if (n === 0) physical = label;
    }
    const { code, type, order } = element;
    const nodes = input.nodesOf(element);
    const isRepeat =
      code === last.code &&
      physical !== last.physical &&
      nodes.every((node, n) => node === last.nodes[n]);
    if (isRepeat) builder.cellTags.add(tag, last.cell);
    else last = { cell: builder.addCell(tag, type, nodes, 0, order), code, physical, nodes };
    physicals.join(last.cell, shapeOf(type).dimension, physical);
    left--;
  };
  while (left > 0 && !input.isBinary)
    readOne(input.int('an element tag'), input.element(), input.count('tags'));
  while (left > 0) {
    const [element, count, labels] = [
      input.element(),
      input.count('elements'),
      input.count('tags'),
    ];
    if (count > left) throw input.scanner.error('there are more elements than the section counts');
    for (let n = 0; n < count; n++) readOne(input.int('an element tag'), element, labels);
  }
}

function readData({ input, tables }: Reading, holder: Holder): void {
  const { scanner } = input;
  const [name = 'unnamed'] = Array.from({ length: scanner.count('string tags') }, () =>
    unquoted(scanner.line('a string tag')),
  );
  const [time] = scanner.numbers(scanner.count('real tags'), 'a real tag');
  const [step, components, rows] = Array.from({ length: scanner.count('integer tags') }, () =>
    scanner.integer('an integer tag'),
  );
  if (rows === undefined)
    throw scanner.error('data need a step, a number of components and a count');
  const store = tables.open({ step, time }, holder, name, components);
  const row = new Float64Array(components);
  input.startData();
  for (let left = scanner.room(rows, 'rows', 2 * components); left > 0; left--) {
    const tag = input.int('a tag');
    for (let n = 0; n < components; n++) row[n] = input.real('a value');
    store(tag, row);
  }
}
