// The .KBT equation-of-state table: docs/formats/kbt.md.
import {
  brief,
  InputError,
  parseNumber,
  placeIn,
  readTable,
  withDecimalPoints,
  type Source,
  type TableRow,
} from '@fieldline/script';
import { readText, type ByteSource, type Chunks } from '../bytes.ts';
import { textRows } from '../columns.ts';

/** Pressure (Pa) and internal energy (J/kg) over density (kg/m³) and temperature (K). */
export interface StateTable {
  /** Both rise. */
  readonly densities: Float64Array;
  readonly temperatures: Float64Array;
  /** Density i and temperature j are at j + i × temperatures.length. */
  readonly pressure: Float64Array;
  readonly energy: Float64Array;
  /** The density and temperature of a region that has no HydInit. */
  readonly ambient?: readonly [number, number];
}

const VERSION = 1;
const MAX_POINTS = 250_000;
const MAX_BYTES = 40e6;
const KEYWORD = /^[\s"]*(KBT|Ambient)\b(.*)/i;

export function readStateTable(file: ByteSource): StateTable {
  const source = withDecimalPoints(readText(file, MAX_BYTES));
  const version = keywordRow(source, 'KBT', 1);
  if (!version) {
    const hint = 'A table starts with the line "KBT 1". See docs/formats/kbt.md.';
    throw new InputError('this is not a Fieldline .KBT table', { file: file.name }, hint);
  }
  if (version.values[0] !== VERSION) {
    const reason = `this table has version ${version.values[0]}, and this Fieldline reads ${VERSION}`;
    throw new InputError(reason, version.places[0]);
  }
  const lines = source.lines.map((line) => (KEYWORD.test(line) ? '' : line));
  const rows = readTable({ ...source, lines }, 4, MAX_POINTS);
  if (!lines.some((line) => /^[\s"]*EndFile\b/i.test(line)))
    throw new InputError('the table has no EndFile line, so it may be cut short', {
      file: file.name,
    });
  const ambient = keywordRow(source, 'Ambient', 2)?.values;
  return { ...gridOf(rows), ...(ambient && { ambient: [ambient[0], ambient[1]] }) };
}

/** The numbers after a keyword, if some line starts with it. */
function keywordRow(source: Source, keyword: string, count: number): TableRow | undefined {
  const row = source.lines.findIndex((line) => {
    const [, word, rest] = KEYWORD.exec(line) ?? [];
    const first = rest?.split(/[\s,;:=()"]+/).find(Boolean) ?? '';
    return word?.toLowerCase() === keyword.toLowerCase() && parseNumber(first) !== undefined;
  });
  if (row < 0) return undefined;
  const lines = source.lines.slice(0, row + 1).fill('');
  lines[row] = source.lines[row].replace(/"?[a-z]+"?/i, (word) => ' '.repeat(word.length));
  return { ...readTable({ ...source, lines }, count)[0], places: [placeIn(source, row)] };
}

function gridOf(rows: TableRow[]): StateTable {
  rows.sort((a, b) => a.values[0] - b.values[0] || a.values[1] - b.values[1]);
  const [densities, temperatures] = [0, 1].map((column) => {
    const axis = Float64Array.from(new Set(rows.map(({ values }) => values[column]))).sort();
    const { places } = rows.find(({ values }) => values[column] === axis[0]) ?? rows[0];
    const name = ['density', 'temperature'][column];
    if (axis[0] < 0) throw new InputError(`a ${name} cannot be negative`, places[column]);
    if (axis.length < 2)
      throw new InputError(`a table needs two values of ${name}`, places[column]);
    return axis;
  });
  const width = temperatures.length;
  for (let at = 0; at < Math.max(rows.length, densities.length * width); at++) {
    const { values, places } = rows[Math.min(at, rows.length - 1)];
    const before = at > 0 && at < rows.length ? rows[at - 1] : undefined;
    if (before?.values[0] === values[0] && before.values[1] === values[1])
      throw new InputError(`line ${before.places[0].line} has this state too`, places[0]);
    const [density, temperature] = [densities[Math.floor(at / width)], temperatures[at % width]];
    if (values[0] !== density || values[1] !== temperature) {
      const reason = `there is no row for ${brief(density, 10)} kg/m³ and ${brief(temperature, 10)} K`;
      throw new InputError(reason, places[0], 'Give every density the same temperatures.');
    }
    if (before && at % width > 0 && values[3] <= before.values[3]) {
      const reason = `the energy must rise with temperature, but line ${before.places[0].line} has as much or more`;
      throw new InputError(
        reason,
        places[3],
        'The columns are density, temperature, pressure and energy.',
      );
    }
  }
  const [pressure, energy] = [2, 3].map((at) =>
    Float64Array.from(rows, ({ values }) => values[at]),
  );
  return { densities, temperatures, pressure, energy };
}

/** `notes` become comments. */
export function* writeStateTable(table: StateTable, notes: readonly string[] = []): Chunks {
  const { densities, temperatures, pressure, energy, ambient } = table;
  const columns = (cells: readonly (number | string)[]): string =>
    cells.map((cell) => ` ${cell}`.padStart(20)).join('');
  yield `KBT ${VERSION}\n${notes.map((note) => `* ${note}\n`).join('')}`;
  if (ambient) yield `Ambient ${ambient.join(' ')}\n`;
  yield `*${columns(['density (kg/m3)', 'temperature (K)', 'pressure (Pa)', 'energy (J/kg)']).slice(1)}\n`;
  const width = temperatures.length;
  yield* textRows(pressure.length, (at) =>
    columns([
      densities[Math.floor(at / width)],
      temperatures[at % width],
      pressure[at],
      energy[at],
    ]),
  );
  yield 'EndFile\n';
}
