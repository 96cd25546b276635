// Rectangular grids of zones, from a .GIN script.
import { gradedShares } from '@fieldline/mesh';
import {
  applyCommands,
  choice,
  commandsOn,
  InputError,
  integer,
  optional,
  positive,
  readArguments,
  real,
  remainingLines,
  rest,
  ScriptReader,
  word,
  type Command,
  type Line,
  type Place,
  type Source,
} from '@fieldline/script';
import type { Job } from '@fieldline/toolkit';
import { CellList, requireRoom, type Build } from './cells.ts';
import { meshOfStack, SIDES } from './columns.ts';

interface Axis {
  readonly positions: number[];
  /** By cell, from 0. */
  readonly zones: number[];
}

interface Draft {
  readonly axes: (Axis | undefined)[];
  readonly regions: {
    readonly region: number;
    readonly zones: readonly number[];
    readonly place: Place;
  }[];
  readonly names: Map<number, string>;
}

const MOST_CELLS = 1e6;
const REGION = integer('region', { min: 1, max: 1e6 });
const ZONE = [
  real('from'),
  real('to'),
  integer('cells', { min: 1, max: MOST_CELLS }),
  optional(choice(['Equal', 'Geometric', 'Log'])),
  optional(positive('ratio')),
] as const;

const command = commandsOn<Draft>();

export const GRID_COMMANDS: readonly Command<Draft>[] = [
  ...['XMesh', 'YMesh', 'ZMesh'].map((name, axis) =>
    command({
      name,
      args: [],
      summary: `The zones along ${'xyz'[axis]}, one to a line, up to \`End\`.`,
      apply({ axes }, _, { reader, place }) {
        if (axes[axis]) throw new InputError(`there is already a ${name}`, place);
        const own: Axis = (axes[axis] = { positions: [], zones: [] });
        for (const line of reader.block(name, place)) addZone(own, line);
        if (own.zones.length === 0) throw new InputError('this block has no zones', place);
      },
    }),
  ),
  command({
    name: 'Region',
    args: [REGION, rest(integer('zone', { min: 1 }))],
    repeats: 'freely',
    summary:
      'Gives a region to the block with these zone numbers, one for each axis. The others have region 1.',
    apply: ({ regions }, [region, zones], { place }) => void regions.push({ region, zones, place }),
  }),
  command({
    name: 'RegName',
    args: [REGION, word('name')],
    repeats: 'each',
    summary: 'Names a region.',
    apply: ({ names }, [region, { text }]) => void names.set(region, text),
  }),
];

function addZone({ positions, zones }: Axis, line: Line): void {
  const [from, to, cells, spacing = 'Equal', ratio] = readArguments(line, '', ZONE);
  const fail = (reason: string): never => {
    throw new InputError(reason, line[0].place);
  };
  if (!(to > from)) fail('a zone runs from a lower value to a higher');
  if (Math.abs(from - (positions.at(-1) ?? from)) > 1e-9 * (to - from))
    fail(`this zone must start at ${positions.at(-1)}`);
  if ((spacing === 'Geometric') !== (ratio !== undefined))
    fail('a ratio goes with Geometric, and only with it');
  if (spacing === 'Log' && !(from * to > 0)) fail('a Log zone cannot reach 0');
  if (zones.length + cells > MOST_CELLS) fail(`an axis has at most ${MOST_CELLS} cells`);
  const shares = gradedShares(cells, spacing === 'Log' ? (to / from) ** (1 / cells) : (ratio ?? 1));
  const zone = (zones.at(-1) ?? -1) + 1;
  if (zone === 0) positions.push(from);
  for (let at = 1; at <= cells; at++) {
    const next = at === cells ? to : from + (to - from) * shares[at];
    if (!(next - positions[positions.length - 1] > 1e-12 * (to - from)))
      fail('this spacing leaves cells with no size');
    positions.push(next);
    zones.push(zone);
  }
}

export function planGrid(job: Job, source: Source): Build {
  const draft: Draft = { axes: [], regions: [], names: new Map() };
  const reader = new ScriptReader(source, job.parameters, job.warn);
  applyCommands(remainingLines(reader), GRID_COMMANDS, draft, reader);
  const axes = draft.axes.filter((axis) => axis !== undefined);
  const place = { file: source.file };
  if (axes.length === 0 || axes.length < draft.axes.length)
    throw new InputError('a grid has XMesh; XMesh and YMesh; or XMesh, YMesh and ZMesh', place);
  const counts = axes.map(({ zones }) => zones[zones.length - 1] + 1);
  const blockOf = (zones: readonly number[]): number =>
    zones.reduceRight((sum, zone, axis) => sum * counts[axis] + zone, 0);
  const regions = new Map<number, number>();
  for (const { region, zones, place: own } of draft.regions) {
    if (zones.length !== axes.length || zones.some((zone, axis) => zone > counts[axis]))
      throw new InputError(`there is no such block; the zones are ${counts.join(' × ')}`, own);
    regions.set(blockOf(zones.map((zone) => zone - 1)), region);
  }
  requireRoom(
    axes.reduce((product, { zones }) => product * zones.length, 1),
    place,
  );
  const firstSide =
    1 + [...regions.values(), ...draft.names.keys()].reduce((a, b) => Math.max(a, b), 1);
  const regionAt = (...cell: number[]): number =>
    regions.get(blockOf(axes.map(({ zones }, axis) => zones[cell[axis]]))) ?? 1;
  const [xs, ys, zs] = axes.map(({ positions }) => positions);
  return () => {
    if (ys) {
      const heights = zs ?? ys;
      const shape = zs
        ? { ys, regionAt }
        : { ys: [0], regionAt: (i: number, _: number, level: number) => regionAt(i, level) };
      return meshOfStack({
        xs,
        ...shape,
        levels: heights.length,
        heightAt: (level) => heights[level],
        names: draft.names,
        firstSide,
        sides: SIDES,
      }).mesh;
    }
    const cells = new CellList();
    for (let at = 1; at < xs.length; at++) cells.add('line', [at - 1, at], regionAt(at - 1));
    [0, xs.length - 1].forEach((node, end) => cells.add('vertex', [node], firstSide + 2 + end));
    const names = new Map([...draft.names, [firstSide + 2, SIDES[2]], [firstSide + 3, SIDES[3]]]);
    return cells.toMesh(Float64Array.from(xs.flatMap((x) => [x, 0, 0])), names);
  };
}
