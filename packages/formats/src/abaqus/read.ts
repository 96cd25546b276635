// The mesh of an Abaqus or CalculiX input file: docs/formats/abaqus.md.
import { nodesPerCell, type Group, type Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import type { ByteSource } from '../bytes.ts';
import { MeshBuilder } from '../meshes/builder.ts';
import { listed } from '../meshes/fit.ts';
import { Scanner } from '../meshes/scanner.ts';
import { abaqusOrder, cellTypeOf } from './elements.ts';
import { Sets } from './sets.ts';

/** These make or move nodes and elements, so the mesh would be wrong without them. */
const GENERATORS = /^(NGEN|NFILL|NCOPY|NMAP|ELGEN|ELCOPY|SYSTEM)$/;
const HARMLESS = /^(HEADING|PREPRINT|PART|ASSEMBLY|INSTANCE|END.*)$/;

interface Deck {
  readonly scanner: Scanner;
  readonly builder: MeshBuilder;
  readonly nodeSets: Sets;
  readonly cellSets: Sets;
  /** The element sets that could be regions, by name in capitals. Our own comments number some. */
  readonly numbered: Map<string, number>;
  readonly withSection: Set<string>;
  readonly ofElements: Set<string>;
}

type Options = ReadonlyMap<string, string>;

export function readAbaqus(file: ByteSource, warn: Warn): Mesh {
  const scanner = new Scanner(file);
  const deck: Deck = {
    scanner,
    builder: new MeshBuilder(scanner),
    nodeSets: new Sets('node', scanner),
    cellSets: new Sets('element', scanner),
    numbered: new Map(),
    withSection: new Set(),
    ofElements: new Set(),
  };
  const [seen, skipped] = [new Set<string>(), new Set<string>()];
  for (const _ of dataRows(deck)) throw scanner.error('expected a keyword');
  while (!scanner.atEnd()) {
    const { keyword, options } = readKeyword(scanner);
    const hint = 'Have the preprocessor write a flat file, with every node and element listed.';
    if (GENERATORS.test(keyword)) throw scanner.error(`*${keyword} cannot be read`, hint);
    if (/^(PART|INSTANCE)$/.test(keyword) && seen.has(keyword))
      throw scanner.error('a model of several parts or instances cannot be read', hint);
    seen.add(keyword);
    const isMesh = /^(NODE|ELEMENT|NSET|ELSET)$/.test(keyword);
    if (
      isMesh &&
      (options.has('INPUT') ||
        /^[CS]/i.test(options.get('SYSTEM') ?? '') ||
        (keyword === 'NSET' && options.has('ELSET')))
    )
      throw scanner.error(`this form of *${keyword} cannot be read`, hint);
    if (keyword === 'INCLUDE')
      warn(`the included file ${quote(options.get('INPUT') ?? '')} is not read`, scanner.place());
    if (keyword === 'NODE') readNodes(deck, options);
    else if (keyword === 'ELEMENT') readElements(deck, options);
    else if (isMesh) readSet(deck, keyword, options);
    else {
      const set = options.get('ELSET');
      if (keyword.endsWith('SECTION') && set) deck.withSection.add(set.toUpperCase());
      if (!HARMLESS.test(keyword)) skipped.add(`*${keyword}`);
      for (const row of dataRows(deck)) {
        if (keyword === 'INSTANCE' && row.some((value) => Number(value) !== 0))
          throw scanner.error('an instance that is moved or turned cannot be read', hint);
      }
    }
  }
  if (skipped.size > 0) warn(`only the mesh is read, not ${listed(skipped)}`, { file: file.name });
  scanner.warnOfOpenEnd(warn);
  const nodeGroups = [...deck.nodeSets.groups(deck.builder).values()];
  return deck.builder.finish({ nodeGroups, ...regionsOf(deck) });
}

function fieldsOf(line: string): string[] {
  if (!line.includes('"')) return line.split(',').map((field) => field.trim());
  return (line.match(/(?:"[^"]*"|[^,])+/g) ?? []).map((field) => field.replaceAll('"', '').trim());
}

function readKeyword(scanner: Scanner): { keyword: string; options: Options } {
  let line = scanner.line('a keyword');
  while (
    line.endsWith(',') &&
    /^[a-z]/.test(scanner.peek()) &&
    !/^\*(n|el)set.*set\s*=/i.test(line)
  )
    line += scanner.line('options');
  const [keyword, ...fields] = fieldsOf(line.slice(1));
  const word = (text: string): string => text.replace(/\s/g, '').toUpperCase();
  const options = fields.map((field) => {
    const [key, ...value] = field.split('=');
    return [word(key), value.join('=').trim()] as const;
  });
  return { keyword: word(keyword), options: new Map(options) };
}

/** The fields of each line up to the next keyword, less the empty ones at its end. */
function* dataRows({ scanner, numbered }: Deck): Generator<string[]> {
  for (let next = scanner.peek(); next && !/^\*(?!\*)/.test(next); next = scanner.peek()) {
    const line = scanner.line('data');
    if (line.startsWith('**')) {
      const [, region, set] = /^\*\* region (\d{1,9}) is (\S+)$/i.exec(line) ?? [];
      if (set) numbered.set(set.toUpperCase(), Number(region));
      continue;
    }
    const fields = fieldsOf(line);
    while (fields.at(-1) === '') fields.pop();
    if (fields.length > 0) yield fields;
  }
}

function readNodes(deck: Deck, options: Options): void {
  const { scanner, builder } = deck;
  const set = options.get('NSET');
  for (const [first, x, y, z] of dataRows(deck)) {
    const tag = scanner.integerIn(first, 'the number of a node');
    const coordinate = (text = ''): number => scanner.numberIn(text || '0', 'a coordinate');
    builder.addNode(tag, coordinate(x), coordinate(y), coordinate(z));
    if (set) deck.nodeSets.add(set, tag);
  }
}

function readElements(deck: Deck, options: Options): void {
  const { scanner, builder } = deck;
  const [element = '', set] = [options.get('TYPE')?.toUpperCase(), options.get('ELSET')];
  const type = cellTypeOf(element);
  if (!type) throw scanner.error(`Fieldline has no cell for the element type ${quote(element)}`);
  if (set) deck.ofElements.add(set.toUpperCase());
  const [width, order] = [nodesPerCell(type), abaqusOrder(type)];
  // A beam may name one more node, which orients its section.
  const most = /^(B|PIPE)3/.test(element) ? width + 1 : width;
  let numbers: number[] = [];
  const misfit = (): Error =>
    scanner.error(
      `element ${numbers[0]} has ${numbers.length - 1} nodes, and a ${element} needs ${width}`,
    );
  for (const row of dataRows(deck)) {
    for (const field of row) numbers.push(scanner.integerIn(field, 'a whole number'));
    if (numbers.length <= width) continue;
    if (numbers.length > most + 1) throw misfit();
    builder.addCell(numbers[0], type, numbers.slice(1), 0, order);
    if (set) deck.cellSets.add(set, numbers[0]);
    numbers = [];
  }
  if (numbers.length > 0) throw misfit();
}

function readSet(deck: Deck, keyword: string, options: Options): void {
  const { scanner } = deck;
  const [sets, name] = [keyword === 'NSET' ? deck.nodeSets : deck.cellSets, options.get(keyword)];
  if (!name) throw scanner.error(`*${keyword} needs a name`);
  sets.open(name);
  for (const row of dataRows(deck)) {
    if (options.has('GENERATE')) {
      const [first, last, step] = [row[0], row[1], row[2] ?? '1'].map((text) =>
        scanner.integerIn(text, 'a number of the range'),
      );
      sets.add(name, first, last, step);
    } else for (const entry of row.filter(Boolean)) sets.addEntry(name, entry);
  }
}

/** A set that overlaps an earlier region stays a group. */
function regionsOf(deck: Deck): Pick<Mesh, 'cellRegion' | 'regionNames' | 'cellGroups'> {
  const groups: Map<string, Group> = deck.cellSets.groups(deck.builder);
  const cellRegion = new Int32Array(deck.builder.regions.length);
  const regionNames = new Map<number, string>();
  let highest = [...deck.numbered.values()].reduce((a, b) => Math.max(a, b), 0);
  for (const key of new Set([...deck.numbered.keys(), ...deck.withSection, ...deck.ofElements])) {
    const group = groups.get(key);
    if (!group || group.members.some((cell) => cellRegion[cell] !== 0)) continue;
    const region = deck.numbered.get(key) ?? ++highest;
    for (const cell of group.members) cellRegion[cell] = region;
    if (key !== `REGION_${region}`) regionNames.set(region, group.name);
    groups.delete(key);
  }
  return { cellRegion, regionNames, cellGroups: [...groups.values()] };
}
