import { pickRows, pointAt, type Field, type Mesh } from '@fieldline/mesh';
import { quote, type Warn } from '@fieldline/script';
import { int32s, type Chunks } from '../bytes.ts';
import { ALL_CELL_TYPES, ALL_FEATURES, fitFields, listed, namer } from '../meshes/fit.ts';
import type { MeshFormat } from '../meshes/format.ts';
import { cellArrays, nodeArrays } from '../meshes/label-arrays.ts';
import { nodeNumbers } from '../meshes/rows.ts';
import { ELEMENT_OF_TYPE } from './elements.ts';
import { layoutOf, type Layout } from './entities.ts';
import { mshRows, mshSection } from './output.ts';

const TITLE = 'MSH';
const MAX_NAME = 127;

type Version = '2.2' | '4.1';

function* writeMsh(mesh: Mesh, warn: Warn, version: Version, isBinary: boolean): Chunks {
  // Version 2.2 would repeat an element for each of its groups, so there they are masks.
  const groups = version === '4.1' ? mesh.cellGroups : [];
  for (const { name, members } of groups) {
    if (members.some((cell) => mesh.cellRegion[cell] === 0))
      warn(
        `${TITLE} does not tell groups from regions: ${quote(name)} becomes the region of its cells that have none`,
      );
  }
  const layout = layoutOf(mesh, groups);
  yield* mshSection(
    isBinary,
    'MeshFormat',
    [`${version} ${Number(isBinary)} 8\n`],
    isBinary ? [int32s(1)] : [],
  );
  yield* writeNames(layout, warn);
  yield* (version === '4.1' ? writeMesh4 : writeMesh2)(mesh, layout, isBinary);
  const order = layout.runs.flatMap(({ block, cells }) => cells.map((cell) => block.first + cell));
  const ofNodes = nodeArrays(mesh);
  const ofCells = (version === '4.1' ? mesh.cellFields : cellArrays(mesh)).map((field) => ({
    ...field,
    values: pickRows(field.values, field.components, order),
  }));
  if (mesh.time !== undefined && ofNodes.length + ofCells.length === 0)
    warn(`${TITLE} cannot hold a time without a field: left out`);
  yield* writeData('NodeData', ofNodes, mesh.time ?? 0, isBinary, warn);
  yield* writeData('ElementData', ofCells, mesh.time ?? 0, isBinary, warn);
}

function mshNamer(warn: Warn): (name: string) => string {
  return namer(TITLE, (name) => name.replaceAll('"', "'").replaceAll('\\', '/'), warn, {
    limit: MAX_NAME,
  });
}

function writeNames({ entities, names }: Layout, warn: Warn): Chunks {
  const spell = mshNamer(warn);
  const unused: string[] = [];
  const rows = [...names].flatMap(([tag, name]) => {
    const holders = entities.filter(({ physicals }) => physicals.includes(tag));
    if (holders.length === 0) unused.push(name);
    const spelling = spell(name);
    const dimensions = new Set(holders.map(({ dimension }) => dimension));
    return [...dimensions].map((dimension) => `${dimension} ${tag} "${spelling}"\n`);
  });
  if (unused.length > 0)
    warn(`${TITLE} cannot hold names that no cell has (${listed(unused)}): left out`);
  return rows.length > 0 ? mshSection(false, 'PhysicalNames', [`${rows.length}\n`], rows) : [];
}

function* writeMesh2({ points, cellRegion }: Mesh, { runs }: Layout, isBinary: boolean): Chunks {
  const count = points.length / 3;
  const nodes = mshRows(isBinary, 'iddd', count, (node) => [node + 1, ...pointAt(points, node)]);
  yield* mshSection(isBinary, 'Nodes', [`${count}\n`], nodes);
  let tag = 0;
  const blocks = runs.flatMap(({ entity, block, cells }) => {
    const { code, width, order } = ELEMENT_OF_TYPE[block.type];
    const labels = [...(isBinary ? [] : [code, 2]), entity.physicals[0] ?? 0, entity.tag];
    const row = (at: number): number[] => [
      ++tag,
      ...labels,
      ...nodeNumbers(block, cells[at], order),
    ];
    const heading = isBinary ? [int32s(code, cells.length, 2)] : [];
    return [heading, mshRows(isBinary, 'i'.repeat(3 + width), cells.length, row)];
  });
  yield* mshSection(isBinary, 'Elements', [`${cellRegion.length}\n`], chained(blocks));
}

