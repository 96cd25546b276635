import type { StepRecord } from '@fieldline/formats';
import type { Values } from './plan/cases.ts';

/** The settings of a run. They mirror the flags of `fieldline run`. */
export interface PipelineOptions {
  /** By default `out/NAME` under the current folder. */
  readonly outDir?: string;
  readonly set?: Readonly<Record<string, number | string>>;
  /** How many steps may run at once. */
  readonly jobs?: number;
  /** Run only these steps, and those that they need. */
  readonly only?: readonly string[];
  readonly force?: boolean;
  readonly keepGoing?: boolean;
  readonly executor?: 'local' | 'slurm';
  readonly signal?: AbortSignal;
}

/** Follows a run. A task is known by its key: `STEP`, or `CASE/STEP`. */
export interface Observer {
  note(message: string): void;
  started(key: string, reason: string): void;
  /** `seconds` is given for a tool that ran. */
  finished(key: string, record: StepRecord, seconds?: number): void;
  /** `running` has the last line of the log of some of the tasks that are under way. */
  progress(
    done: number,
    total: number,
    running: readonly (readonly [key: string, line: string])[],
  ): void;
}

export interface RunSettings extends PipelineOptions {
  readonly set: Values;
  readonly only: readonly string[];
  readonly force: boolean;
  readonly keepGoing: boolean;
  readonly executor: 'local' | 'slurm';
  readonly observer: Observer;
}

const SILENT: Observer = { note() {}, started() {}, finished() {}, progress() {} };

export function settingsFrom(options: PipelineOptions, observer = SILENT): RunSettings {
  const { set = {}, only = [], force = false, keepGoing = false, executor = 'local' } = options;
  const values = Object.fromEntries(
    Object.entries(set).map(([name, value]) => [name, String(value)]),
  );
  const jobs = options.jobs === undefined ? undefined : Math.max(1, Math.floor(options.jobs) || 1);
  return { ...options, set: values, jobs, only, force, keepGoing, executor, observer };
}
