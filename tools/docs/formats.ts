// The tables of docs/convert.md that say what each format is called and what it holds.
import { ALL_CELL_TYPES } from '../../packages/formats/src/meshes/fit.ts';
import type { Feature } from '../../packages/formats/src/meshes.ts';
import { FORMATS } from '../../packages/meshconvert/src/target.ts';
import { table } from './tables.ts';

const FEATURES: Readonly<Record<Feature, string>> = {
  regions: 'Regions',
  regionNames: 'Their names',
  nodeRegions: 'Node regions',
  nodeGroups: 'Node groups',
  cellGroups: 'Cell groups',
  nodeFields: 'Node fields',
  cellFields: 'Cell fields',
  time: 'Time',
};

const code = (words: readonly string[]): string => words.map((word) => `\`${word}\``).join(', ');

function cellsText(held: readonly string[]): string {
  const lacking = ALL_CELL_TYPES.filter((type) => !held.includes(type));
  if (lacking.length === 0) return 'all';
  return lacking.length < held.length ? `all but ${lacking.join(', ')}` : held.join(', ');
}

export const FORMAT_TABLES = {
  'convert-formats': table(
    ['`--to`', 'Format', 'Extensions', 'Encodings', 'Cells'],
    FORMATS.map(({ name, title, extensions, encodings, cellTypes }) => [
      code([name]),
      title,
      code(extensions),
      encodings.join(', '),
      cellsText(cellTypes),
    ]),
  ),
  'convert-features': table(
    ['`--to`', ...Object.values(FEATURES)],
    FORMATS.map(({ name, holds }) => [
      code([name]),
      ...Object.keys(FEATURES).map((feature) => (holds.includes(feature as Feature) ? 'yes' : '')),
    ]),
  ),
};
