// The model file: docs/formats/stress-model.md.
import {
  listSchema,
  LOADS_SCHEMA,
  mapSchema,
  numberSchema,
  POINTS_SCHEMA,
  selectionSchema,
  SUPPORTS_SCHEMA,
  vectorSchema,
} from '@fieldline/fem/vocabulary';
import type { Schema } from '@fieldline/script/yaml';
import { axesSchema } from './axes.ts';
import { ELASTIC_SCHEMA } from './material.ts';
import { THEORIES } from './model.ts';

/** The motions that each type of support holds. */
export const SUPPORT_TYPES: Readonly<Record<string, readonly string[]>> = {
  clamped: ['x', 'y', 'z'],
  fixed: ['x', 'y', 'z'],
  pinned: ['x', 'y', 'z'],
  roller: ['normal'],
  symmetry: ['normal'],
  antisymmetry: ['tangent'],
};

const MOTIONS = {
  x: numberSchema('Along x, or the first of the `axes`.'),
  y: numberSchema('Along y, or the second.'),
  z: numberSchema('Along z, or the third.'),
  normal: numberSchema('Out of the body, across its surface.'),
  tangent: numberSchema(
    'Along an edge, with the body on the left. On a solid, both ways along the face, and only for `fix`.',
  ),
};

function count(description: string, minimum: number, maximum: number): Schema {
  return { description, type: 'integer', minimum, maximum };
}

function group(description: string): Schema {
  return { description, type: ['string', 'integer'] };
}

function share(description: string, minimum: number, maximum: number): Schema {
  return { description, type: 'number', minimum, maximum };
}

const history = numberSchema('In a transient run, a formula in the time `t` that multiplies it.');
const support = SUPPORTS_SCHEMA.items.properties;
const load = LOADS_SCHEMA.items.properties;
const motion = { enum: Object.keys(MOTIONS) };

const SUPPORT = mapSchema('A support.', {
  on: selectionSchema('The faces, edges or nodes that are held.'),
  at: vectorSchema('The node that is held.', 1),
  type: { ...support.type, enum: Object.keys(SUPPORT_TYPES) },
  // oxlint-disable-next-line unicorn/no-thenable
  fix: { ...support.fix, items: motion, then: motion },
  move: mapSchema(support.move.description, MOTIONS),
  axes: axesSchema('The directions that x, y and z stand for.'),
  history,
  name: support.name,
});

const LOAD = mapSchema('A load.', {
  pressure: numberSchema('In Pa. It pushes on the surface.'),
  traction: load.traction,
  lineForce: load.lineForce,
  force: vectorSchema('In N: `at` a point, or the total spread evenly `on` a selection.'),
  moment: vectorSchema('In N·m: the total `on` a surface, about its centre.', 3),
  bodyForce: load.bodyForce,
  gravity: load.gravity,
  on: selectionSchema('What it acts on. Default: the whole body, or its whole surface.'),
  at: vectorSchema('The point where a `force` acts.', 1),
  axes: axesSchema('The directions of its components.'),
  history,
});

const TEMPERATURE = mapSchema(
  'What makes the body expand.',
  {
    value: numberSchema('In °C: a number or a formula.'),
    file: {
      description: 'Instead: a result of heatwave, or any mesh with a `temperature` at its nodes.',
      type: 'string',
    },
    reference: numberSchema('The temperature at which there is no strain.'),
    history: numberSchema('In a transient run, a formula in `t` that multiplies the rise.'),
  },
  ['reference'],
);

const TRANSIENT = mapSchema(
  'Follows the motion in time.',
  {
    duration: numberSchema('In seconds.'),
    steps: count('How many equal steps to take.', 1, 1e6),
    frames: count('How many states to write, evenly spaced. Default: 10.', 1, 999),
    initial: listSchema(
      'The state at the start. Default: at rest.',
      mapSchema('A starting value.', {
        displacement: vectorSchema('In the unit of length.'),
        velocity: vectorSchema('In m/s.'),
        on: selectionSchema('The nodes that have it. Default: all.'),
        at: vectorSchema('The one node that has it.', 1),
      }),
    ),
    damping: mapSchema(
      "Rayleigh's: the factors of the `mass`, in 1/s, and of the `stiffness`, in s.",
      {
        mass: numberSchema('In 1/s.'),
        stiffness: numberSchema('In s.'),
      },
    ),
    integrator: { description: 'Default: newmark.', enum: ['newmark', 'rungeKutta'] },
  },
  ['duration', 'steps'],
);

const METHOD = mapSchema('How the equations are solved. The defaults need no tuning.', {
  tolerance: share('The estimated error of the stresses to warn above. Default: 0.15.', 0, 1),
  solver: {
    description: 'Default: auto, which chooses by size.',
    enum: ['auto', 'direct', 'multigrid'],
  },
  residual: share('The relative residual at which multigrid stops. Default: 1e-8.', 1e-14, 1e-4),
  mass: { description: 'The mass matrix. Default: consistent.', enum: ['consistent', 'lumped'] },
});

const thickness = numberSchema(
  'Of a plane body: a length, or a formula. In plane strain the default is 1 m.',
);

export const MODEL_SCHEMA: Schema = {
  title: 'Fieldline stress model',
  ...mapSchema(
    'An elastic body.',
    {
      version: { description: 'The version of this format; write "version: 1".', const: 1 },
      params: { description: 'Defaults for ${name}.', type: 'object' },
      title: { description: 'Heads the listing.', type: ['string', 'number'] },
      analysis: { description: 'The theory to use.', enum: Object.keys(THEORIES) },
      axis: { description: 'The axis of an axisymmetric body.', enum: ['x', 'y'] },
      unit: numberSchema('The unit of length, such as mm, or how many make a metre. Default: m.'),
      mesh: { description: 'A mesh file, in any format that convert reads.', type: 'string' },
      order: { description: 'With 2, linear cells are made quadratic.', enum: [1, 2] },
      group: group('The one group or region of the mesh to use.'),
      omit: {
        ...listSchema('Groups or regions that are not part of the body.', group('One.')),
        type: ['array', 'string', 'integer'],
      },
      thickness,
      material: ELASTIC_SCHEMA,
      parts: listSchema(
        'Each is a `group` with a `material` or a `thickness` of its own.',
        mapSchema(
          'A part.',
          { group: group('A group or region of the mesh.'), material: ELASTIC_SCHEMA, thickness },
          ['group'],
        ),
        1,
        1000,
      ),
      tension: numberSchema('Of a wire, in N.'),
      massPerLength: numberSchema('Of a wire, in kg/m.'),
      length: numberSchema('Of a wire that has no `mesh`. It starts at x = 0.'),
      elements: count('How many that wire has. Default: 100.', 1, 1e6),
      creaseAngle: share(
        'A surface that turns by more degrees has a corner. Default: 32.',
        0.1,
        60,
      ),
      supports: { ...SUPPORTS_SCHEMA, items: SUPPORT },
      loads: { ...LOADS_SCHEMA, items: LOAD },
      temperature: TEMPERATURE,
      modes: count('How many natural frequencies to find.', 0, 200),
      transient: TRANSIENT,
      points: { ...POINTS_SCHEMA, additionalProperties: vectorSchema('A point.', 1) },
      method: METHOD,
    },
    ['version', 'analysis'],
  ),
};
