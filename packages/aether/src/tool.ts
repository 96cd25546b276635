import { availableParallelism } from 'node:os';
import { cellCounts } from '@fieldline/formats/aether';
import { ArenaFullError } from '@fieldline/numerics';
import { brief, InputError, ScriptReader } from '@fieldline/script';
import { Interrupted, Listing, scriptOf, type Tool } from '@fieldline/toolkit';
import { SMALLER } from './inputs.ts';
import { describeSteps, listEnergies, listProblem } from './listing.ts';
import type { Mode } from './model.ts';
import { runPulse } from './modes/pulse.ts';
import { runRes } from './modes/res.ts';
import { runRf } from './modes/rf.ts';
import { Run } from './run.ts';
import { readFieldScript } from './script.ts';
import { setUp } from './setup.ts';
import { startFieldTeam } from './yee/stepper.ts';

const MODES: Readonly<Record<Mode, (run: Run) => Promise<void>>> = {
  Pulse: runPulse,
  Res: runRes,
  RF: runRf,
};

/** `announce` is told the steps before they are taken, unless the run is quiet. */
export function aetherTool(announce?: (text: string) => void): Tool {
  return {
    name: 'aether',
    extensions: ['.ain'],
    async run(job) {
      const started = performance.now();
      const script = readFieldScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
      if (job.options.check) return;
      const threads = job.options.threads ?? availableParallelism();
      // Started first, so that its threads are up by the time the mesh is read.
      const team = startFieldTeam(threads);
      try {
        await job.progress('reading the mesh');
        const listing = new Listing();
        const problem = await setUp(job, script, listing, team, threads);
        listProblem(listing, problem);
        const run = new Run(problem, job, listing, started);
        if (job.options.onProgress) announce?.(describeSteps(problem));
        await solveAndWrite(run);
      } catch (error) {
        throw error instanceof ArenaFullError
          ? new InputError(error.message, script.place, SMALLER)
          : error;
      } finally {
        team.close();
      }
    },
  };
}

/** A run that fails or is interrupted keeps what it has recorded. */
async function solveAndWrite(run: Run): Promise<void> {
  const { job, listing, problem } = run;
  const { script, mesh, schedule, slowing, stepper } = problem;
  const [nx, ny, nz] = cellCounts(mesh.axes);
  Object.assign(job.metrics, {
    elements: nx * ny * nz,
    timeStep: schedule.timeStep,
    steps: 0,
    time: 0,
  });
  if (script.slowing) job.metrics.slowing = slowing.factor;
  const failure = await MODES[script.mode](run).then(
    () => run.checkSlowing(),
    (error: Error) => error,
  );
  if (failure && (failure instanceof InputError || stepper.step === 0)) throw failure;
  Object.assign(job.metrics, { steps: stepper.step, time: stepper.time });
  run.histories.write(job);
  listEnergies(run);
  listing.write(job, '.als');
  if (failure instanceof Interrupted && script.mode === 'Pulse')
    throw new Interrupted(
      `the histories and the space files up to ${brief(stepper.time, 4)} s are saved`,
    );
  if (failure) throw failure;
}
