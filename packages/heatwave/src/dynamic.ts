import { StepFailure, TransientSolver } from '@fieldline/numerics';
import { brief, counted, type Warn } from '@fieldline/script';
import { ComputationError, type Progress } from '@fieldline/toolkit';
import { HeatLedger } from './balance.ts';
import type { ProbeRecorder } from './probes.ts';
import { scheduleStops } from './schedule.ts';
import { MAX_DUMPS } from './script.ts';
import { stateOf, type HeatProblem } from './setup.ts';
import type { Dump, Solution } from './solution.ts';

/** The steps that DtMin kept longer than accuracy wanted. */
interface Overlong {
  steps: number;
  until: number;
  worst: number;
}

export async function solveDynamic(
  problem: HeatProblem,
  recorder: ProbeRecorder,
  dump: Dump,
  warn: Warn,
  progress: Progress,
): Promise<Solution> {
  const control = problem.script.dynamic;
  const solver = new TransientSolver(problem, control);
  const ledger = new HeatLedger(problem.meter, problem, problem.grid, problem.initial ?? problem.u);
  const overlong: Overlong = { steps: 0, until: 0, worst: 0 };
  const dumped: number[] = [];
  const save = (): void => {
    recorder.record(solver.time);
    if (solver.time === dumped.at(-1)) return;
    dumped.push(solver.time);
    dump(stateOf(problem, solver.time));
  };
  let failure: ComputationError | undefined;
  try {
    recorder.record(0);
    for (const stop of scheduleStops(control)) {
      while (solver.time < stop.time) {
        if (solver.steps >= control.maxSteps)
          throw new StepFailure(`NStepMax is ${control.maxSteps}`);
        if (dumped.length >= MAX_DUMPS)
          throw new StepFailure(`the limit is ${MAX_DUMPS} data files`);
        const { length, memory, error } = solver.advance(stop.time, ledger.exchanged(solver.time));
        ledger.record(length, memory);
        if (error > control.tolerance) noteOverlong(overlong, solver.time, error);
        if (solver.steps % control.stepsPerRecord === 0) recorder.record(solver.time);
        if (solver.steps % control.stepsPerDump === 0) save();
        await progress('stepping', shareDone(solver, length, control.endTime, control.maxStep));
      }
      if (stop.dump) save();
    }
    recorder.record(solver.time);
  } catch (error) {
    if (!(error instanceof StepFailure)) throw error;
    save();
    failure = new ComputationError(
      `the run stopped at ${brief(solver.time)} s of ${brief(control.endTime)} s: ${error.message}`,
      'The last data file holds that state. Check DUnit and the time-step commands.',
    );
  }
  warnOfOverlong(overlong, control.minStep, warn);
  const { time, steps, rejectedSteps, iterations, levels } = solver;
  return {
    balance: ledger.balance(time),
    work: { time, steps, rejectedSteps, iterations },
    levels,
    failure,
  };
}

function noteOverlong(overlong: Overlong, time: number, error: number): void {
  overlong.steps++;
  overlong.until = time;
  overlong.worst = Math.max(overlong.worst, error);
}

function warnOfOverlong({ steps, until, worst }: Overlong, minStep: number, warn: Warn): void {
  if (steps === 0) return;
  warn(
    `accuracy wanted steps shorter than DtMin = ${brief(minStep)} s in ${counted(steps, 'step')}, up to ` +
      `t = ${brief(until)} s; the worst erred by about ${brief(100 * worst, 2)}% of the temperature range`,
  );
}

/** Counts steps, not time: in diffusion a step is about a fixed share of the time gone by. */
function shareDone(
  solver: TransientSolver,
  length: number,
  endTime: number,
  maxStep: number,
): number {
  const { time, steps } = solver;
  const growth = Math.max(length / time, 1e-12);
  const levelsOff = Math.min(endTime, Math.max(time, maxStep / growth));
  const ahead = Math.log(levelsOff / time) / growth + (endTime - levelsOff) / maxStep;
  return steps / (steps + ahead);
}
