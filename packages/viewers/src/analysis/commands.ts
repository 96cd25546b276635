// The commands that every result takes.
import { basename } from 'node:path';
import {
  choice,
  counted,
  InputError,
  integer,
  optional,
  quote,
  readArguments,
  real,
  rest,
  word,
  type Argument,
  type Place,
  type Token,
} from '@fieldline/script';
import { findQuantity, findRegion, findResult, loadResult } from '../results.ts';
import { loadConfiguration } from './configuration.ts';
import { analysisCommand as command, type AnalysisCommand } from './dialect.ts';
import { pointsAlong, recordMatrix, recordPoint, recordScan, type Span } from './samples.ts';
import { OUTSIDE, recordLimits, recordSurfaceIntegrals, recordVolumeIntegrals } from './totals.ts';

const MAX_POINTS = 1_000_000;

/** One to three coordinates. */
export const POSITION: Argument<number[]> = {
  syntax: 'x y [z]',
  read: (cursor) =>
    [real('x'), optional(real('y')), optional(real('z'))].flatMap(
      (part) => part.read(cursor) ?? [],
    ),
};

/** Two positions, with as many coordinates in each. */
export const ENDS: Argument<[number[], number[]]> = {
  syntax: 'x1 y1 [z1] x2 y2 [z2]',
  read(cursor) {
    const values: number[] = [];
    while (values.length % 2 === 1 || values.length === 0 || (values.length < 6 && cursor.peek()))
      values.push(real('a coordinate').read(cursor));
    return [values.slice(0, values.length / 2), values.slice(values.length / 2)];
  },
};

function span(axis: string): Argument<Span> {
  const parts = [real(`${axis}Min`), real(`${axis}Max`), integer(`n${axis}`, { min: 0 })] as const;
  return {
    syntax: parts.map(({ syntax }) => syntax).join(' '),
    read: (cursor) => [parts[0].read(cursor), parts[1].read(cursor), parts[2].read(cursor)],
  };
}

export function requireFewPoints(count: number, place: Place): void {
  if (count <= MAX_POINTS) return;
  throw new InputError(`this asks for ${counted(count, 'point')}; the limit is a million`, place);
}

const isExternal = ({ text }: Token): boolean => /^[-\u2010-\u2015\u2212]/.test(text);

export const SETTING_COMMANDS: readonly AnalysisCommand[] = [
  command({
    name: 'Input',
    args: [word('file')],
    summary: 'Loads a solution or a mesh. `heat.001` also finds `heat.001.vtu`.',
    isSetting: true,
    async run(session, [name]) {
      const path = findResult(session.job, name);
      await session.job.progress('reading');
      session.load(await loadResult(session.job, path), basename(path));
    },
  }),
  command({
    name: 'Output',
    args: [word('name')],
    summary: "The .DAT file for what follows. Default: the script's prefix.",
    isSetting: true,
    run: ({ record }, [name]) => record.open(name),
  }),
  command({
    name: 'Label',
    args: [word('name')],
    summary: 'Names the next analysis, for its metrics and its CSV file.',
    isSetting: true,
    check([{ text, place }]) {
      if (!/^\p{L}/u.test(text)) throw new InputError('a label starts with a letter', place);
    },
    run: ({ record }, [name]) => record.nameNext(name),
  }),
  command({
    name: 'Configuration',
    args: [word('file')],
    summary: 'Takes the quantities from a [configuration file](formats/configuration.md).',
    isSetting: true,
    run: (session, [name]) => session.configure(loadConfiguration(session.job, name)),
  }),
  command({
    name: 'Interpolation',
    args: [choice(['Linear', 'LSQ'], { lin: 'Linear' })],
    summary: 'Shape functions (the default), or a least-squares quadratic over one region.',
    isSetting: true,
    run: (session, [kind]) => void (session.sampling = kind === 'LSQ' ? 'fit' : 'element'),
  }),
  command({
    name: 'NScan',
    args: [integer('intervals', { min: 1, max: MAX_POINTS })],
    summary: 'The number of intervals in a `Scan`. Default: 150.',
    isSetting: true,
    run: (session, [intervals]) => void (session.scanIntervals = session.scanCount = intervals),
  }),
  command({
    name: 'Record',
    args: [choice(['Full', 'Field'])],
    summary:
      "Whether scans and matrices list every quantity, or the first four (or a configuration's `NRecord`).",
    isSetting: true,
    run: (session, [set]) => void (session.listsAll = set === 'Full'),
  }),
];

