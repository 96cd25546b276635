import type { Schema } from '@fieldline/script/yaml';
import { COLOUR_MAPS } from './colours.ts';

const text = (description: string): Schema => ({ description, type: 'string' });
const number = (description: string): Schema => ({ description, type: 'number' });
const toggle = (description: string): Schema => ({ description, type: 'boolean' });

function list(description: string, items: Schema, minItems: number, maxItems: number): Schema {
  return { description, type: 'array', items, minItems, maxItems };
}

function interval(description: string): Schema {
  return list(description, { type: 'number' }, 2, 2);
}

function map(description: string, properties: Record<string, Schema>, required?: string[]): Schema {
  return {
    description,
    type: 'object',
    additionalProperties: false,
    ...(required && { required }),
    properties,
  };
}

const PLANE = {
  normal: { description: 'The axis normal to the plane. Default: z.', enum: ['x', 'y', 'z'] },
  at: number('Where on that axis, in mesh units. Default: midway.'),
  layer: {
    description: 'In place of `at`: a layer of nodes of a structured mesh, counted from 0.',
    type: 'integer',
    minimum: 0,
  },
};

const FIELD = {
  file: text('The solution or mesh.'),
  window: map(
    'The part to show: [from, to] along any of x, y and z, in mesh units.',
    Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, interval('From, to.')])),
  ),
  mirror: map(
    'Adds mirrored copies: the plane of symmetry on any of x, y and z, in mesh units.',
    Object.fromEntries(['x', 'y', 'z'].map((axis) => [axis, number('Where the plane is.')])),
  ),
  colours: { description: 'The colour map.', enum: Object.keys(COLOUR_MAPS) },
  elements: toggle('Whether to draw the edges of elements.'),
  deform: {
    description: 'Moves the mesh by its displacement times this factor; true picks one that shows.',
    type: ['boolean', 'number'],
  },
  vector: text('The vector that arrows and field lines follow. Default: the first.'),
  arrows: toggle('Whether to draw arrows.'),
  fieldLines: {
    description: 'The points that field lines pass through, or a number of them to spread evenly.',
    type: ['integer', 'array'],
    minimum: 1,
    maximum: 500,
    maxItems: 500,
    items: list('x, y and z, in mesh units.', { type: 'number' }, 2, 3),
  },
};

const SLICE = {
  ...FIELD,
  ...PLANE,
  style: {
    description:
      'Filled contours (the default), contour lines, the same with their values, one colour for each element, or the nodes by region.',
    enum: ['filled', 'lines', 'numbered', 'cells', 'nodes'],
  },
  contours: text(
    'A quantity whose contour lines are drawn on top, or `none`. Default: the flux lines of a magnetic result.',
  ),
  levels: {
    description:
      'The values of the contour lines, or how many there are; numbered lines take round values. Default: 20.',
    type: ['integer', 'array'],
    minimum: 1,
    maximum: 200,
    maxItems: 200,
    items: { type: 'number' },
  },
  grid: toggle('Whether to draw grid lines.'),
};

const CAMERA = {
  azimuth: number('Degrees round z, from x towards y. Default: -60.'),
  elevation: number('Degrees above the x-y plane. Default: 25.'),
  roll: number('Degrees about the line of sight.'),
  zoom: { ...number('1 shows everything.'), minimum: 0.01, maximum: 10_000 },
  centre: list('The point in the middle of the picture.', { type: 'number' }, 3, 3),
  perspective: toggle('Whether far things look smaller.'),
};

const SURFACE = {
  ...FIELD,
  regions: list(
    'The regions whose surfaces are drawn. Default: all, unless there are planes or isosurfaces.',
    { type: ['string', 'integer'] },
    0,
    1000,
  ),
  planes: list(
    'Planes to draw, each with `normal`, and `at` or `layer`.',
    map('A plane.', PLANE),
    0,
    20,
  ),
  isosurfaces: map(
    'Surfaces on which a `quantity` (by default the one drawn) has the given `values`.',
    {
      quantity: text('The quantity that is constant on them.'),
      values: list('Its values.', { type: 'number' }, 1, 20),
    },
    ['values'],
  ),
  raised: toggle('Whether a plane or a flat mesh is raised by the quantity, like a landscape.'),
  camera: map('Where it is seen from.', CAMERA),
};

const CURVE = {
  file: text('A CSV file, or a table of bare numbers, whose headings are `column1`, `column2`...'),
  x: text('The heading of the horizontal column. Default: the first.'),
  y: text(
    'That of the vertical one. Default: `quantity`, or else the first after any coordinates.',
  ),
  label: { description: 'For the legend.', type: ['string', 'number'] },
  style: { description: 'Default: line.', enum: ['line', 'points'] },
};

export const VIEW_SCHEMA: Schema = {
  title: 'Fieldline view',
  ...map(
    'What plot draws.',
    {
      version: { description: 'The version of this format; write "version: 1".', const: 1 },
      params: { description: 'Defaults for ${name}.', type: 'object' },
      title: { description: 'Replaces the title made from the data.', type: ['string', 'number'] },
      size: list(
        'Width and height in pixels.',
        { type: 'integer', minimum: 300, maximum: 6000 },
        2,
        2,
      ),
      quantity: text('What to draw; by default the first in the file.'),
      configuration: text('A configuration file that defines the quantities.'),
      limits: interval('The ends of the colour bar, or of the vertical axis of a chart.'),
      scale: { description: 'Of the colour bar. Default: linear.', enum: ['linear', 'log'] },
      phase: number('For a solution at one frequency: the phase to show, in degrees.'),
      animate: {
        description: 'Writes a GIF through the numbered files of the run, or through one period.',
        enum: ['time', 'phase'],
      },
      span: interval('The ends of the horizontal axis of a chart.'),
      labels: list(
        'Those of the horizontal and the vertical axis of a chart.',
        { type: 'string' },
        2,
        2,
      ),
      symbols: toggle('Whether a chart marks its samples.'),
      smooth: {
        description: 'How many times traces are smoothed.',
        type: 'integer',
        minimum: 0,
        maximum: 1000,
      },
      spectrum: toggle('Whether traces are shown as amplitude against frequency.'),
      slice: map('A plane through a solution or a mesh.', SLICE, ['file']),
      surface: map('A solution or a mesh in three dimensions.', SURFACE, ['file']),
      traces: list('Probe files, drawn against time.', { type: 'string' }, 1, 20),
      curves: list(
        'Columns of CSV files, such as scans.',
        map('One curve.', CURVE, ['file']),
        1,
        20,
      ),
    },
    ['version'],
  ),
};
