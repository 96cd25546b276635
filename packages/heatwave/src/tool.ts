import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { ArenaFullError, startNetworkTeam, type NetworkTeam } from '@fieldline/numerics';
import { brief, InputError, ScriptReader } from '@fieldline/script';
import { ComputationError, isFile, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import { solveDynamic } from './dynamic.ts';
import { Functions } from './functions.ts';
import { ABSOLUTE_ZERO, type HeatScript } from './model.ts';
import { Dumps } from './output/dumps.ts';
import { heatListing } from './output/listing.ts';
import { heatMetrics } from './output/metrics.ts';
import { ProbeRecorder } from './output/probes.ts';
import { setUp, type HeatProblem } from './problem.ts';
import { imprecisionOf, sliversBehindFailure } from './rounding.ts';
import { readHeatScript } from './script.ts';
import { layOut, type Layout } from './setup/layout.ts';
import { loadMesh, SMALLER } from './setup/mesh.ts';
import { readSourceFile } from './setup/source-file.ts';
import { readStart, type Start } from './setup/start.ts';
import { solveStatic } from './static.ts';

/** A solution whose heat balance is off by more than this is not passed as good. */
const WORST_BALANCE = 1e-3;

/** `resume` names a data file to go on from. */
export function heatwaveTool(resume?: string): Tool {
  return {
    name: 'heatwave',
    extensions: ['.win', '.hin'],
    async run(job) {
      const script = readHeatScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
      const functions = new Functions(job, script);
      functions.loadAll();
      if (job.options.check) return;
      // Started first, so that its threads are up by the time the mesh is read.
      const team = startNetworkTeam(
        job.options.threads ?? script.threads ?? availableParallelism(),
      );
      try {
        await job.progress('reading the mesh');
        await solve(
          job,
          team,
          layOut(await loadMesh(job, script), script, functions, job.warn),
          resume,
        );
      } catch (error) {
        if (error instanceof ArenaFullError)
          throw new InputError(error.message, script.place, SMALLER);
        throw error;
      } finally {
        team.close();
      }
    },
  };
}

async function solve(
  job: Job,
  team: NetworkTeam,
  layout: Layout,
  resume: string | undefined,
): Promise<void> {
  const { script } = layout;
  const { initialFile, imported } = script;
  const resumed = resume === undefined ? undefined : await readResumed(job, layout, resume);
  const start =
    resumed ??
    (initialFile && {
      ...(await readStart(job, layout, initialFile.text, initialFile.place)),
      time: 0,
    });
  const source = imported.file && (await readSourceFile(job, layout, imported.file));
  await job.progress('assembling');
  const problem = setUp(team, layout, { start, source }, job.warn);
  const recorder = new ProbeRecorder(problem);
  const dumps = await Dumps.open(job, problem);
  if (resumed && script.mode === 'dynamic') {
    dumps.continueFrom(resumed.path);
    recorder.continueFrom(job, dirname(resumed.path), resumed.time);
  }
  await job.progress('building the multigrid levels');
  await solveAndWrite(job, problem, recorder, dumps, resumed === undefined).catch((error) => {
    throw (error instanceof ComputationError && sliversBehindFailure(problem)) || error;
  });
}

async function readResumed(
  job: Job,
  layout: Layout,
  name: string,
): Promise<Start & { path: string }> {
  const place = { file: '--resume' };
  const near = [resolve(job.outputs.folder, name), resolve(name)].find(
    (path) => isFile(path) || isFile(`${path}.vtu`),
  );
  const start = await readStart(job, layout, near ?? name, place);
  const { mode, dynamic } = layout.script;
  if (mode === 'static') return { ...start, time: 0 };
  if (start.time < dynamic.endTime * (1 - 1e-6)) return start;
  const reason = `this state is at ${brief(start.time)} s, and TMax is ${brief(dynamic.endTime)} s`;
  throw new InputError(reason, place, 'Raise TMax, or resume from an earlier file.');
}

async function solveAndWrite(
  job: Job,
  problem: HeatProblem,
  recorder: ProbeRecorder,
  dumps: Dumps,
  isFresh: boolean,
): Promise<void> {
  const { layout } = problem;
  const { script } = layout;
  const solution =
    script.mode === 'static'
      ? await solveStatic(problem, dumps, job.progress)
      : await solveDynamic(problem, recorder, dumps, job.warn, job.progress);
  for (const { file } of isFresh ? dumps.written : []) refuseToReplace(job, script, file);
  const final = dumps.temperaturesAt(solution.work.time ?? 0);
  layout.functions.warnOfEnds();
  const imprecision = imprecisionOf(problem, job.warn);
  dumps.close();
  recorder.write(job);
  Object.assign(job.metrics, heatMetrics(problem, solution, final, recorder.temperatures));
  heatListing(layout, solution, dumps.written).write(job, '.wls');
  if (solution.failure) throw solution.failure;
  if (imprecision) throw imprecision;
  if (final.min < ABSOLUTE_ZERO - 0.01 - 1e-3 * (final.max - final.min)) {
    throw new ComputationError(
      `the temperature falls to ${brief(final.min)} °C, below absolute zero`,
      'More heat is taken out than can reach that place. Check the signs and sizes of sinks and fluxes.',
    );
  }
  if (solution.balance.error <= WORST_BALANCE) return;
  throw new ComputationError(
    `the heat balance is off by ${brief(100 * solution.balance.error, 2)}%`,
    `Lower ${script.mode === 'static' ? 'ResTarget' : 'Tolerance and DtMin'}, or narrow the range of conductivities.`,
  );
}

function refuseToReplace(job: Job, script: HeatScript, file: string): void {
  if (!job.inputAt(resolve(job.outputs.folder, file))) return;
  const hint = 'Rename that file, or choose another folder with --out-dir.';
  throw new InputError(
    `the result would replace ${file}, which this run reads`,
    script.place,
    hint,
  );
}
