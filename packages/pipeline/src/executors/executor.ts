import type { Resources } from '../file/pipeline.ts';

/** One process to run. */
export interface Launch {
  /** Launches of one step can share a job array. */
  readonly step: string;
  readonly argv: readonly string[];
  readonly cwd: string;
  readonly env: Readonly<Record<string, string>>;
  /** Standard error goes here, and standard output too unless `stdout` names another file. */
  readonly log: string;
  readonly stdout: string | undefined;
  readonly resources: Resources;
  /** Seconds. */
  readonly timeout: number | undefined;
}

/** How a process ended: `failure` completes the sentence "the tool ...". */
export interface Ending {
  readonly failure?: string;
}

export interface Executor {
  /** How many launches may be under way at once, unless --jobs says otherwise. */
  readonly defaultJobs: number;
  /** The threads for a step that does not ask for cores, when `concurrent` steps are running. */
  threadsFor(concurrent: number): number;
  /** Resolves once the process and all that it started have gone, also after `signal` aborts it. */
  run(launch: Launch, signal: AbortSignal): Promise<Ending>;
  close(): Promise<void>;
}

export function exitedWith(code: number): Ending {
  return code === 0 ? {} : { failure: `exited with code ${code}` };
}

export function timedOut(seconds: number): Ending {
  return { failure: `was stopped at its timeout of ${seconds} s` };
}
