// The surfaces that the file list names, on the points that the mesh will have.
import { basename, extname } from 'node:path';
import { readText } from '@fieldline/formats';
import { asPlainRows, briefPoint, InputError, type Place, type Source } from '@fieldline/script';
import { MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import { requireRoom } from '../cells.ts';
import { wholeIn, wordLines } from '../words.ts';
import { ESRI, esriLattice, isEsri, readElevations, type Lattice } from './elevations.ts';
import type { Namelist } from './namelist.ts';

export const ROLES = [
  'base',
  'water',
  'inner',
  'bed',
  'top',
  'bottom',
  'fault',
  'repository',
] as const;

export interface Surface {
  readonly name: string;
  readonly role: (typeof ROLES)[number];
  readonly region: number;
  /** By column of the mesh. NaN where a repository is not. */
  readonly heights: Float64Array;
  /** Its line in the file list. */
  readonly place: Place;
  /** The line of its grid that is nearest to a column. */
  placeOf(column: number): Place;
}

export interface Survey {
  readonly xs: readonly number[];
  readonly ys: readonly number[];
  readonly surfaces: readonly Surface[];
}

const OUTSIDE_REPOSITORY = -99;

export function readSurvey(job: Job, namelist: Namelist): Survey {
  const read = (what: string, text: string, place: Place): Source =>
    job.read(job.find(what, [text], place), (file) => readText(file, 40 * MAX_SCRIPT_BYTES));
  const { text: listName, place: listPlace } = namelist.token('file_list') ?? {
    text: 'file_list.in',
    place: namelist.place,
  };
  const list = read('file list', listName, listPlace);
  const [[total, extra] = [], ...lines] = wordLines(list, job.parameters);
  if (!total || extra || wholeIn(total, 1) !== lines.length)
    throw new InputError(
      `the list starts with the number of its files, which is ${lines.length}`,
      total?.place ?? { file: list.file },
    );
  const entries = lines.map(([name, format, role, material, label, more]) => {
    if (!material || more)
      throw new InputError(
        'a line has a file, its format, its type, a material and perhaps a name',
        name.place,
      );
    const source = asPlainRows(read('grid', name.text, name.place));
    const stated = wholeIn(format, 0, ESRI);
    return {
      source,
      format: isEsri(source) ? ESRI : stated,
      name: label?.text ?? basename(name.text, extname(name.text)),
      role: ROLES[wholeIn(role, 1, ROLES.length) - 1],
      region: wholeIn(material, 1, lines.length),
      place: name.place,
    };
  });
  const lattice = latticeOf(namelist, entries.find(({ format }) => format === ESRI)?.source);
  const axes = (['x', 'y'] as const).map((axis) => stationsAlong(axis, lattice, namelist, job));
  const columns = axes[0].length * axes[1].length;
  if (columns === 1) namelist.fail('ifsubgrid', 'this leaves only one point of the grids');
  requireRoom(columns * entries.length, namelist.place);
  const [is, js] = axes.map(({ length, stationAt }) =>
    Array.from({ length }, (_, at) => stationAt(at)),
  );
  const [xs, ys] = [
    is.map(({ at }) => lattice.x0 + at * lattice.dx),
    js.map(({ at }) => lattice.y0 + at * lattice.dy),
  ];
  const surfaces = entries.map(({ source, format, ...rest }): Surface => {
    const grid = readElevations(source, format, lattice, job.warn);
    const isPartial = rest.role === 'repository';
    const valueAt = (i: number, j: number): number => {
      const value = grid.values[i + lattice.nx * j];
      if (isPartial) return value === OUTSIDE_REPOSITORY ? NaN : value;
      if (!Number.isNaN(value)) return value;
      const where = briefPoint([lattice.x0 + i * lattice.dx, lattice.y0 + j * lattice.dy]);
      throw new InputError(
        `there is no data at ${where}`,
        grid.placeOf(i + lattice.nx * j),
        'Fill the gap, or leave it out with ifsubgrid.',
      );
    };
    const heights = Float64Array.from({ length: columns }, (_, column) =>
      between(js[Math.floor(column / is.length)], (j) =>
        between(is[column % is.length], (i) => valueAt(i, j)),
      ),
    );
    const placeOf = (column: number): Place =>
      grid.placeOf(
        is[column % is.length].low + lattice.nx * js[Math.floor(column / is.length)].low,
      );
    return { ...rest, heights, placeOf };
  });
  return { xs, ys, surfaces };
}

function latticeOf(namelist: Namelist, esri: Source | undefined): Lattice {
  const own = esri && esriLattice(esri);
  const need = (key: keyof Lattice, value: number | undefined): number =>
    value ?? own?.[key] ?? namelist.fail(key, `the namelist needs ${key}`);
  const [x0, y0] = (['x0', 'y0'] as const).map((key) => need(key, namelist.number(key)));
  const [dx, dy] = (['dx', 'dy'] as const).map((key) => need(key, namelist.positive(key)));
  const [nx, ny] = (['nx', 'ny'] as const).map((key) => need(key, namelist.whole(key, 1)));
  return { x0, y0, dx, dy, nx, ny };
}

/** A position along an axis, in points of the grids, between two that are kept. */
interface Station {
  readonly at: number;
  readonly low: number;
  readonly high: number;
}

function between({ at, low, high }: Station, valueAt: (index: number) => number): number {
  return at === low
    ? valueAt(low)
    : valueAt(low) + ((valueAt(high) - valueAt(low)) * (at - low)) / (high - low);
}

function stationsAlong(
  axis: 'x' | 'y',
  lattice: Lattice,
  namelist: Namelist,
  { warn }: Job,
): { length: number; stationAt(index: number): Station } {
  const stepKey = axis === 'x' ? 'istep' : 'jstep';
  const [step, parts, count] = [
    namelist.count(stepKey),
    namelist.count(`i${axis}refine`),
    lattice[`n${axis}`],
  ];
  const last = Math.floor((count - 1) / step);
  const kind = namelist.whole('ifsubgrid', 0, 2) ?? 0;
  const [from, to] = [`${axis}min`, `${axis}max`].map((key, end) => {
    const value = namelist.number(key);
    if (kind === 0 && value !== undefined)
      warn(`${key} is not used without ifsubgrid`, namelist.token(key)?.place);
    if (kind === 0 || value === undefined) return end * last;
    const index =
      kind === 1
        ? Math.trunc(value) - 1
        : (value - lattice[`${axis}0`]) / (step * lattice[`d${axis}`]);
    if (index < -1e-6 || index > last + 1e-6) namelist.fail(key, `${key} is outside the grids`);
    const kept = end === 0 ? Math.ceil(index - 1e-6) : Math.floor(index + 1e-6);
    if (Math.abs(kept - index) > 1e-6)
      warn(
        `${key} is between points, so the mesh ends at ${lattice[`${axis}0`] + kept * step * lattice[`d${axis}`]}`,
        namelist.token(key)?.place,
      );
    return kept;
  });
  if (from > to)
    namelist.fail(`${axis}min`, `no point of the grids lies from ${axis}min to ${axis}max`);
  if (to === last && last * step < count - 1 && !(kind > 0 && namelist.token(`${axis}max`)))
    warn(
      `${stepKey} does not reach the last point, so the mesh ends short along ${axis}`,
      namelist.token(stepKey)?.place,
    );
  const stationAt = (at: number): Station => {
    const low = step * (from + Math.floor(at / parts));
    return { at: low + (step * (at % parts)) / parts, low, high: low + step };
  };
  return { length: (to - from) * parts + 1, stationAt };
}
