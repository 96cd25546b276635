import {
  brief,
  choice,
  endTimeCommand,
  formatCommand,
  InputError,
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
import { SIDES, type Boundary, type FieldScript } from '../model.ts';
import { command } from './arguments.ts';

export const MODE = choice(['Pulse', 'Res', 'RF']);
const FREQUENCY = real('frequency', { above: 0, max: 1e20 });
const CPML_CELLS = 10;

function setBoundary(script: FieldScript, side: number, boundary: Boundary): void {
  const first = script.boundaries.get(side);
  if (first && (first.wall !== boundary.wall || first.cells !== boundary.cells)) {
    const reason = `${SIDES[side]} is already set, differently, on line ${first.place.line}`;
    throw new InputError(reason, boundary.place, 'Keep one of the two lines.');
  }
  script.boundaries.set(side, boundary);
}

export const GENERAL_COMMANDS: readonly Command<FieldScript>[] = [
  command({ name: 'Mode', args: [MODE], summary: 'Required.', apply: () => undefined }),
  meshCommand('The .MDF file'),
  UNIT_COMMAND,
  command({
    name: 'SymBound',
    args: [choice(SIDES), optional(choice(['Electric', 'Magnetic']))],
    summary: 'Makes a side a mirror. Default: the kind that the drive implies.',
    repeats: 'freely',
    apply(script, [side, kind], { place }) {
      const wall = kind === undefined ? 'mirror' : kind === 'Electric' ? 'electric' : 'magnetic';
      setBoundary(script, SIDES.indexOf(side), { wall, cells: 0, place });
    },
  }),
  command({
    name: 'CPML',
    args: [choice([...SIDES, 'All']), optional(integer('cells', { min: 4, max: 100 }))],
    summary: `Opens a side, by adding absorbing cells beyond it. \`All\` is every side that has no line of its own. Default: ${CPML_CELLS} cells.`,
    repeats: 'each',
    apply(script, [side, cells = CPML_CELLS], { place }) {
      const boundary = { wall: 'open', cells, place } as const;
      if (side === 'All') script.otherSides = boundary;
      else setBoundary(script, SIDES.indexOf(side), boundary);
    },
  }),
  command({
    name: 'Courant',
    args: [real('share', { above: 0, max: 1 })],
    summary: 'The time step as a share of the longest stable one. Default: 0.99.',
    apply: (script, [share]) => (script.courant = share),
  }),
  INTERP_COMMAND,
  command({
    name: 'RunTime',
    args: [positive('minutes')],
    summary: 'Stops a run that takes longer, with exit 1. What it has recorded is kept.',
    apply: (script, [minutes]) => (script.minutes = minutes),
  }),
];

/** Of the modes that write space files. */
export const FIELD_COMMANDS: readonly Command<FieldScript>[] = [
  formatCommand('space files'),
  command({
    name: 'EddyCurrent',
    args: [optional(real('slowing', { min: 1, max: 1e12 }))],
    summary: 'Slows light by a factor, for fields that diffuse. Default: a factor is chosen.',
    apply: (script, [slowing]) => (script.slowing = slowing ?? 'automatic'),
  }),
];

export const PULSE_COMMANDS: readonly Command<FieldScript>[] = [
  endTimeCommand((script) => script),
  command({
    name: 'Dt',
    args: [positive('time')],
    summary:
      'The time step, s: at most the time that a wave takes to cross a cell. It is divided if need be.',
    apply: (script, [time]) => (script.timeStep = time),
  }),
  command({
    name: 'EInit',
    args: [word('file')],
    summary:
      'Starts from the static field of a potential on the same mesh, or from E in a space file.',
    apply: (script, [file]) => (script.initialField = file),
  }),
];

export const RES_COMMANDS: readonly Command<FieldScript>[] = [
  command({
    name: 'Freq',
    args: [FREQUENCY, optional(real('width', { min: 0 }))],
    summary:
      'The centre of the band to search, Hz, and its width: 0.2 to 2 times the centre. Default: 0.3 times.',
    apply(script, [frequency, width], { line }) {
      script.frequency = frequency;
      script.bandwidth = width || 0.3 * frequency;
      if (Math.abs(script.bandwidth / frequency - 1.1) <= 0.9 + 1e-9) return;
      const reason = `the width must be from ${brief(0.2 * frequency)} to ${brief(2 * frequency)} Hz`;
      throw new InputError(reason, line[2].place);
    },
  }),
  command({
    name: 'Samples',
    args: [integer('count', { min: 64, max: 4096 })],
    summary: 'The length of the record, in half periods of the top of the band. Default: 256.',
    apply: (script, [count]) => (script.samples = count),
  }),
];

export const RF_COMMANDS: readonly Command<FieldScript>[] = [
  command({
    name: 'Freq',
    args: [FREQUENCY],
    summary: 'The frequency of every source, Hz. Required.',
    apply: (script, [frequency]) => (script.frequency = frequency),
  }),
  command({
    name: 'NPeriod',
    args: [
      integer('periods', { min: 1 }),
      optional(real('rise', { min: 0 })),
      optional(positive('stop')),
    ],
    summary:
      'The length of the run, the time in which the drive rises (default: 3), and the time by which it has ' +
      'fallen again (default: never), all in periods. Required.',
    apply(script, [periods, rise = 3, stop = Infinity], { place }) {
      Object.assign(script, {
        periods,
        risePeriods: rise,
        stopPeriod: stop < periods ? stop : Infinity,
      });
      if (periods < rise + 0.75)
        throw new InputError(
          `the run must last at least a period longer than the rise of ${rise}`,
          place,
        );
      if (stop >= periods) return;
      if (stop < 2 * rise)
        throw new InputError(`the drive needs ${2 * rise} periods to rise and fall`, place);
      if (stop > periods - 0.75)
        throw new InputError('the drive must stop at least a period before the run ends', place);
    },
  }),
];
