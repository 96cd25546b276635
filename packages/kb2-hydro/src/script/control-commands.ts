import {
  choice,
  endTimeCommand,
  InputError,
  integer,
  INTERP_COMMAND,
  meshCommand,
  optional,
  positive,
  real,
  rest,
  UNIT_COMMAND,
  word,
  type Command,
  type Place,
} from '@fieldline/script';
import type { HydroScript } from '../model.ts';
import { command, tableNumber } from './forms.ts';

const steps = integer('steps', { min: 1 });
const instant = real('time', { min: 0 });

export const GENERAL_COMMANDS: readonly Command<HydroScript>[] = [
  command({
    name: 'Geometry',
    args: [choice(['Planar', 'Cylindrical'], { rect: 'Planar', cylin: 'Cylindrical' })],
    summary: 'Required. In a cylindrical run the x of the mesh is z, and its y is r.',
    apply: (script, [kind]) => (script.geometry = kind === 'Planar' ? 'planar' : 'cylindrical'),
  }),
  UNIT_COMMAND,
  meshCommand('A .MOU or VTU file'),
  command({
    name: 'Title',
    args: [rest(word('word'))],
    summary: 'Kept in the dumps and the listing, and shown in plots.',
    apply(script, [words], { place: { text = '' } }) {
      const asWritten = text.replace(/^\W*title[\s:=,]*/i, '').replace(/^"(.*)"\s*$/, '$1');
      script.title = text.includes('${')
        ? words.map((each) => each.text).join(' ')
        : asWritten.trim();
    },
  }),
  command({
    name: 'Pressure',
    args: [tableNumber, word('file'), optional(positive('TMult')), optional(real('PMult'))],
    summary:
      'A waveform for `Region Pressure`: a [table](formats/table.md) of seconds and pascals, ' +
      'whose columns are multiplied by the two factors.',
    repeats: 'each',
    apply(script, [table, file, time, pressure], { line }) {
      if (time !== undefined && pressure === undefined)
        throw new InputError('give both TMult and PMult, or neither', line[3].place);
      script.waveforms.set(table, { file, factors: [time ?? 1, pressure ?? 1] });
    },
  }),
  INTERP_COMMAND,
  command({
    name: 'InterpOrder',
    args: [choice(['First', 'Second'], { 1: 'First', 2: 'Second' })],
    summary: 'The order of interpolation in .KBT tables. Default: `First`.',
    apply: (script, [order]) => (script.tableOrder = order === 'First' ? 1 : 2),
  }),
  command({
    name: 'ErrStatus',
    args: [choice(['All', 'Partial', 'None'])],
    summary: 'Which [states off a table](#states-off-a-table) stop the run. Default: `Partial`.',
    apply: (script, [status]) => (script.tableErrors = status),
  }),
];

function fixStep(
  { steps: { changes } }: HydroScript,
  from: number,
  step: number,
  place: Place,
): void {
  const other = changes.find(({ value }) => value.from === from && value.step !== step);
  if (other)
    throw new InputError(`line ${other.place.line} sets another step for this time`, place);
  changes.push({ value: { from, step }, place });
}

export const STEP_COMMANDS: readonly Command<HydroScript>[] = [
  endTimeCommand((script) => script.steps),
  command({
    name: 'Safety',
    args: [positive('factor')],
    summary:
      'The automatic step is 8 / `factor` of the longest stable one, and never more than that ' +
      'one. Default: 10.',
    apply: (script, [factor]) => (script.steps.safety = factor),
  }),
  command({
    name: 'NCheck',
    args: [steps],
    summary: 'The automatic step may grow every so many steps. It shrinks at once. Default: 5.',
    apply: (script, [count]) => (script.steps.stepsPerCheck = count),
  }),
  command({
    name: 'Dt',
    args: [positive('seconds')],
    summary: 'A fixed step. While it would be unstable a shorter one is taken, with a warning.',
    apply: (script, [step], { place }) => fixStep(script, 0, step, place),
  }),
  command({
    name: 'DtChange',
    args: [instant, positive('seconds')],
    summary: 'A fixed step from this time on. Repeatable.',
    repeats: 'freely',
    apply: (script, [from, step], { place }) => fixStep(script, from, step, place),
  }),
  command({
    name: 'DtMin',
    args: [positive('seconds')],
    summary:
      'The run fails when the stable step falls below this. Default: when it is under 1e-10 of ' +
      '`TMax`, or has fallen a thousandfold with a million steps still to go.',
    apply: (script, [seconds]) => (script.steps.minStep = seconds),
  }),
];

export const DIAGNOSTIC_COMMANDS: readonly Command<HydroScript>[] = [
  command({
    name: 'DiagTime',
    args: [instant],
    summary: 'Writes a dump at exactly this time. Repeatable, in any order.',
    repeats: 'freely',
    apply: (script, [value], { place }) => script.diagnostics.dumpTimes.push({ value, place }),
  }),
  command({
    name: 'DiagDt',
    args: [positive('seconds')],
    summary: 'Writes a dump at each multiple of this time, after 0.',
    apply: (script, [seconds]) => (script.diagnostics.dumpInterval = seconds),
  }),
  command({
    name: 'DiagStep',
    args: [steps],
    summary: 'Writes a dump every so many steps.',
    apply: (script, [count]) => (script.diagnostics.stepsPerDump = count),
  }),
  command({
    name: 'SetProbe',
    args: [real('x'), real('y')],
    summary: 'Follows the element whose centre starts nearest to this point. Repeatable.',
    repeats: 'freely',
    apply: (script, [x, y], { place }) => script.diagnostics.probes.push({ value: [x, y], place }),
  }),
  command({
    name: 'ProbeStep',
    args: [steps],
    summary: 'Probes record every so many steps, with each dump, and at the end. Default: 1.',
    apply: (script, [count]) => (script.diagnostics.stepsPerRecord = count),
  }),
];
