import { MAX_REGION } from '@fieldline/mesh';
import {
  commandsOn,
  InputError,
  integer,
  real,
  type Argument,
  type Command,
  type Place,
} from '@fieldline/script';
import type { HeatScript, Material } from '../model.ts';

const command = commandsOn<HeatScript>();
const MATERIAL = integer('material', { min: 1, max: MAX_REGION });
const CELSIUS = real('temperature', { min: -273.15, max: 1e12 });

/** The range keeps every product of properties and lengths well inside single precision. */
function property(name: string): Argument<number> {
  return real(name, { above: 0, min: 1e-9, max: 1e12 });
}

/** The published language also has tables and formulas here. They get their own message. */
function constant(value: Argument<number>): Argument<number> {
  return {
    syntax: value.syntax,
    read(cursor) {
      const token = cursor.peek();
      if (!token || !/^(table$|>)/i.test(token.text)) return value.read(cursor);
      const reason =
        'tables and formulas are not supported: heatwave solves conduction with constant properties';
      throw new InputError(reason, token.place);
    },
  };
}

function materialOf(script: HeatScript, number: number, place: Place): Material {
  const material = script.materials.get(number) ?? { number, place };
  script.materials.set(number, material);
  return material;
}

function setting(
  name: string,
  key: Exclude<keyof Material, 'number' | 'place' | 'isVoid'>,
  value: Argument<number>,
  summary: string,
): Command<HeatScript> {
  return command({
    name,
    args: [MATERIAL, constant(value)],
    summary,
    repeats: 'each',
    apply: (script, [number, given], { place }) => (materialOf(script, number, place)[key] = given),
  });
}

export const MATERIAL_COMMANDS: readonly Command<HeatScript>[] = [
  setting('Cond', 'conductivity', property('conductivity'), 'Thermal conductivity, W/m·K.'),
  setting('Dens', 'density', property('density'), 'Density, kg/m³. Needed in dynamic runs.'),
  setting(
    'Cp',
    'specificHeat',
    property('specificHeat'),
    'Specific heat, J/kg·K. Needed in dynamic runs.',
  ),
  setting('Source', 'source', real('powerDensity'), 'A uniform source, W/m³; negative for a sink.'),
  setting(
    'Fixed',
    'fixed',
    CELSIUS,
    "Holds the nodes of the material's regions at a temperature, °C.",
  ),
  setting('Init', 'initial', CELSIUS, 'The temperature at time 0, °C. Default: 0.'),
  command({
    name: 'Void',
    args: [MATERIAL],
    summary: 'Leaves the elements out: a perfect insulator.',
    repeats: 'each',
    apply: (script, [number], { place }) => (materialOf(script, number, place).isVoid = true),
  }),
  command({
    name: 'Region',
    args: [integer('region', { min: 1, max: MAX_REGION }), MATERIAL],
    summary: 'Gives a region a material. Default: material n for region n.',
    repeats: 'each',
    apply: (script, [region, material], { place }) =>
      script.assignments.set(region, { material, place }),
  }),
];
