import { availableParallelism } from 'node:os';
import { readMdf, writeHeatData, writeProbe, type HeatData } from '@fieldline/formats';
import { nodeCount, rescaleGrid, type GridShape, type HexGrid } from '@fieldline/mesh';
import {
  ARENA_BYTES,
  ArenaFullError,
  startNetworkTeam,
  type NetworkTeam,
} from '@fieldline/numerics';
import { brief, counted, InputError, ScriptReader, type Place } from '@fieldline/script';
import {
  ComputationError,
  formatBytes,
  requireMemory,
  scriptOf,
  type Job,
  type Tool,
} from '@fieldline/toolkit';
import { solveDynamic } from './dynamic.ts';
import type { HeatScript } from './model.ts';
import { ProbeRecorder } from './probes.ts';
import { heatListing, heatMetrics, surveyTemperatures, type DumpRecord } from './results.ts';
import { readHeatScript } from './script.ts';
import { setUp, type HeatProblem } from './setup.ts';
import { solveStatic } from './static.ts';

/** Bytes a node on a mesh of boxes: in the solver's arena, and in all. */
const FOOTPRINT = { static: { arena: 90, total: 150 }, dynamic: { arena: 112, total: 180 } };
/** A solution whose heat balance is off by more than this is not passed as good. */
const WORST_BALANCE = 1e-3;
const SMALLER = 'Use larger cells where the field is smooth, or model only a symmetric part.';

export const heatwaveTool: Tool = {
  name: 'heatwave',
  extensions: ['.win', '.hin'],
  async run(job) {
    const script = readHeatScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
    if (job.options.check) return;
    // Started first, so that its threads are up by the time the mesh is read.
    const team = startNetworkTeam(job.options.threads ?? script.threads ?? availableParallelism());
    try {
      await solveAndWrite(job, await loadProblem(job, script, team));
    } catch (error) {
      if (error instanceof ArenaFullError)
        throw new InputError(error.message, script.place, SMALLER);
      throw error;
    } finally {
      team.close();
    }
  },
};

async function loadProblem(job: Job, script: HeatScript, team: NetworkTeam): Promise<HeatProblem> {
  await job.progress('reading the mesh');
  const grid = readMesh(job, script);
  await job.progress('assembling');
  return setUp(team, script, grid, job.warn);
}

function readMesh(job: Job, script: HeatScript): HexGrid {
  const name = script.mesh?.text ?? job.prefix;
  const place = script.mesh?.place ?? script.place;
  const endings = [job.extension('.mdf'), '.mdf', '.MDF'];
  const names = /\.mdf$/i.test(name)
    ? [name]
    : [...new Set(endings.map((ending) => name + ending))];
  const hint = 'Make it with fieldline metamesh, or name the folder that holds it with --search.';
  const path = job.find('mesh', names, place, hint);
  const grid = job.read(path, (file) => readMdf(file, (shape) => admit(shape, script, place)));
  rescaleGrid(grid, script.unitsPerMetre);
  return grid;
}

function admit(shape: GridShape, { mode }: HeatScript, place: Place): void {
  const nodes = nodeCount(shape);
  const { arena, total } = FOOTPRINT[mode];
  requireMemory(nodes * total, counted(nodes, 'node'), place);
  if (nodes * arena <= ARENA_BYTES) return;
  const reason = `${counted(nodes, 'node')} need about ${formatBytes(nodes * arena)} in the solver, which holds 4 GiB`;
  throw new InputError(reason, place, SMALLER);
}

async function solveAndWrite(job: Job, problem: HeatProblem): Promise<void> {
  const { script } = problem;
  const recorder = new ProbeRecorder(problem);
  const dumps: DumpRecord[] = [];
  const dump = (state: HeatData): void => {
    const temperatures = surveyTemperatures(problem);
    if (!Number.isFinite(temperatures.mean)) {
      throw new ComputationError(
        'the temperatures overflowed',
        'Check DUnit and the material values.',
      );
    }
    const extension = `.${String(dumps.length + 1).padStart(3, '0')}`;
    const file = job.write(extension, writeHeatData(state, script.encoding));
    dumps.push({ file, time: state.time, temperatures });
  };
  await job.progress('building the multigrid levels');
  const solution =
    script.mode === 'static'
      ? await solveStatic(problem, dump, job.progress)
      : await solveDynamic(problem, recorder, dump, job.warn, job.progress);
  const last = dumps.at(-1);
  const final =
    last?.time === (solution.work.time ?? 0) ? last.temperatures : surveyTemperatures(problem);
  if (final.min < -273.16)
    job.warn(`the temperature falls to ${brief(final.min)} °C, below absolute zero`);
  recorder.probes.forEach((probe, at) =>
    job.write(`.p${String(at + 1).padStart(2, '0')}`, writeProbe(probe)),
  );
  Object.assign(job.metrics, heatMetrics(problem, solution, final, recorder.probes));
  heatListing(problem, solution, dumps).write(job, '.wls');
  if (solution.failure) throw solution.failure;
  if (solution.balance.error <= WORST_BALANCE) return;
  throw new ComputationError(
    `the heat balance is off by ${brief(100 * solution.balance.error, 2)}%`,
    `Lower ${script.mode === 'static' ? 'ResTarget' : 'Tolerance and DtMin'}, or narrow the range of conductivities.`,
  );
}
