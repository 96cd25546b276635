import {
  choice,
  commandsOn,
  endTimeCommand,
  formatCommand,
  integer,
  INTERP_COMMAND,
  meshCommand,
  optional,
  positive,
  real,
  UNIT_COMMAND,
  word,
  type Command,
} from '@fieldline/script';
import type { DynamicControl, HeatScript, StaticControl } from '../model.ts';

const command = commandsOn<HeatScript>();
const count = (name: string): ReturnType<typeof integer> => integer(name, { min: 1 });

export function defaultControls(): { static: StaticControl; dynamic: DynamicControl } {
  return {
    static: { tolerance: 1e-8, maxIterations: 2500 },
    dynamic: {
      endTime: 0,
      minStep: 0,
      maxStep: Infinity,
      maxSteps: 100_000,
      dumpTimes: [],
      dumpInterval: Infinity,
      stepsPerDump: Infinity,
      probes: [],
      stepsPerRecord: 1,
    },
  };
}

export const GENERAL_COMMANDS: readonly Command<HeatScript>[] = [
  meshCommand('The mesh, in any format'),
  command({
    name: 'Mode',
    args: [choice(['Static', 'Dynamic'], { stat: 'Static', dyn: 'Dynamic' })],
    summary: 'Default: `Dynamic` if the script has a `TMax`, else `Static`.',
    apply: (script, [mode]) => (script.mode = mode === 'Static' ? 'static' : 'dynamic'),
  }),
  command({
    name: 'Geometry',
    args: [
      choice(['Planar', 'Cylindrical'], { rect: 'Planar', cylin: 'Cylindrical' }),
      optional(choice(['X', 'Y'])),
    ],
    summary:
      'Whether a mesh in the x-y plane is flat (the default) or turns about an axis. Default axis: ' +
      'x, so that y is the radius, as in mesh2d.',
    apply: (script, [kind, axis], { place }) =>
      (script.revolved = kind === 'Planar' ? undefined : { about: axis === 'Y' ? 1 : 0, place }),
  }),
  UNIT_COMMAND,
  formatCommand('data files'),
  INTERP_COMMAND,
  command({
    name: 'InitFile',
    args: [word('file')],
    summary: 'Starts from the temperatures of a result on the same mesh, in place of `Init`.',
    apply: (script, [file]) => (script.initialFile = file),
  }),
  command({
    name: 'Parallel',
    args: [optional(count('threads'))],
    summary: 'The number of threads, unless `--threads` is given. Default: all cores.',
    apply: (script, [threads]) => (script.threads = threads),
  }),
];

export const STATIC_COMMANDS: readonly Command<HeatScript>[] = [
  command({
    name: 'ResTarget',
    aliases: ['Restartget'],
    args: [positive('error')],
    summary:
      'The relative error, in the energy norm, at which the solver stops. Default: 1e-8. ' +
      'A value outside 1e-11 to 1e-6 is taken as the nearer of the two.',
    apply: (script, [error]) => (script.static.tolerance = Math.min(1e-6, Math.max(1e-11, error))),
  }),
  command({
    name: 'MaxCycle',
    args: [count('iterations')],
    summary: 'The run fails if it has not converged after this many iterations. Default: 2500.',
    apply: (script, [iterations]) => (script.static.maxIterations = iterations),
  }),
];

export const DYNAMIC_COMMANDS: readonly Command<HeatScript>[] = [
  endTimeCommand((script) => script.dynamic),
  command({
    name: 'Tolerance',
    args: [real('error', { min: 1e-9, max: 0.01 })],
    summary:
      'The estimated error allowed in one step at the worst node, as a share of the range of ' +
      'temperatures. Default: 4e-4 where the steps are of third order, and otherwise 5e-5.',
    apply: (script, [error]) => (script.dynamic.tolerance = error),
  }),
  command({
    name: 'DtMin',
    args: [real('seconds', { min: 0 })],
    summary: 'The shortest step. A warning says if accuracy wanted shorter ones. Default: none.',
    apply: (script, [seconds]) => (script.dynamic.minStep = seconds),
  }),
  command({
    name: 'DtMax',
    args: [positive('seconds')],
    summary: 'The longest step. Default: none.',
    apply: (script, [seconds]) => (script.dynamic.maxStep = seconds),
  }),
  command({
    name: 'NStepMax',
    args: [count('steps')],
    summary: 'The run fails if it has not reached `TMax` after this many steps. Default: 100000.',
    apply: (script, [steps]) => (script.dynamic.maxSteps = steps),
  }),
];

export const RECORD_COMMANDS: readonly Command<HeatScript>[] = [
  command({
    name: 'SetTime',
    args: [real('seconds', { min: 0 })],
    summary: 'Writes a data file at exactly this time. Repeatable.',
    repeats: 'freely',
    apply: (script, [time], { line }) =>
      script.dynamic.dumpTimes.push({ time, place: line[1].place }),
  }),
  command({
    name: 'DTime',
    args: [positive('seconds')],
    summary: 'Writes a data file at each multiple of this time.',
    apply: (script, [seconds]) => (script.dynamic.dumpInterval = seconds),
  }),
  command({
    name: 'NStep',
    args: [count('steps')],
    summary: 'Writes a data file every so many steps.',
    apply: (script, [steps]) => (script.dynamic.stepsPerDump = steps),
  }),
  command({
    name: 'History',
    args: [real('x'), optional(real('y')), optional(real('z'))],
    summary: 'Records a probe file at this point, in mesh units. Repeatable.',
    repeats: 'freely',
    apply: (script, position, { place }) =>
      script.dynamic.probes.push({
        position: position.filter((part) => part !== undefined),
        place,
      }),
  }),
  command({
    name: 'NHStep',
    args: [count('steps')],
    summary: 'Probes record every so many steps, and with each data file. Default: 1.',
    apply: (script, [steps]) => (script.dynamic.stepsPerRecord = steps),
  }),
];

/** These tune relaxation and Dufort-Frankel stepping, which multigrid and error control replace. */
export const HINT_COMMANDS: readonly Command<HeatScript>[] = Object.entries({
  Omega: [real('factor')],
  Safety: [positive('factor')],
  NCheck: [count('steps')],
  Avg: [real('share'), count('cycles'), optional(real('target'))],
}).map(([name, args]) => command({ name, args, summary: 'Accepted, with no effect.', apply() {} }));
