// The text files of the General Mesh Viewer: docs/formats/gmv.md.
import { blockRanges, type Field, type Mesh } from '@fieldline/mesh';
import type { Warn } from '@fieldline/script';
import type { Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';
import { AVS_CELLS } from '../meshes/avs.ts';
import { ALL_FEATURES, fittedFormat, namer } from '../meshes/fit.ts';
import { cellArrays, nodeArrays, scalarField } from '../meshes/label-arrays.ts';
import { nodeNumbers, wrapped } from '../meshes/rows.ts';

/** The node orders are those of AVS. */
export const GMV_CELLS = AVS_CELLS.filter(({ type }) => type !== 'vertex').map((kind) => ({
  ...kind,
  word: kind.type === 'pyramid' ? 'pyramid' : kind.word,
}));

/** The variables that hold the regions of nodes and of cells, by LaGriT's names. */
export const [NODE_REGIONS, CELL_REGIONS] = ['imt1', 'itetclr'];

const PER_LINE = 10;

/** Every material needs a name. */
export function standInName(region: number): string {
  return `region_${region}`;
}

function speller(warn: Warn): (name: string) => string {
  const clean = (name: string): string =>
    name.replace(/[^!-~]/g, '_').replace(/^end(?=vars|vect)/i, '_$&');
  return namer('GMV', clean, warn, { limit: 32 });
}

function* writeGmv(mesh: Mesh, warn: Warn): Chunks {
  yield `gmvinput ascii\nnodes ${mesh.points.length / 3}\n`;
  yield* byComponent(mesh.points, 3);
  yield `cells ${mesh.cellRegion.length}\n`;
  for (const block of blockRanges(mesh.blocks)) {
    const [{ word, order }] = GMV_CELLS.filter(({ type }) => type === block.type);
    yield* textRows(
      block.count,
      (at) => `${word} ${block.width} ${nodeNumbers(block, at, order).join(' ')}`,
    );
  }
  const hasCells = mesh.cellRegion.length > 0;
  if (hasCells) yield* materials(mesh, warn);
  const ofCells = hasCells ? [scalarField(CELL_REGIONS, mesh.cellRegion), ...cellArrays(mesh)] : [];
  yield* data([ofCells, nodeArrays(mesh, NODE_REGIONS)], warn);
  if (mesh.time !== undefined) yield `probtime ${mesh.time}\n`;
  yield 'endgmv\n';
}

/** They are counted from 1 without gaps, so the regions' own numbers go in a variable. */
function* materials({ cellRegion, regionNames }: Mesh, warn: Warn): Chunks {
  const regions = [...new Set(cellRegion)].sort((a, b) => a - b);
  const numbers = new Map(regions.map((region, at) => [region, at + 1]));
  const spell = speller(warn);
  yield `material ${regions.length} 0\n`;
  for (const region of regions) yield `${spell(regionNames.get(region) ?? standInName(region))}\n`;
  yield* wrapped(
    cellRegion.map((region) => numbers.get(region) ?? 0),
    PER_LINE,
  );
}

/** The fields of the cells, which are of type 0, and of the nodes. */
function* data(byType: readonly (readonly Field[])[], warn: Warn): Chunks {
  const all = byType.flatMap((fields, type) => {
    const spell = speller(warn);
    return fields.map((field) => ({ ...field, name: spell(field.name), type }));
  });
  const scalars = all.filter(({ components }) => components === 1);
  const vectors = all.filter(({ components }) => components > 1);
  if (scalars.length > 0) yield 'variable\n';
  for (const { name, type, values } of scalars) {
    yield `${name} ${type}\n`;
    yield* wrapped(values, PER_LINE);
  }
  if (scalars.length > 0) yield 'endvars\n';
  if (vectors.length > 0) yield 'vectors\n';
  for (const { name, type, components, values } of vectors) {
    yield `${name} ${type} ${components} 0\n`;
    yield* byComponent(values, components);
  }
  if (vectors.length > 0) yield 'endvect\n';
}

function* byComponent(values: Field['values'], components: number): Chunks {
  for (let component = 0; component < components; component++)
    yield* wrapped(
      values.filter((_, at) => at % components === component),
      PER_LINE,
    );
}

export const GMV = fittedFormat({
  name: 'gmv',
  title: 'GMV',
  extensions: ['.gmv'],
  encodings: ['ascii'],
  holds: ALL_FEATURES,
  cellTypes: GMV_CELLS.map(({ type }) => type),
  write: writeGmv,
});
