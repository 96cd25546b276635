import { writeJson } from '@fieldline/formats';
import type { Vector3 } from '@fieldline/mesh';
import { InputError, quote } from '@fieldline/script';
import {
  parseFlags,
  parseNumbers,
  type Flags,
  type FlagValues,
  type Subcommand,
} from '@fieldline/toolkit';
import { isAxisOrder } from '../shapes/placement.ts';
import { arcPoints, arcValues, linePoints, lineValues, placementOf } from './line-and-arc.ts';

export const PLACE_FLAGS = {
  start: { type: 'text', describe: 'X,Y,Z: where it starts' },
  end: { type: 'text', describe: 'X,Y,Z: where it ends' },
  centre: { type: 'text', describe: 'X,Y,Z: the centre of an arc' },
  fab: { type: 'text', describe: 'LENGTH or RADIUS,FROM,TO: the Fab values, to convert to points' },
  rotate: { type: 'text', describe: 'X,Y,Z: the Rotate angles, with --fab' },
  order: { type: 'text', describe: 'ORDER: the order of those angles (default: XYZ)' },
  shift: { type: 'text', describe: 'X,Y,Z: the Shift, with --fab' },
  json: { type: 'switch', describe: 'Print the values as JSON' },
} as const satisfies Flags;

type Given = FlagValues<typeof PLACE_FLAGS>;

export const place: Subcommand = async (argv) => {
  const parsed = await parseFlags(
    {
      name: 'place',
      operand: 'line|arc',
      description:
        'Gives the Fab, Rotate and Shift lines of a Line or an Arc part from its points, or its ' +
        'points from those values. Between two points, an arc takes the shorter way.',
      flags: PLACE_FLAGS,
      examples: [
        'fieldline place line --start 0,0,0 --end 3,4,0',
        'fieldline place arc --fab 2,0,90 --rotate 90,0,0 --shift 0,0,1',
      ],
    },
    argv,
  );
  if (!parsed) return 0;
  const kind = parsed.operand.toLowerCase();
  if (kind !== 'line' && kind !== 'arc')
    throw new InputError(`expected line or arc, not ${quote(parsed.operand)}`);
  const values = Object.entries(convert(kind, parsed.flags)).map(
    ([name, list]) => [name, tidy(list)] as const,
  );
  const lines = values.map(
    ([name, list]) => `${name[0].toUpperCase()}${name.slice(1)} ${list.join(' ')}\n`,
  );
  process.stdout.write(parsed.flags.json ? writeJson(Object.fromEntries(values)) : lines.join(''));
  return 0;
};

function convert(kind: 'line' | 'arc', given: Given): Record<string, readonly number[]> {
  const points = kind === 'arc' ? ['start', 'end', 'centre'] : ['start', 'end'];
  const allowed = given.fab === undefined ? points : ['fab', 'rotate', 'order', 'shift'];
  const usage = `Give --${points.join(', --')}; or give --fab, with any of --rotate, --order and --shift.`;
  const [stray] =
    Object.entries(given).find(
      ([name, text]) => typeof text === 'string' && !allowed.includes(name),
    ) ?? [];
  if (stray) throw new InputError(`--${stray} does not go with the other flags`, undefined, usage);
  const point = (name: Exclude<keyof Given, 'json'>, unset?: string): Vector3 => {
    const text = given[name] ?? unset;
    if (text === undefined) throw new InputError(`--${name} is missing`, undefined, usage);
    return parseNumbers(name, text, 'X,Y,Z') as Vector3;
  };
  if (given.fab === undefined) {
    const [start, end] = [point('start'), point('end')];
    return {
      ...(kind === 'arc' ? arcValues(start, end, point('centre')) : lineValues(start, end)),
    };
  }
  const order = (given.order ?? 'XYZ').toUpperCase();
  if (!isAxisOrder(order))
    throw new InputError(`--order takes up to three of X, Y and Z, not ${quote(order)}`);
  const fab = parseNumbers('fab', given.fab, kind === 'arc' ? 'RADIUS,FROM,TO' : 'LENGTH');
  if (fab[0] <= 0) throw new InputError('the first value of --fab must be greater than 0');
  const placement = placementOf(point('rotate', '0,0,0'), order, point('shift', '0,0,0'));
  return kind === 'arc' ? arcPoints(fab, placement) : linePoints(fab, placement);
}

/** Ten digits, and zero for what is only the round-off of the others. */
function tidy(values: readonly number[]): number[] {
  const noise = 1e-13 * Math.max(...values.map(Math.abs));
  return values.map((value) => (Math.abs(value) <= noise ? 0 : Number(value.toPrecision(10))));
}
