// Elevation grids: the five formats of MESHGEN, and ESRI's ASCII grid.
import {
  brief,
  commaHint,
  counted,
  InputError,
  parseNumber,
  placeIn,
  quote,
  type Place,
  type Source,
  type Warn,
} from '@fieldline/script';

export interface Lattice {
  readonly x0: number;
  readonly y0: number;
  readonly dx: number;
  readonly dy: number;
  readonly nx: number;
  readonly ny: number;
}

export interface Elevations {
  /** Along x, then y from the south. NaN where there is no data. */
  readonly values: Float64Array;
  placeOf(point: number): Place;
}

/** By format: the lines of its heading, and the numbers to a point. */
const LAYOUTS = [
  [1, 1],
  [1, 1],
  [0, 3],
  [2, 3],
  [2, 4],
];
export const ESRI = 5;

function headerOf(source: Source): Map<string, number> {
  const header = new Map<string, number>();
  for (const [row, line] of source.lines.entries()) {
    if (!/[^\s,]/.test(line)) continue;
    const [, key, text] = /^\s*([a-z_]+)[\s,]+([^\s,]+)[\s,]*$/i.exec(line) ?? [];
    if (!key || /^nan$/i.test(key)) break;
    const value = /^nan$/i.test(text) ? NaN : parseNumber(text);
    if (value === undefined)
      throw new InputError(`expected a number, found ${quote(text)}`, placeIn(source, row));
    header.set(key.toLowerCase(), value);
  }
  return header;
}

export function isEsri({ lines }: Source): boolean {
  return /^\s*n(?:cols|rows)[\s,]+\d+[\s,]*$/i.test(
    lines.find((line) => /[^\s,]/.test(line)) ?? '',
  );
}

/** Its values stand at the centres of its cells. */
export function esriLattice(source: Source): Lattice {
  const header = headerOf(source);
  const [nx = 0, ny = 0] = [header.get('ncols'), header.get('nrows')];
  const [dx, dy] = ['dx', 'dy'].map((key) => header.get(key) ?? header.get('cellsize') ?? NaN);
  const [x0, y0] = [dx, dy].map(
    (step, axis) =>
      header.get(`${'xy'[axis]}llcenter`) ??
      (header.get(`${'xy'[axis]}llcorner`) ?? NaN) + step / 2,
  );
  if (
    [nx, ny].every((count) => Number.isInteger(count) && count > 0) &&
    dx > 0 &&
    dy > 0 &&
    Number.isFinite(x0 + y0)
  )
    return { x0, y0, dx, dy, nx, ny };
  throw new InputError(
    'an ESRI grid starts with ncols, nrows, xllcorner, yllcorner and cellsize',
    placeIn(source, 0),
    commaHint(source),
  );
}

function describe({ x0, y0, dx, dy, nx, ny }: Lattice): string {
  return `${nx} × ${ny} points from (${x0}, ${y0}), ${brief(dx)} and ${brief(dy)} apart`;
}

export function readElevations(
  source: Source,
  format: number,
  lattice: Lattice,
  warn: Warn,
): Elevations {
  const { x0, y0, dx, dy, nx, ny } = lattice;
  const header = format === ESRI ? headerOf(source) : undefined;
  if (header) {
    const own = esriLattice(source);
    const gaps = [
      (own.x0 - x0) / dx,
      (own.y0 - y0) / dy,
      nx * (own.dx / dx - 1),
      ny * (own.dy / dy - 1),
      own.nx - nx,
      own.ny - ny,
    ];
    if (gaps.some((gap) => Math.abs(gap) > 1e-3))
      throw new InputError(
        `this grid has ${describe(own)}, but the mesh has ${describe(lattice)}`,
        placeIn(source, 0),
      );
  }
  const [heading, width] = header
    ? [
        Math.max(
          0,
          source.lines.findIndex((line) => /^[\s,]*(?:nan\b|[^\s,a-z])/i.test(line)),
        ),
        1,
      ]
    : LAYOUTS[format];
  const [numbers, rows]: number[][] = [[], []];
  for (let row = heading; row < source.lines.length; row++) {
    const line = source.lines[row];
    // The fields of format 1 may touch.
    const words = (format === 1 ? line.replace(/\.\d\d(?=[-\d]+\.)/g, '$& ') : line)
      .split(/[\s,]+/)
      .filter(Boolean);
    if (width > 1 && words.length > 0 && words.length !== width)
      throw new InputError(
        `format ${format} has ${width} numbers to a line, and this has ${words.length}`,
        placeIn(source, row),
        commaHint(source, row),
      );
    for (const text of words) {
      const value = header && /^nan$/i.test(text) ? NaN : parseNumber(text);
      if (value === undefined)
        throw new InputError(
          `expected a number, found ${quote(text)}`,
          placeIn(source, row, line.indexOf(text), text.length),
        );
      numbers.push(value);
      rows.push(row);
    }
  }
  const count = numbers.length / width;
  if (count !== nx * ny)
    throw new InputError(
      `this grid has ${counted(count, 'point')}, but the mesh has ${nx} × ${ny}`,
      placeIn(source, rows[width * nx * ny] ?? rows.at(-1) ?? 0),
      commaHint(source),
    );
  const startOf = (point: number): number =>
    width * (header ? (point % nx) + nx * (ny - 1 - Math.floor(point / nx)) : point);
  const placeOf = (point: number): Place => placeIn(source, rows[startOf(point)]);
  const missing = header && (header.get('nodata_value') ?? -9999);
  const values = Float64Array.from(
    { length: count },
    (_, point) => numbers[startOf(point) + width - 1],
  ).map((z) => (z === missing ? NaN : z));
  const isAstray = (_: number, point: number): boolean =>
    Math.abs((numbers[startOf(point) + width - 3] - x0) / dx - (point % nx)) > 0.5 ||
    Math.abs((numbers[startOf(point) + width - 2] - y0) / dy - Math.floor(point / nx)) > 0.5;
  const astray = width > 1 ? values.findIndex(isAstray) : -1;
  if (astray >= 0)
    warn(
      `the x and y here are not used, and do not fit the mesh's ${describe(lattice)}, along x first`,
      placeOf(astray),
    );
  return { values, placeOf };
}
