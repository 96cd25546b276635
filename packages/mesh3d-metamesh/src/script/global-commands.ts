import { AXES, AXIS_NAMES, MAX_REGION } from '@fieldline/mesh';
import {
  choice,
  commandsOn,
  InputError,
  integer,
  optional,
  parseNumber,
  quote,
  readZones,
  rest,
  word,
  type Command,
  type CommandContext,
  type Token,
} from '@fieldline/script';
import type { Settings } from '../model.ts';
import { readIntervals } from '../shapes/intervals.ts';
import { STL_METHOD } from './part-commands.ts';

const command = commandsOn<Settings>();
const SWITCH = choice(['On', 'Off']);
const CYCLES = integer('cycles', { min: 0, max: 1000 });
const DEFAULT_REPAIR_PASSES = 7;

export function defaultSettings(): Settings {
  return {
    zones: [[], [], []],
    regionNames: [],
    fitting: true,
    preSmooth: 0,
    smooth: 0,
    soften: 0,
    stlMethod: 'Line',
    repairPasses: DEFAULT_REPAIR_PASSES,
    encoding: 'binary',
  };
}

export const GLOBAL_COMMANDS: readonly Command<Settings>[] = [
  ...AXES.map((axis) =>
    command({
      name: `${AXIS_NAMES[axis].toUpperCase()}Mesh`,
      args: [],
      summary: `Opens the zones of the ${AXIS_NAMES[axis]} axis, closed by \`End\`. Required.`,
      apply(settings, _, context) {
        if (settings.zones[axis].length > 0) {
          throw new InputError('this axis already has its zones', context.place);
        }
        settings.zones[axis] = readZones(context);
      },
    }),
  ),
  command({
    name: 'RegName',
    args: [integer('region', { min: 1, max: MAX_REGION }), word('name')],
    summary: 'Names a region. Parts may then use the name for the number.',
    repeats: 'each',
    apply: (settings, [region, name], context) => nameRegion(settings, region, name, context),
  }),
  command({
    name: 'Fitting',
    args: [SWITCH],
    summary: '`Off` leaves every solid a staircase. Default: `On`.',
    apply: (settings, [state]) => (settings.fitting = state === 'On'),
  }),
  command({
    name: 'PreSmooth',
    args: [CYCLES],
    summary: 'Evens out the cell sizes where zones meet, which moves the zone borders. Default: 0.',
    apply: (settings, [cycles]) => (settings.preSmooth = cycles),
  }),
  command({
    name: 'Smooth',
    args: [CYCLES],
    summary:
      'Spreads the distortion of fitting by one more layer of free nodes a cycle. Default: 0.',
    apply: (settings, [cycles]) => (settings.smooth = cycles),
  }),
  command({
    name: 'Soften',
    args: [CYCLES],
    summary: 'As `Smooth`, but fitted nodes move too, and so leave their surfaces. Default: 0.',
    apply: (settings, [cycles]) => (settings.soften = cycles),
  }),
  command({
    name: 'STLMethod',
    args: [STL_METHOD],
    summary: '`Line`, the default, refuses an STL surface with holes; `Proximity` covers them.',
    apply: (settings, [method]) => (settings.stlMethod = method),
  }),
  command({
    name: 'PhotoInterval',
    args: [optional(choice(['Lightness', 'Hue']))],
    summary:
      'Opens a block of `low high region` lines for `Photo` parts: by lightness, 0 to 100 (the ' +
      'default), or by hue, 0 to 360, where `350 10` wraps round. The first match wins.',
    apply(settings, [measure = 'Lightness'], { reader, place }) {
      if (settings.photo) throw new InputError('a script has only one PhotoInterval block', place);
      const range = { min: 0, max: measure === 'Hue' ? 360 : 100 };
      settings.photo = {
        measure,
        intervals: readIntervals(reader, place, range, measure === 'Hue'),
      };
    },
  }),
  command({
    name: 'AutoCorrect',
    args: [SWITCH, optional(integer('passes', { min: 1, max: 1000 }))],
    summary: `Repairs elements that fitting has inverted. Default: \`On ${DEFAULT_REPAIR_PASSES}\`.`,
    apply(settings, [state, passes]) {
      settings.repairPasses = state === 'On' ? (passes ?? DEFAULT_REPAIR_PASSES) : 0;
    },
  }),
  command({
    name: 'Format',
    args: [choice(['Binary', 'Text'])],
    summary: 'The form of the .MDF file. Default: `Binary`.',
    apply: (settings, [form]) => (settings.encoding = form === 'Text' ? 'text' : 'binary'),
  }),
  command({
    name: 'VolumeCheck',
    args: [SWITCH],
    summary: 'Accepted, with no effect: volumes are always checked and listed.',
    apply() {},
  }),
  command({
    name: 'NGauss',
    args: [integer('points', { min: 1 })],
    summary: 'Accepted, with no effect: element volumes are integrated exactly.',
    apply() {},
  }),
  command({
    name: 'Parallel',
    args: [optional(integer('threads', { min: 1 }))],
    summary: 'Accepted, with no effect: meshing uses one thread.',
    apply() {},
  }),
  command({
    name: 'AxisSmooth',
    args: [rest(word('value'))],
    summary: 'Accepted, with a warning: it has no published meaning.',
    repeats: 'freely',
    apply: (_, __, { reader, place }) => reader.warn('AxisSmooth has no effect', place),
  }),
];

function nameRegion(
  settings: Settings,
  region: number,
  name: Token,
  context: CommandContext,
): void {
  const names = settings.regionNames;
  if (parseNumber(name.text) !== undefined) {
    throw new InputError("a region's name cannot be a number", name.place);
  }
  const other = names.findIndex((taken) => taken.toLowerCase() === name.text.toLowerCase()) + 1;
  if (other > 0 && other !== region) {
    throw new InputError(`${quote(name.text)} already names region ${other}`, name.place);
  }
  if (Buffer.byteLength(name.text) > 20) {
    context.reader.warn('a binary mesh file keeps only the first 20 bytes of a name', name.place);
  }
  while (names.length < region) names.push('');
  names[region - 1] = name.text;
}
