import { StepFailure, TransientSolver } from '@fieldline/numerics';
import { brief, counted, InputError, type Warn } from '@fieldline/script';
import { ComputationError, Interrupted, type Progress } from '@fieldline/toolkit';
import { HeatLedger } from './balance.ts';
import type { Drive, Landmark } from './drive.ts';
import { placeOf } from './functions.ts';
import type { Dumps } from './output/dumps.ts';
import type { ProbeRecorder } from './output/probes.ts';
import type { HeatProblem } from './problem.ts';
import { nextLanding, scheduleStops, type Timetable } from './schedule.ts';
import { MAX_DUMPS } from './script.ts';
import type { Solution } from './solution.ts';

/** The defaults of Tolerance. With constant coefficients the steps err far less than their estimate. */
const TOLERANCES = { varying: 5e-5, constant: 4e-4 };
/** Between two landings a drive is straight to within this many tolerances of its range. */
const STRAIGHT = 4;
/** Kelvins. A run that starts uniform has no range of its own to judge its first errors by. */
const LEAST_RANGE = 1e-6;

/** The steps that DtMin kept longer than accuracy wanted. */
interface Overlong {
  steps: number;
  until: number;
  worst: number;
}

export async function solveDynamic(
  problem: HeatProblem,
  recorder: ProbeRecorder,
  dumps: Dumps,
  warn: Warn,
  progress: Progress,
): Promise<Solution> {
  const { terms, startTime, layout } = problem;
  const { tolerance = TOLERANCES[terms ? 'varying' : 'constant'] } = layout.script.dynamic;
  const control = { ...layout.script.dynamic, tolerance };
  const timetables = timetablesOf(problem, tolerance);
  const solver = new TransientSolver(problem, {
    ...control,
    startTime,
    terms,
    leastRange: terms && leastRange(problem),
  });
  const ledger = new HeatLedger(problem.meter);
  const overlong: Overlong = { steps: 0, until: 0, worst: 0 };
  const save = (): string => {
    recorder.record(solver.time);
    return dumps.write(solver.time);
  };
  let failure: Solution['failure'];
  try {
    recorder.record(startTime);
    for (const stop of scheduleStops(control).filter(
      ({ time }) => startTime === 0 || time > startTime * (1 + 1e-6),
    )) {
      while (solver.time < stop.time) {
        if (solver.steps >= control.maxSteps)
          throw new StepFailure(`NStepMax is ${control.maxSteps}`);
        if (dumps.count >= MAX_DUMPS) throw new StepFailure(`the limit is ${MAX_DUMPS} data files`);
        const landing = nextLanding(timetables, solver.time, stop.time);
        const step = solver.advance(landing.time, ledger.exchanged);
        const { length, error } = step;
        if (landing.isJump && solver.time === landing.time) solver.restart();
        ledger.record(step);
        if (error > control.tolerance) noteOverlong(overlong, solver.time, error);
        if (solver.steps % control.stepsPerRecord === 0) recorder.record(solver.time);
        if (solver.steps % control.stepsPerDump === 0) save();
        const done =
          timetables.length > 0
            ? solver.time / control.endTime
            : shareDone(solver, length, control.endTime, control.maxStep);
        await progress('stepping', done);
      }
      if (stop.dump) save();
    }
    recorder.record(solver.time);
  } catch (error) {
    if (!(error instanceof StepFailure || error instanceof Interrupted)) throw error;
    const [file, when] = [save(), `${brief(solver.time)} s of ${brief(control.endTime)} s`];
    failure =
      error instanceof Interrupted
        ? new Interrupted(`${file} holds the state at ${when}. Go on from it with --resume ${file}`)
        : new ComputationError(
            `the run stopped at ${when}: ${error.message}`,
            'The last data file holds that state. Check DUnit and the time-step commands.',
          );
  }
  warnOfOverlong(overlong, control.minStep, warn);
  const { time, steps, rejectedSteps, iterations, levels } = solver;
  return {
    balance: ledger.balance(),
    work: { time, steps, rejectedSteps, iterations },
    levels,
    failure,
  };
}

function timetablesOf(
  { layout: { functions, script }, imported }: HeatProblem,
  tolerance: number,
): Timetable[] {
  const { endTime, maxSteps } = script.dynamic;
  return [...functions.drives].flatMap(([timed, drive]) => {
    const corners = drive.landmarks(STRAIGHT * tolerance);
    const moves = imported?.displacement.includes(drive);
    const marks =
      imported && moves ? withStrides(corners, drive, imported.stride, maxSteps) : corners;
    const steps =
      marks.filter(({ time }) => time <= endTime).length *
      Math.max(1, Math.floor(endTime / drive.period));
    if (steps <= maxSteps) return marks.length > 0 ? [{ marks, period: drive.period }] : [];
    const reason = `following this up to TMax takes at least ${counted(steps, 'step')}, and NStepMax is ${maxSteps}`;
    throw new InputError(
      reason,
      placeOf(timed),
      'Raise NStepMax or Tolerance, or use its mean over time.',
    );
  });
}

/** Adds landmarks so that a moving source goes at most `stride` from one to the next. */
function withStrides(
  marks: readonly Landmark[],
  drive: Drive,
  stride: number,
  most: number,
): Landmark[] {
  return marks.flatMap((mark, at) => {
    const from = marks[at - 1]?.time ?? 0;
    const start = drive.value(from + 1e-9 * (mark.time - from));
    const count = Math.min(most + 1, Math.ceil(Math.abs(drive.value(mark.time) - start) / stride));
    const between = Array.from(
      { length: count - 1 },
      (_, n) => from + ((mark.time - from) * (n + 1)) / count,
    );
    return [...between.map((time) => ({ time, isJump: false })), mark];
  });
}

function leastRange({ layout: { regions, functions } }: HeatProblem): number {
  const drives = regions.all.flatMap(({ material: { fixed } }) =>
    fixed === undefined ? [] : [functions.drive(fixed, 'temperature')],
  );
  return Math.max(
    LEAST_RANGE,
    Math.max(...drives.map(({ greatest }) => greatest)) -
      Math.min(...drives.map(({ least }) => least)),
  );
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
