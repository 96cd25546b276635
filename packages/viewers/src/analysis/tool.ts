import { basename, extname } from 'node:path';
import { detectFormat, readProbe, readText } from '@fieldline/formats';
import { brief, briefPoint, InputError, ScriptReader, type Place } from '@fieldline/script';
import {
  alignedList,
  displayPath,
  findForFlag,
  MAX_SCRIPT_BYTES,
  parseNumbers,
  type FlagValues,
  type Job,
  type Tool,
} from '@fieldline/toolkit';
import { loadResult, meshUnit } from '../results.ts';
import { configurationAt, configurationNames } from './configuration.ts';
import { readAnalysisScript } from './script.ts';
import { Session } from './session.ts';
import { analyzeTrace } from './trace.ts';

export const ANALYZE_FLAGS = {
  point: { type: 'text', describe: 'X,Y[,Z]: give every quantity here, in mesh units' },
  fit: {
    type: 'switch',
    describe: 'With --point: fit a quadratic over one region, by least squares',
  },
  configuration: { type: 'text', describe: 'FILE: take the quantities from a configuration file' },
  script: { type: 'text', describe: 'FILE: run this .SCR script on the result' },
  time: { type: 'text', describe: 'SECONDS: where to read a probe file (default: its end)' },
  smooth: { type: 'count', describe: 'N: smooth a probe file this many times first' },
} as const;

type Settings = Partial<FlagValues<typeof ANALYZE_FLAGS>>;

const isScript = (path: string): boolean => extname(path).toLowerCase() === '.scr';

/** The answers become the summary's metrics. For --point, `describe` gets them as text with their units. */
export function analyzeTool(settings: Settings, describe: (text: string) => void = () => {}): Tool {
  const { point, script } = settings;
  return {
    name: 'analyze',
    extensions: ['.scr'],
    takesResult: true,
    resultExtensions: ['.vtu'],
    isQuery: (input) => !isScript(input) && script === undefined,
    prefixOf: (input) =>
      /\.p\d+$/i.test(input)
        ? basename(input)
        : basename(script ?? input, extname(script ?? input)),
    async run(job) {
      if (point !== undefined && (script !== undefined || isScript(job.input)))
        throw new InputError('--point goes with a result; a script has its own Point lines');
      if (script !== undefined && isScript(job.input))
        throw new InputError('--script goes with a result, and this is a script already');
      if (isScript(job.input) || script !== undefined) return runScript(job, settings);
      const place = { file: displayPath(job.input) };
      if (point === undefined) return readTrace(job, settings, place);
      const text = job.parameters.expand(point, { file: '--point' });
      const form = ['X', 'X,Y'][text.split(',').length - 1] ?? 'X,Y,Z';
      const given = parseNumbers('point', text, form);
      if (job.options.check) return;
      describe(valuesAt(await openSession(job, settings), given, place));
    },
  };
}

async function openSession(job: Job, { configuration, fit }: Settings): Promise<Session> {
  const session = new Session(job);
  if (fit) session.sampling = 'fit';
  if (configuration !== undefined)
    session.configure(
      configurationAt(
        job,
        findForFlag(job, 'configuration', 'configuration', configurationNames(configuration)),
      ),
    );
  if (isScript(job.input)) return session;
  await job.progress('reading');
  session.load(await loadResult(job, job.input), basename(job.input));
  return session;
}

async function runScript(job: Job, settings: Settings): Promise<void> {
  const { script } = settings;
  const path =
    script === undefined
      ? job.input
      : findForFlag(job, 'script', 'script', [script, `${script}.scr`]);
  const source = job.read(path, (file) => readText(file, MAX_SCRIPT_BYTES));
  const reader = new ScriptReader(source, job.parameters, job.warn);
  const statements = readAnalysisScript(reader, script !== undefined);
  if (job.options.check) return;
  const session = await openSession(job, settings);
  for (const statement of statements) {
    await job.progress('analysing');
    await statement(session);
  }
  session.record.close();
}

function readTrace(job: Job, { time, smooth = 0 }: Settings, place: Place): void {
  const [seconds] =
    time === undefined
      ? []
      : parseNumbers('time', job.parameters.expand(time, { file: '--time' }), 'SECONDS');
  if (job.options.check) return;
  if (job.read(job.input, detectFormat)?.kind !== 'probe')
    throw new InputError('say what to find, with --point X,Y,Z or --script FILE');
  analyzeTrace(job, job.read(job.input, readProbe), seconds, Math.min(smooth, 1000), place);
}

function valuesAt(session: Session, given: readonly number[], place: Place): string {
  const { result, job } = session;
  const site = session.site(session.position(given, place), place);
  const rows = result.quantities.map(({ name, unit, valueAt }) => {
    job.metrics[name] = valueAt(site);
    return [name, `${brief(job.metrics[name], 7)} ${unit}`.trimEnd()] as const;
  });
  const when = result.time === undefined ? '' : `, t = ${brief(result.time)} s`;
  const where = `${briefPoint(given)} ${meshUnit(result)}`.trimEnd();
  return `At ${where}${when}:\n${alignedList(rows)}`;
}