export const ANALYSIS_COMMANDS: readonly AnalysisCommand[] = [
  command({
    name: 'Point',
    args: [POSITION],
    summary: 'Every quantity at a point.',
    run: (session, [at], { place }) => recordPoint(session, session.position(at, place), place),
  }),
  command({
    name: 'Scan',
    aliases: ['Line'],
    args: [ENDS],
    summary: 'The quantities along a straight line.',
    run(session, [ends], { place }) {
      const [from, to] = ends.map((end) => session.position(end, place));
      return recordScan(session, pointsAlong(from, to, session.scanIntervals), place);
    },
  }),
  command({
    name: 'GenScan',
    args: [],
    summary: 'The quantities at the points that follow, one to a line, up to `End`.',
    opensBlock: true,
    check(_, { block, place }) {
      if (block.length === 0) throw new InputError('this scan has no points', place);
      for (const line of block) readArguments(line, '', [POSITION]);
    },
    run(session, _, { block, place }) {
      const path = block.map((line) =>
        session.position(readArguments(line, '', [POSITION])[0], line[0].place),
      );
      return recordScan(session, path, place);
    },
  }),
  command({
    name: 'Matrix',
    args: [word('file'), span('x'), span('y'), optional(span('z'))],
    summary: 'The quantities on a regular grid. An axis with no intervals takes its middle.',
    check: ([, ...spans], { place }) =>
      requireFewPoints(
        spans.reduce((count, each) => count * (each ? each[2] + 1 : 1), 1),
        place,
      ),
    run: (session, [file, ...spans]) =>
      recordMatrix(
        session,
        file,
        spans.filter((each) => each !== undefined),
      ),
  }),
  command({
    name: 'VolumeInt',
    aliases: ['FullAnalysis', 'Region'],
    args: [rest(word('region'))],
    summary: 'Volumes and volume integrals, over some regions or all.',
    run(session, [names], { place }) {
      const regions = names.map((name) => findRegion(session.result, name.text, name.place));
      recordVolumeIntegrals(session, regions, place);
    },
  }),
  command({
    name: 'SurfaceInt',
    args: [word('region'), rest(word('region'))],
    summary:
      'The flow out of some regions into those with a minus sign, by default all others. ' +
      '`-Outside` is the boundary of the mesh.',
    check([first, others], { place }) {
      if ([first, ...others].every(isExternal))
        throw new InputError('name an internal region, with no minus sign', place);
    },
    run(session, [first, others], { place }) {
      const [inner, outer] = [false, true].map((wanted) =>
        [first, ...others]
          .filter((name) => isExternal(name) === wanted)
          .map(({ text, place: where }) =>
            /^.outside$/i.test(text)
              ? OUTSIDE
              : findRegion(session.result, text.slice(Number(wanted)), where),
          ),
      );
      const both = inner.find((region) => outer.includes(region));
      if (both !== undefined)
        throw new InputError(`region ${quote(String(both))} is both internal and external`, place);
      recordSurfaceIntegrals(session, inner, outer, place);
    },
  }),
  command({
    name: 'Limits',
    args: [rest(word('quantity'))],
    summary:
      'The least, greatest and mean of some quantities, by default the first, in all and by region.',
    run(session, [names], { place }) {
      const { quantities } = session.result;
      const wanted = names.map((name) => findQuantity(quantities, name.text, name.place));
      recordLimits(session, wanted.length > 0 ? wanted : quantities.slice(0, 1), place);
    },
  }),
  command({
    name: 'Plot',
    args: [
      word('view'),
      word('picture'),
      integer('width', { min: 300, max: 6000 }),
      integer('height', { min: 300, max: 6000 }),
    ],
    summary:
      'Draws the solution as a [saved .FPV view](formats/view.md#fpv-views) shows it: a .BMP, or a .PNG or .SVG if so named.',
    async run(session, [view, picture, ...size]) {
      const { plotSavedView } = await import('./picture.ts');
      plotSavedView(session, view, picture, size);
    },
  }),
];
