// Cuts a mesh down to what a format can hold, and says what goes.
import {
  blockRanges,
  CELL_TYPES,
  cellDataOf,
  indicesWhere,
  meshDimension,
  nodesPerCell,
  shapeOf,
  type CellBlock,
  type CellType,
  type Field,
  type Mesh,
} from '@fieldline/mesh';
import { brief, counted, InputError, quote, type Warn } from '@fieldline/script';
import type { Feature, FormatTraits, MeshFormat } from './format.ts';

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

/** A format whose `write` is given only cells that it holds, once the losses are told. */
export function fittedFormat(format: MeshFormat): MeshFormat {
  return {
    ...format,
    write: (mesh, warn, encoding = format.encodings[0]) =>
      format.write(fitMesh(mesh, format, warn), warn, encoding),
  };
}

export function fitMesh(mesh: Mesh, format: FormatTraits, warn: Warn): Mesh {
  for (const feature of ALL_FEATURES) {
    const lost = !format.holds.includes(feature) && FEATURES[feature](mesh);
    if (lost) warn(`${format.title} cannot hold ${lost}: left out`);
  }
  return fitCells(mesh, format, warn);
}

function fitCells(
  mesh: Mesh,
  { title, cellTypes }: Pick<FormatTraits, 'title' | 'cellTypes'>,
  warn: Warn,
): Mesh {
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
  { limit = Infinity, ignoresCase = false } = {},
): (name: string) => string {
  const taken = new Set<string>();
  const key = (name: string): string => (ignoresCase ? name.toLowerCase() : name);
  return (name) => {
    const stem = clean(name.replace(/[\p{Cc}\u2028\u2029]/gu, ' ').trim()) || 'unnamed';
    let spelling = stem.slice(0, limit);
    for (let n = 2; taken.has(key(spelling)); n++)
      spelling = `${stem.slice(0, limit - `_${n}`.length)}_${n}`;
    taken.add(key(spelling));
    if (spelling !== name)
      warn(`${title} cannot hold the name ${quote(name)}: written as ${quote(spelling)}`);
    return spelling;
  };
}

/** For a format that holds one dimension of cell: the highest. */
export function highestCells(mesh: Mesh, title: string, warn: Warn): Mesh {
  const dimension = meshDimension(mesh);
  const cellTypes = ALL_CELL_TYPES.filter((type) => shapeOf(type).dimension === dimension);
  return fitCells(
    mesh,
    { title: `beside cells of dimension ${dimension}, ${title}`, cellTypes },
    warn,
  );
}

/** Splits into scalars each field whose number of components is not among `widths`. */
export function fitFields(
  fields: readonly Field[],
  widths: readonly number[],
  title: string,
  warn: Warn,
): Field[] {
  return fields.flatMap((field) => {
    const { name, components, values } = field;
    if (widths.includes(components)) return [field];
    warn(
      `${title} cannot hold the ${components} components of ${quote(name)} in one field: written as scalars`,
    );
    return Array.from({ length: components }, (_, component) => ({
      name: `${name}_${component + 1}`,
      components: 1,
      values: values.filter((_value, at) => at % components === component),
    }));
  });
}

/** Says so if a format's short numbers move a node by over a millionth of the size of the mesh. */
export function warnOfRounding(
  { points }: Mesh,
  rounded: (value: number) => number,
  title: string,
  warn: Warn,
): void {
  let [size, shift] = [0, 0];
  for (let at = 0; at < points.length; at++) {
    size = Math.max(size, Math.abs(points[at] - points[at % 3]));
    shift = Math.max(shift, Math.abs(rounded(points[at]) - points[at]));
  }
  if (shift > 1e-6 * size)
    warn(
      `${title} cannot hold all the digits of the coordinates: nodes move by up to ${brief(shift, 2)}`,
    );
}