function* writeMesh4({ points, cellRegion }: Mesh, layout: Layout, isBinary: boolean): Chunks {
  const row = (letters: string, ...values: number[]): Chunks =>
    mshRows(isBinary, letters, 1, () => values);
  const { runs } = layout;
  const entities = runs.length > 0 ? layout.entities : [{ dimension: 3, tag: 1, physicals: [] }];
  const box = [Infinity, Infinity, Infinity, -Infinity, -Infinity, -Infinity];
  points.forEach((value, at) => {
    box[at % 3] = Math.min(box[at % 3], value);
    box[3 + (at % 3)] = Math.max(box[3 + (at % 3)], value);
  });
  const firstNodes = new Map(
    runs.map(({ entity, block, cells }) => [entity, block.nodes[cells[0]]]),
  );
  const counts = [0, 1, 2, 3].map(
    (wanted) => entities.filter(({ dimension }) => dimension === wanted).length,
  );
  const described = entities.map((entity) => {
    const { dimension, tag, physicals } = entity;
    const [letters, list] = [`s${'i'.repeat(physicals.length)}`, [physicals.length, ...physicals]];
    return dimension === 0
      ? row(`iddd${letters}`, tag, ...pointAt(points, firstNodes.get(entity) ?? 0), ...list)
      : row(`idddddd${letters}s`, tag, ...box, ...list, 0);
  });
  yield* mshSection(isBinary, 'Entities', row('ssss', ...counts), chained(described));
  const [nodes, cells, owner] = [
    points.length / 3,
    cellRegion.length,
    entities[entities.length - 1],
  ];
  yield* mshSection(
    isBinary,
    'Nodes',
    row('ssss', 1, nodes, 1, nodes),
    row('iiis', owner.dimension, owner.tag, 0, nodes),
    mshRows(isBinary, 's', nodes, (node) => [node + 1]),
    mshRows(isBinary, 'ddd', nodes, (node) => pointAt(points, node)),
  );
  let tag = 0;
  const blocks = runs.flatMap(({ entity, block, cells: members }) => {
    const { code, width, order } = ELEMENT_OF_TYPE[block.type];
    return [
      row('iiis', entity.dimension, entity.tag, code, members.length),
      mshRows(isBinary, 's'.repeat(1 + width), members.length, (at) => [
        ++tag,
        ...nodeNumbers(block, members[at], order),
      ]),
    ];
  });
  yield* mshSection(
    isBinary,
    'Elements',
    row('ssss', runs.length, cells, Math.min(1, cells), cells),
    chained(blocks),
  );
}

function* chained(parts: readonly Chunks[]): Chunks {
  for (const part of parts) yield* part;
}

function* writeData(
  section: string,
  fields: readonly Field[],
  time: number,
  isBinary: boolean,
  warn: Warn,
): Chunks {
  const spell = mshNamer(warn);
  for (const { name, components, values } of fitFields(fields, [1, 3, 9], TITLE, warn)) {
    const count = values.length / components;
    const rows = mshRows(isBinary, `i${'d'.repeat(components)}`, count, (at) => [
      at + 1,
      ...values.subarray(components * at, components * (at + 1)),
    ]);
    const tags = `1\n"${spell(name)}"\n1\n${time}\n3\n0\n${components}\n${count}\n`;
    yield* mshSection(isBinary, section, [tags], rows);
  }
}

function mshFormat(name: string, version: Version): MeshFormat {
  return {
    name,
    title: `${TITLE} ${version}`,
    extensions: ['.msh'],
    encodings: ['ascii', 'binary'],
    holds: ALL_FEATURES,
    cellTypes: ALL_CELL_TYPES,
    write: (mesh, warn, encoding) => writeMsh(mesh, warn, version, encoding === 'binary'),
  };
}

export const MSH_4 = mshFormat('msh', '4.1');
export const MSH_2 = mshFormat('msh2', '2.2');
