import {
  choice,
  commandsOn,
  InputError,
  integer,
  optional,
  positive,
  readZones,
  real,
  rest,
  word,
  type Command,
} from '@fieldline/script';
import type { Settings } from '../model.ts';

const command = commandsOn<Settings>();
const CYCLES = integer('cycles', { min: 0, max: 1000 });

export function defaultSettings(): Settings {
  return {
    zones: [[], []],
    engine: 'Structured',
    smooth: 15,
    preSmooth: 0,
    triType: 'Iso',
    disorder: 0.2,
    fixBound: false,
    autoCorrect: true,
    relax: 0.2,
    isPolar: false,
    grading: 0.25,
    arcAngle: 10,
  };
}

const general = [
  ...['X', 'Y'].map((letter, axis) =>
    command({
      name: `${letter}Mesh`,
      args: [],
      summary: `Opens the zones of the ${letter.toLowerCase()} axis, closed by \`End\`. Required.`,
      apply(settings, _, context) {
        if (settings.zones[axis].length > 0)
          throw new InputError('this axis already has its zones', context.place);
        settings.zones[axis] = readZones(context);
      },
    }),
  ),
  command({
    name: 'Engine',
    args: [choice(['Structured', 'Triangles', 'Quads'])],
    summary:
      '`Structured`, the default, writes a .MOU file. The other two are unstructured, and write a VTU file.',
    apply: (settings, [engine]) => (settings.engine = engine),
  }),
  command({
    name: 'Tolerance',
    args: [positive('distance')],
    summary: 'Points this close are one point. Default: 1% of the least cell or `Size`.',
    apply: (settings, [distance]) => (settings.tolerance = distance),
  }),
  command({
    name: 'Smooth',
    args: [CYCLES],
    summary: 'Cycles that move each node towards the mean of its neighbours. Default: 15.',
    apply: (settings, [cycles]) => (settings.smooth = cycles),
  }),
  command({
    name: 'Graphics',
    args: [rest(word('option'))],
    summary: 'Accepted, with no effect.',
    apply() {},
  }),
];

const structured = [
  command({
    name: 'TriType',
    args: [choice(['Iso', 'Right', 'Glass']), optional(real('disorder', { min: 0, max: 0.5 }))],
    summary:
      'The triangles of the foundation: isosceles (the default), right, or with each node moved at ' +
      'random by up to `disorder` of a cell (default 0.2), the same on every run.',
    apply(settings, [type, disorder], { place }) {
      if (disorder !== undefined && type !== 'Glass')
        throw new InputError('only Glass takes a value', place);
      [settings.triType, settings.disorder] = [type, disorder ?? settings.disorder];
    },
  }),
  command({
    name: 'PreSmooth',
    args: [CYCLES],
    summary: 'Evens out the cell sizes where zones meet. Default: 0.',
    apply: (settings, [cycles]) => (settings.preSmooth = cycles),
  }),
  command({
    name: 'FixBound',
    args: [],
    summary: 'Keeps smoothing from sliding nodes along the sides of the box.',
    apply: (settings) => (settings.fixBound = true),
  }),
  command({
    name: 'Relax',
    args: [real('share', { min: 0, max: 0.99 })],
    summary:
      'The six neighbours of a fitted node follow it by this share of its move. Default: 0.2.',
    apply: (settings, [share]) => (settings.relax = share),
  }),
  command({
    name: 'AutoCorrect',
    args: [choice(['On', 'Off'])],
    summary: '`Off` leaves inverted elements to the `Repair` section. Default: `On`.',
    apply: (settings, [state]) => (settings.autoCorrect = state === 'On'),
  }),
  command({
    name: 'Transform',
    args: [choice(['Cylin'])],
    summary:
      'Bends the foundation: `XMesh` gives radii and `YMesh` degrees. Vectors stay in x and y.',
    apply: (settings) => (settings.isPolar = true),
  }),
];

const unstructured = [
  command({
    name: 'Grading',
    args: [real('slope', { min: 0.02, max: 0.5 })],
    summary: 'How much the element size may grow for each unit of distance. Default: 0.25.',
    apply: (settings, [slope]) => (settings.grading = slope),
  }),
  command({
    name: 'ArcAngle',
    args: [real('degrees', { min: 0.1, max: 30 })],
    summary: 'The most that a curve may turn along one element. Default: 10.',
    apply: (settings, [degrees]) => (settings.arcAngle = degrees),
  }),
];

export const GLOBAL_COMMANDS: Readonly<
  Record<'general' | 'structured' | 'unstructured', readonly Command<Settings>[]>
> = { general, structured, unstructured };
