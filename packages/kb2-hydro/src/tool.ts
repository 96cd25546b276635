import { availableParallelism } from 'node:os';
import { ArenaFullError } from '@fieldline/numerics';
import { brief, InputError, ScriptReader } from '@fieldline/script';
import { ComputationError, Interrupted, scriptOf, type Job, type Tool } from '@fieldline/toolkit';
import { balanceOf } from './balance.ts';
import { warnOfDoubts } from './doubts.ts';
import { RunFailure } from './faults.ts';
import { startKernels, type Kernels } from './kernels.ts';
import { setUp, type Problem } from './problem.ts';
import { Records } from './records.ts';
import { listProblem, listRun, stateMetrics } from './results.ts';
import { runToEnd } from './run.ts';
import { readHydroScript } from './script.ts';
import { newAccount, Stepper } from './stepper.ts';

/** The scheme conserves to rounding, so a drift above this means that the numbers broke down. */
const WORST_DRIFT = 1e-6;

/** `resume` names the dump to go on from. */
export function kb2Tool(resume?: string, start = startKernels): Tool {
  return {
    name: 'kb2',
    extensions: ['.kin'],
    async run(job) {
      const script = readHydroScript(new ScriptReader(scriptOf(job), job.parameters, job.warn));
      if (job.options.check) return;
      const kernels = start(job.options.threads ?? availableParallelism());
      try {
        await solveAndWrite(job, await setUp(job, script, kernels.arena), kernels, resume);
      } catch (error) {
        if (error instanceof ArenaFullError)
          throw new InputError(error.message, script.place, 'Use larger cells.');
        throw error;
      } finally {
        kernels.close();
      }
    },
  };
}

async function solveAndWrite(
  job: Job,
  problem: Problem,
  kernels: Kernels,
  resume?: string,
): Promise<void> {
  let stepper = new Stepper(problem, kernels, newAccount(), job.warn);
  const records = new Records(job, problem);
  if (
    ![...Object.values(records.initial), stepper.rate].every(Number.isFinite) ||
    !(records.initial.mass > 0)
  ) {
    const reason =
      'the masses, energies or pressures at t = 0 are too large or too small to compute with';
    throw new InputError(reason, problem.script.place, 'Check DUnit, HydInit and VelInit.');
  }
  const listing = listProblem(problem, records);
  if (resume !== undefined)
    stepper = new Stepper(problem, kernels, records.resume(resume), job.warn);
  const { account } = stepper;
  const stopped = await runToEnd(problem, stepper, records, job.progress).catch((error: unknown) =>
    saveAfter(error, job, records, stepper),
  );
  const balance = balanceOf(problem, records.initial, account);
  Object.assign(job.metrics, balance, stateMetrics(problem, records, account));
  warnOfDoubts(problem, stepper, job.metrics.maxVelocity, job.warn);
  records.writeProbes();
  listRun(listing, records, job.metrics);
  if (stopped) listing.line(`\nStopped: ${stopped.message}`);
  listing.write(job, '.kls');
  if (stopped) throw stopped;
  for (const name of ['massDrift', 'momentumDrift', 'energyDrift']) {
    if (balance[name] <= WORST_DRIFT) continue;
    const advice = 'Check the script for values that are far too large or too small.';
    throw new ComputationError(
      `${name} is ${brief(balance[name], 2)}, so the result cannot be trusted`,
      advice,
    );
  }
}

/** Dumps the last good state, and returns the error with the name of that dump. */
function saveAfter(error: unknown, job: Job, records: Records, { account }: Stepper): Error {
  if (!(error instanceof Interrupted || error instanceof ComputationError)) throw error;
  const path = records.dump(account, true);
  if (error instanceof Interrupted)
    return new Interrupted(
      `the state at t = ${brief(account.time)} s is saved. Go on with --resume ${path}`,
    );
  records.recorder.record(account.time);
  if (!(error instanceof RunFailure)) return error;
  job.metrics.failedElement = error.element;
  return new ComputationError(`${error.reason}. The last state is in ${path}`, error.advice);
}
