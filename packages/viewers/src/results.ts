import {
  detectFormat,
  heatResult,
  KIND_NAMES,
  readHeatData,
  readMdf,
  type ByteSource,
} from '@fieldline/formats';
import {
  gridBounds,
  nodeCount,
  scale,
  type Bounds,
  type GridResult,
  type GridShape,
  type Quantity,
} from '@fieldline/mesh';
import { counted, InputError, lengthSymbol, quote, suggest, type Place } from '@fieldline/script';
import { requireMemory } from '@fieldline/toolkit';

const BYTES_PER_NODE = 64;

/** Reads any mesh or solution. Each has the quantity `region`, after its own. */
export function readResult(file: ByteSource): GridResult {
  const result = readOwn(file);
  const region: Quantity = {
    name: 'region',
    label: 'Region',
    unit: '',
    valueIn: (cell) => result.grid.cellRegion[cell],
  };
  return { ...result, quantities: [...result.quantities, region] };
}

function readOwn(file: ByteSource): GridResult {
  const place = { file: file.name };
  const admit = (shape: GridShape): void =>
    requireMemory(nodeCount(shape) * BYTES_PER_NODE, counted(nodeCount(shape), 'node'), place);
  const kind = detectFormat(file)?.kind;
  if (kind === 'heat-data') return heatResult(readHeatData(file, admit));
  if (kind === 'mdf') {
    const grid = readMdf(file, admit);
    return {
      grid,
      unitsPerMetre: undefined,
      time: undefined,
      quantities: [],
      isSolved: () => true,
    };
  }
  const found = kind ? `this is ${KIND_NAMES[kind]}` : 'this is no format that Fieldline reads';
  throw new InputError(`${found}; expected a data file or a .MDF mesh`, place);
}

export function findQuantity<Named extends { readonly name: string }>(
  quantities: readonly Named[],
  name: string | undefined,
  place?: Place,
): Named {
  if (name === undefined) return quantities[0];
  const found = quantities.find((quantity) => quantity.name.toLowerCase() === name.toLowerCase());
  if (found) return found;
  const names = quantities.map((quantity) => quantity.name);
  throw new InputError(`the file has no quantity ${quote(name)}.${suggest(name, names)}`, place);
}

/** The solution volume in mesh units. */
export function meshBounds({ grid, unitsPerMetre = 1 }: GridResult): Bounds {
  const { min, max } = gridBounds(grid);
  return { min: scale(min, unitsPerMetre), max: scale(max, unitsPerMetre) };
}

/** Empty for a bare mesh, which has no unit. */
export function meshUnit({ unitsPerMetre }: GridResult): string {
  return unitsPerMetre === undefined ? '' : lengthSymbol(unitsPerMetre);
}
