// Cuts a mesh down to what a format can hold, and says what goes.
import {
  blockRanges,
  CELL_TYPES,
  cellDataOf,
  indicesWhere,
  nodesPerCell,
  type CellBlock,
  type CellType,
  type Mesh,
} from '@fieldline/mesh';
import { brief, counted, InputError, quote, type Warn } from '@fieldline/script';
import type { Feature, MeshFormat } from './format.ts';

export const ALL_CELL_TYPES = Object.keys(CELL_TYPES) as readonly CellType[];

/** The first few of some names, in quotes. */
export function listed(names: Iterable<string>): string {
  const all = [...names];
  const shown = all.slice(0, 6).map((name) => quote(name));
  return shown.join(', ') + (all.length > 6 ? ` and ${all.length - 6} more` : '');
}

function named(what: string, things: readonly { name: string }[]): string | false {
  return things.length > 0 && `${what} (${listed(things.map(({ name }) => name))})`;
}

/** For each feature, the words for it if the mesh has it. */
const FEATURES: Readonly<Record<Feature, (mesh: Mesh) => string | false>> = {
  regions: ({ cellRegion }) => cellRegion.some((region) => region !== 0) && 'the regions of cells',
  regionNames: ({ regionNames }) =>
    regionNames.size > 0 && `the names of regions (${listed(regionNames.values())})`,
  nodeRegions: ({ nodeRegion }) => nodeRegion !== undefined && 'the regions of nodes',
  nodeGroups: (mesh) => named('node groups', mesh.nodeGroups),
  cellGroups: (mesh) => named('cell groups', mesh.cellGroups),
  nodeFields: (mesh) => named('node fields', mesh.nodeFields),
  cellFields: (mesh) => named('cell fields', mesh.cellFields),
  time: ({ time }) => time !== undefined && `the time (${brief(time)} s)`,
};

export const ALL_FEATURES = Object.keys(FEATURES) as readonly Feature[];

type Capacity = Pick<MeshFormat, 'title' | 'holds' | 'cellTypes'>;

/** A format whose `write` is given only cells that it holds, once the losses are told. */
export function fittedFormat(format: MeshFormat): MeshFormat {
  return {
    ...format,
    write: (mesh, warn, encoding = format.encodings[0]) =>
      format.write(fitMesh(mesh, format, warn), warn, encoding),
  };
}

export function fitMesh(mesh: Mesh, format: Capacity, warn: Warn): Mesh {
  for (const feature of ALL_FEATURES) {
    const lost = !format.holds.includes(feature) && FEATURES[feature](mesh);
    if (lost) warn(`${format.title} cannot hold ${lost}: left out`);
  }
  return fitCells(mesh, format, warn);
}

export function fitCells(mesh: Mesh, { title, cellTypes }: Capacity, warn: Warn): Mesh {
  const blocks: CellBlock[] = [];
  const isKept = new Uint8Array(mesh.cellRegion.length);
  for (const { type, nodes, first, count, width } of blockRanges(mesh.blocks)) {
    if (count === 0) continue;
    const nearest = ALL_CELL_TYPES.findLast(
      (other) =>
        cellTypes.includes(other) &&
        CELL_TYPES[other][0] === CELL_TYPES[type][0] &&
        nodesPerCell(other) <= width,
    );
    const loss = `${title} cannot hold ${counted(count, `${type} cell`)}`;
    if (nearest !== type)
      warn(nearest ? `${loss}: written as ${nearest}, with fewer nodes` : `${loss}: left out`);
    if (!nearest) continue;
    const kept = nodesPerCell(nearest);
    isKept.fill(1, first, first + count);
    blocks.push({
      type: nearest,
      nodes: kept === width ? nodes : nodes.filter((_, at) => at % width < kept),
    });
  }
  if (!isKept.includes(0)) return { ...mesh, blocks };
  if (blocks.length === 0) throw new InputError(`${title} can hold none of the cells of this mesh`);
  const cells = indicesWhere(isKept.length, (cell) => isKept[cell] === 1);
  return { ...mesh, ...cellDataOf(mesh, cells), blocks };
}

/** Gives each name a spelling that `clean` allows and no earlier one has, and says if it differs. */
export function namer(
  title: string,
  clean: (name: string) => string,
  warn: Warn,
  limit = Infinity,
): (name: string) => string {
  const taken = new Set<string>();
  return (name) => {
    const stem = clean(name.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').trim()) || 'unnamed';
    let spelling = stem.slice(0, limit);
    for (let n = 2; taken.has(spelling.toLowerCase()); n++)
      spelling = `${stem.slice(0, limit - `_${n}`.length)}_${n}`;
    taken.add(spelling.toLowerCase());
    if (spelling !== name)
      warn(`${title} cannot hold the name ${quote(name)}: written as ${quote(spelling)}`);
    return spelling;
  };
}
