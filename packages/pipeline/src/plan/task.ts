import { basename, dirname, join } from 'node:path';
import type { Pipeline, StepDefinition } from '../file/pipeline.ts';
import type { Expectation } from '../run/expect.ts';
import type { Case, Values } from './cases.ts';
import type { Recipe } from './recipe.ts';

/** What validating a step found out before it runs. */
export interface Inspection {
  /** The program and its arguments up to the step's own. For a built-in tool, `fieldline TOOL`. */
  readonly launcher: readonly string[];
  /** Changes with the code of a built-in tool. */
  readonly fingerprint: string;
  /** Whether the tool may use several threads, and so needs a share of the cores. */
  readonly threaded: boolean;
  /** The script as the tool is to get it, if that does not depend on a folder. */
  readonly script: string | undefined;
  /** The files that make up an outside tool: its executable, and files named in its command. */
  readonly toolFiles: readonly string[];
  /** Files and folders that the step is known to read. */
  readonly sources: readonly string[];
  /** The parameters that the script uses; undefined if it could not be checked, and may use any. */
  readonly used: readonly string[] | undefined;
}

/** One run of a step, which stands for every case in which it would be the same. */
export interface Task {
  readonly step: StepDefinition;
  readonly recipe: Recipe;
  readonly inspection: Inspection;
  readonly values: Values;
  /** The names in `values` that the result depends on, as far as is known before the run. */
  readonly used: readonly string[];
  readonly needs: readonly Task[];
  readonly cases: readonly Case[];
  /** The folder between the output folder and the step's; null if all cases share the task. */
  readonly caseName: string | null;
  /** `CASE/STEP` or `STEP`: the name in messages and the path under the output folder. */
  readonly key: string;
  readonly folder: string;
  readonly expectations: readonly Expectation[];
}

export interface Plan {
  readonly pipeline: Pipeline;
  readonly outDir: string;
  readonly cases: readonly Case[];
  /** Each comes after those that it needs. */
  readonly tasks: readonly Task[];
  readonly warnings: readonly string[];
}

/** The tool writes here. It is beside the step's folder, so relative paths hold in both. */
export function workFolder({ folder }: Task): string {
  return join(dirname(folder), `.${basename(folder)}.work`);
}

export function logFile({ folder }: Task): string {
  return `${folder}.log`;
}

/** Where the outputs of a failed run are kept for inspection. */
export function failedFolder({ folder }: Task): string {
  return `${folder}.failed`;
}

/** The given tasks, and all that they need. */
export function withNeeds(tasks: Iterable<Task>): Set<Task> {
  const all = new Set(tasks);
  for (const task of all) for (const need of task.needs) all.add(need);
  return all;
}
