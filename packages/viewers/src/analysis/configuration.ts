// The configuration file, which defines a user's own quantities: docs/formats/configuration.md.
import type { Quantity, Result, VectorQuantity } from '@fieldline/fem';
import { readText } from '@fieldline/formats';
import { scale } from '@fieldline/mesh';
import {
  briefPoint,
  InputError,
  parseNumber,
  placeIn,
  quote,
  requireShortLine,
  suggest,
  warnOfNoEndFile,
  type Source,
  type Token,
  type Warn,
} from '@fieldline/script';
import { MAX_SCRIPT_BYTES, type Job } from '@fieldline/toolkit';
import { withRegion } from '../results.ts';
import { parseRpn, type Evaluate, type Expression } from './rpn.ts';

/** The sections that define quantities, each with the number of expressions in a line. */
const DEFINING = { INTERPOLATION: 1, VECTOR: 3, VOLUME: 1, SURFACE: 3 } as const;
const PARAMETERS = ['PROGPARAM', 'PROGRAM', 'REALTIMEPARAM'];
const SECTIONS = [
  'HEADER',
  'STOREDQUANT',
  'REGIONQUANT',
  'RUNPARAM',
  ...PARAMETERS,
  ...Object.keys(DEFINING),
];
const MAX_DEFINITIONS = 1000;

type Defining = keyof typeof DEFINING;

interface Definition {
  readonly name: Token;
  readonly parts: readonly Expression[];
}

export interface Configuration {
  readonly definitions: Partial<Record<Defining, Definition[]>>;
  /** By name in lower case, with its `$`. */
  readonly parameters: Map<string, number>;
  /** How many quantities `Record Field` lists, and which is drawn by default, counted from 1. */
  readonly header: { nrecord?: number; slicedisplay?: number };
}

export function loadConfiguration(job: Job, { text, place }: Token): Configuration {
  return configurationAt(job, job.find('configuration', configurationNames(text), place));
}

export function configurationNames(text: string): string[] {
  return [...new Set([text, `${text}.cfg`, text.replace(/^.*[\\/]/, '')])];
}

export function configurationAt(job: Job, path: string): Configuration {
  return job.read(path, (file) => readConfiguration(readText(file, MAX_SCRIPT_BYTES), job.warn));
}

export function readConfiguration(source: Source, warn: Warn): Configuration {
  const configuration: Configuration = { definitions: {}, parameters: new Map(), header: {} };
  let section: Token | undefined;
  let row = 0;
  for (; row < source.lines.length; row++) {
    const [first, ...rest] = wordsOf(source, row);
    if (!first) continue;
    const upper = first.text.toUpperCase();
    if (upper === 'ENDFILE') break;
    if (section && upper === 'END') section = undefined;
    else if (section) readEntry(configuration, section.text, first, rest, warn);
    else if (SECTIONS.includes(upper)) section = { ...first, text: upper };
    else
      throw new InputError(
        `unknown section ${quote(first.text)}.${suggest(upper, SECTIONS)}`,
        first.place,
      );
  }
  if (section) throw new InputError(`this ${section.text} section has no END`, section.place);
  if (row === source.lines.length) warnOfNoEndFile(source, warn);
  if (Object.keys(configuration.definitions).length > 0) return configuration;
  throw new InputError('the configuration defines no quantity', { file: source.file });
}

function wordsOf(source: Source, row: number): Token[] {
  const line = source.lines[row];
  if (/^[\s\u200b]*\*/.test(line)) return [];
  requireShortLine(source, row);
  return Array.from(line.matchAll(/;|[^\s\u200b;=:()]+/g), ({ 0: text, index }) => ({
    text,
    place: placeIn(source, row, index, text.length),
  }));
}

