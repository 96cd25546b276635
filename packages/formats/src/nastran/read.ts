// The mesh in NASTRAN bulk data: docs/formats/nastran.md.
import { nodesPerCell, type Mesh } from '@fieldline/mesh';
import { counted, type Warn } from '@fieldline/script';
import { headOf, type ByteSource } from '../bytes.ts';
import { MeshBuilder } from '../meshes/builder.ts';
import { listed } from '../meshes/fit.ts';
import { uprightsFirst } from '../meshes/rows.ts';
import { Scanner } from '../meshes/scanner.ts';
import { integerOf, readCards, type Card } from './cards.ts';
import { BARE_CARDS, ELEMENT_CARDS } from './elements.ts';
import { Frames } from './frames.ts';

export const BEGIN_BULK = /^[ \t]*BEGIN[ \t]+BULK/im;

const ORDERS = new Map(
  [...ELEMENT_CARDS.values()].flat().map((type) => [type, uprightsFirst(type)]),
);

export function readNastran(file: ByteSource, warn: Warn): Mesh {
  const scanner = new Scanner(file);
  const isWholeDeck = BEGIN_BULK.test(headOf(file));
  if (isWholeDeck) while (!BEGIN_BULK.test(scanner.line('BEGIN BULK')));
  const [builder, frames] = [new MeshBuilder(scanner), new Frames(scanner)];
  const regionNames = new Map<number, string>();
  const onComment = (text: string): void => {
    const [, region, name] = /^\$ region (\d{1,9}) is (.+)/i.exec(text) ?? [];
    if (name) regionNames.set(Number(region), name);
  };
  const skipped = new Set<string>();
  let partial = 0;
  for (const card of readCards(scanner, isWholeDeck, onComment)) {
    const { name } = card;
    if (name.startsWith('=') || name === 'BEGIN')
      throw scanner.error(
        'replicated entries and superelements cannot be read',
        'Export plain bulk data.',
      );
    if (name === 'INCLUDE') warn('the included file is not read', scanner.place());
    else if (ELEMENT_CARDS.has(name) || BARE_CARDS.has(name))
      partial += addElement(card, scanner, builder);
    else if (!frames.read(card)) skipped.add(name);
  }
  for (const [tag, point] of frames.grids) builder.addNode(tag, ...frames.position(point));
  const place = { file: file.name };
  if (skipped.size > 0) warn(`these entries are left out: ${listed(skipped)}`, place);
  if (partial > 0)
    warn(
      `the mid-side nodes are left out of ${counted(partial, 'element')} with only some of them`,
      place,
    );
  if (!isWholeDeck && scanner.isExhausted()) scanner.warnOfOpenEnd(warn);
  return builder.finish({ regionNames });
}

/** Gives 1 if some of the element's nodes are left out. */
function addElement({ name, fields }: Card, scanner: Scanner, builder: MeshBuilder): number {
  const tag = scanner.integerIn(fields[0], 'the number of an element');
  const types = ELEMENT_CARDS.get(name);
  if (!types) {
    const ends = (BARE_CARDS.get(name) ?? [])
      .map((at) => integerOf(scanner, fields[at]))
      .filter(Boolean);
    if (ends.length === 0) throw scanner.error(`this ${name} has no node`);
    builder.addCell(tag, ends.length === 2 ? 'line' : 'vertex', ends, 0);
    return 0;
  }
  const nodes: number[] = [];
  const most = nodesPerCell(types[types.length - 1]);
  for (let n = 0; n < most; n++) nodes.push(integerOf(scanner, fields[2 + n]));
  const given = nodes.includes(0) ? nodes.indexOf(0) : most;
  const type = types.findLast((each) => nodesPerCell(each) <= given);
  if (!type)
    throw scanner.error(
      `this ${name} has ${counted(given, 'node')}, and needs ${nodesPerCell(types[0])}`,
    );
  builder.addCell(tag, type, nodes, integerOf(scanner, fields[1]), ORDERS.get(type));
  return Number(nodes.slice(nodesPerCell(type)).some(Boolean));
}
