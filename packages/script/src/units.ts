import type { Argument } from './arguments.ts';
import { InputError, quote } from './diagnostics.ts';
import { parseNumber } from './numbers.ts';
import { suggest } from './suggest.ts';

interface LengthUnit {
  readonly symbol: string;
  readonly perMetre: number;
  /** The first name is the usual one. */
  readonly names: readonly string[];
}

const LENGTH_UNITS: readonly LengthUnit[] = [
  { symbol: 'Å', perMetre: 1e10, names: ['angstrom'] },
  { symbol: 'nm', perMetre: 1e9, names: ['nanometer', 'nanometre', 'nm'] },
  { symbol: 'µm', perMetre: 1e6, names: ['micrometer', 'micrometre', 'micron', 'um'] },
  { symbol: 'mil', perMetre: 1e3 / 0.0254, names: ['mil'] },
  { symbol: 'mm', perMetre: 1e3, names: ['mm', 'millimeter', 'millimetre'] },
  { symbol: 'cm', perMetre: 100, names: ['cm', 'centimeter', 'centimetre'] },
  { symbol: 'in', perMetre: 1 / 0.0254, names: ['inch', 'inches', 'in'] },
  { symbol: 'ft', perMetre: 1 / 0.3048, names: ['foot', 'feet', 'ft'] },
  { symbol: 'yd', perMetre: 1 / 0.9144, names: ['yard'] },
  { symbol: 'm', perMetre: 1, names: ['meter', 'metre', 'm'] },
  { symbol: 'km', perMetre: 1e-3, names: ['kilometer', 'kilometre', 'km'] },
  { symbol: 'mi', perMetre: 1 / 1609.344, names: ['mile'] },
];

/** A unit of length by name, or as a number; either way its value is mesh units per metre. */
export const lengthUnit: Argument<number> = {
  syntax: 'unit',
  read(cursor) {
    const { text, place } = cursor.take('a unit of length');
    const number = parseNumber(text);
    if (number !== undefined) {
      if (number >= 1e-6 && number <= 1e12) return number;
      throw new InputError('the number of mesh units in a metre must be 1e-6 to 1e12', place);
    }
    const name = text.toLowerCase();
    const singular = name.length > 3 ? name.replace(/s$/, '') : name;
    const unit = LENGTH_UNITS.find(({ names }) => names.includes(name) || names.includes(singular));
    if (unit) return unit.perMetre;
    const usual = LENGTH_UNITS.map(({ names }) => names[0]);
    throw new InputError(`unknown unit ${quote(text)}.${suggest(text, usual)}`, place);
  },
};

/** The label of an axis drawn in mesh units. */
export function lengthSymbol(unitsPerMetre: number): string {
  const unit = LENGTH_UNITS.find(({ perMetre }) => Math.abs(unitsPerMetre / perMetre - 1) < 1e-4);
  return unit?.symbol ?? `${Number((1 / unitsPerMetre).toPrecision(4))} m`;
}