function readEntry(
  { definitions, parameters, header }: Configuration,
  section: string,
  name: Token,
  words: readonly Token[],
  warn: Warn,
): void {
  const key = name.text.toLowerCase();
  const value = words.length === 1 ? parseNumber(words[0].text) : undefined;
  if (section === 'HEADER' && (key === 'nrecord' || key === 'slicedisplay')) {
    if (!(value && Number.isInteger(value) && value > 0))
      throw new InputError(`${name.text} takes a whole number from 1 up`, name.place);
    header[key] = value;
  } else if (PARAMETERS.includes(section)) {
    if (key.startsWith('$') && value !== undefined) parameters.set(key, value);
    else if (section !== 'REALTIMEPARAM')
      throw new InputError('a parameter is written: $Name = number', name.place);
  } else if (section in DEFINING) {
    const list = (definitions[section as Defining] ??= []);
    if (list.some((earlier) => earlier.name.text.toLowerCase() === key))
      throw new InputError(`${quote(name.text)} is already defined in this section`, name.place);
    if (list.length === MAX_DEFINITIONS)
      throw new InputError(`a section defines at most ${MAX_DEFINITIONS} quantities`, name.place);
    list.push({ name, parts: partsOf(name, words, DEFINING[section as Defining], warn) });
  }
}

function partsOf(name: Token, words: readonly Token[], count: number, warn: Warn): Expression[] {
  const parts: Token[][] = [[]];
  for (const word of words) {
    if (word.text === ';') parts.push([]);
    else parts[parts.length - 1].push(word);
  }
  if (parts.length === count && parts.every((part) => part.length > 0))
    return parts.map((part) => parseRpn(part, warn));
  const form = count === 1 ? 'expression' : 'x expression; y expression; z expression';
  throw new InputError(`a line of this section is written: Name = ${form}`, name.place);
}

/** The result with the quantities of each section that the configuration has in place of its own. */
export function configured(result: Result, { definitions, parameters }: Configuration): Result {
  const symbols = symbolsOf(result, parameters);
  const resolve = ({ text, place }: Token): Evaluate => {
    const found = symbols.find(([name]) => name.toLowerCase() === text.toLowerCase());
    if (found) return found[1];
    const guess = suggest(
      text,
      symbols.map(([name]) => name),
    );
    throw new InputError(`this solution has no ${quote(text)}.${guess}`, place);
  };
  const bind = ({ name, parts }: Definition): Evaluate[] =>
    parts.map((part) => finite(part(resolve), name, result));
  const named = ({ name: { text } }: Definition): Omit<Quantity, 'valueAt'> => ({
    name: text,
    label: text,
    unit: '',
  });
  const scalar = (line: Definition): Quantity => ({ ...named(line), valueAt: bind(line)[0] });
  const vector = (line: Definition): VectorQuantity => {
    const [x, y, z] = bind(line);
    return { ...named(line), valueAt: (site) => [x(site), y(site), z(site)] };
  };
  return withRegion({
    ...result,
    quantities: definitions.INTERPOLATION?.map(scalar) ?? result.quantities,
    vectors: definitions.VECTOR?.map(vector) ?? result.vectors,
    densities: definitions.VOLUME?.map(scalar) ?? result.densities,
    fluxes: definitions.SURFACE?.map(vector) ?? result.fluxes,
  });
}

/** The first of a name counts. */
function symbolsOf(result: Result, parameters: ReadonlyMap<string, number>): [string, Evaluate][] {
  const constants = { $DUnit: result.unitsPerMetre ?? 1, $Time: result.time ?? 0, $Pi: Math.PI };
  return [
    ...['$X', '$Y', '$Z'].map((name, axis): [string, Evaluate] => [
      name,
      (site) => site.position[axis],
    ]),
    ['$NReg', ({ cell }) => result.domain.cellRegion[cell]],
    ...Object.entries(result.symbols ?? {}),
    ...[...parameters, ...Object.entries(constants)].map(([name, value]): [string, Evaluate] => [
      name,
      () => value,
    ]),
    ...result.quantities.flatMap(({ name, symbol = name, valueAt }) =>
      [symbol, name].map((spelling): [string, Evaluate] => [`&${spelling}`, valueAt]),
    ),
  ];
}

function finite(valueAt: Evaluate, name: Token, { unitsPerMetre = 1 }: Result): Evaluate {
  return (site) => {
    const value = valueAt(site);
    if (Number.isFinite(value)) return value;
    const where = briefPoint(scale(site.position, unitsPerMetre));
    const hint = 'Look for the logarithm or the root of a value that is not positive.';
    throw new InputError(`${name.text} has no finite value at ${where}`, name.place, hint);
  };
}
