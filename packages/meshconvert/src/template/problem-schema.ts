// The keys of a problem file: docs/formats/problem.md.
import { listSchema, mapSchema, selectionSchema, vectorSchema } from '@fieldline/fem/vocabulary';
import type { Schema } from '@fieldline/script/yaml';
import { GEOMETRIES } from './definitions.ts';

const SCALAR = ['string', 'number', 'boolean'];

function fieldsSchema(description: string): Schema {
  const row: Schema = { type: [...SCALAR, 'array'], items: { type: SCALAR } };
  return {
    description,
    type: 'object',
    additionalProperties: { type: [...SCALAR, 'array'], items: row },
  };
}

const ON = selectionSchema('Where it lies.');

const VALUES = fieldsSchema('Its fields, by name. A list is a table.');

const CONDITION = mapSchema(
  'A condition on part of the mesh.',
  {
    name: { description: 'As in `*Set Cond`.', type: 'string' },
    on: ON,
    over: {
      description: 'What it lies on, in place of the CONDTYPE of the .cnd file.',
      enum: GEOMETRIES,
    },
    values: VALUES,
  },
  ['name', 'on'],
);

const MATERIAL_SCHEMA = mapSchema(
  'A material.',
  {
    on: ON,
    base: {
      description: 'The material of the .mat file that it starts from. Default: that of its name.',
      type: 'string',
    },
    values: VALUES,
  },
  ['on'],
);

const AXES = mapSchema(
  'Local axes.',
  { x: vectorSchema('Towards x.', 3, 3), z: vectorSchema('Along z.', 3, 3) },
  ['x', 'z'],
);

export const PROBLEM_SCHEMA: Schema = mapSchema(
  'What a template of convert is filled in with.',
  {
    version: { description: 'The version of this format; write "version: 1".', enum: [1] },
    params: { description: 'Defaults for `${name}`.', type: 'object' },
    mesh: { description: 'The mesh, unless it is given on the command line.', type: 'string' },
    template: {
      description: 'The .bas file, or several for as many outputs.',
      type: ['string', 'array'],
      items: { type: 'string' },
      minItems: 1,
    },
    elements: selectionSchema(
      'The cells that are elements. Default: all of the highest dimension.',
    ),
    data: fieldsSchema('The problem data, by name.'),
    materials: {
      description: 'The materials, by name. A later one replaces an earlier.',
      type: 'object',
      additionalProperties: MATERIAL_SCHEMA,
    },
    conditions: listSchema('Those of every interval.', CONDITION, 0),
    intervals: listSchema(
      'Load cases, each with its own `data` and further `conditions`. Default: one.',
      mapSchema('An interval.', {
        data: fieldsSchema('Its data.'),
        conditions: listSchema('Its own.', CONDITION, 0),
      }),
    ),
    axes: {
      description: 'Local axes by name, each with a vector along `z` and one towards `x`.',
      type: 'object',
      additionalProperties: AXES,
    },
  },
  ['version', 'template'],
);
