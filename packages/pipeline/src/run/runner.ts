// The steps that `run`, `watch`, `status` and `graph` have in common.
import { join, resolve } from 'node:path';
import { REPORT_NAME, type RunRecord, type StepRecord } from '@fieldline/formats';
import { InputError, nearestWord, quote, suggest } from '@fieldline/script';
import { isInside, listFolder, lookUp } from '@fieldline/toolkit';
import { FileHashes } from '../cache/hashes.ts';
import { Receipts } from '../cache/state.ts';
import { pipelineName, readPipeline } from '../file/read.ts';
import type { Installation } from '../installation.ts';
import { makePlan } from '../plan/plan.ts';
import type { Plan } from '../plan/task.ts';
import { recordRun, writeRecord } from '../results/record.ts';
import type { RunSettings } from '../settings.ts';
import { forecast } from './forecast.ts';
import { UP_TO_DATE, withoutResult, withResult } from './outcome.ts';
import { Round, selection } from './round.ts';
import { Workspace } from './workspace.ts';

export interface RunResult extends RunRecord {
  /** The path of the report page; null after a dry run. */
  readonly report: string | null;
}

/** The pipeline or batch file that a name stands for; its extension may be left out. */
export function findPipeline(given: string): string {
  const name = given || 'pipeline.yaml';
  const { found } = lookUp(
    [name, ...['.yaml', '.yml', '.bat'].map((ending) => name + ending)],
    ['.'],
  );
  if (found) return found;
  const guess = nearestWord(name.replace(/.*[\\/]/, ''), listFolder(resolve(name, '..')));
  throw new InputError(`there is no such file.${guess ? ` Did you mean "${guess}"?` : ''}`, {
    file: name,
  });
}

export function outDirOf(path: string, { outDir }: RunSettings): string {
  return resolve(outDir ?? join('out', pipelineName(path)));
}

/** Reads the file and checks every script. */
export async function loadPlan(
  path: string,
  settings: RunSettings,
  installation: Installation,
  consulted: (path: string) => void = () => {},
): Promise<Plan> {
  consulted(path);
  const pipeline = readPipeline(path, [...installation.tools.keys()]);
  const ids = pipeline.steps.map(({ id }) => id);
  const unknown = settings.only.find((id) => !ids.includes(id));
  if (unknown !== undefined)
    throw new InputError(
      `--only names the unknown step ${quote(unknown)}.${suggest(unknown, ids)}`,
    );
  const plan = await makePlan(
    { pipeline, outDir: outDirOf(path, settings), installation, consulted },
    settings.set,
  );
  for (const task of plan.tasks) {
    const { sources, toolFiles } = task.inspection;
    for (const source of [...sources, ...toolFiles]) consulted(source);
    if (![path, ...sources].some((source) => isInside(task.folder, source))) continue;
    const hint = 'Choose another --out-dir, or rename the step.';
    throw new InputError(
      "this step's results would go into a folder that holds its sources",
      task.step.place,
      hint,
    );
  }
  for (const warning of plan.warnings) settings.observer.note(`warning: ${warning}`);
  return plan;
}

/** Writes run.json, results.csv and the report. */
export async function conclude(
  plan: Plan,
  steps: readonly StepRecord[],
  settings: RunSettings,
  installation: Installation,
): Promise<RunResult> {
  const record = recordRun(plan, steps, settings.signal?.aborted ?? false);
  await writeRecord(plan, record, () => installation.writeReport(plan.outDir));
  return { ...record, report: join(plan.outDir, REPORT_NAME) };
}

export async function runOnce(
  path: string,
  settings: RunSettings,
  installation: Installation,
): Promise<RunResult> {
  const plan = await loadPlan(path, settings, installation);
  const workspace = await Workspace.open(plan, settings, () => {});
  try {
    const steps = await new Round(plan, workspace, settings).run();
    return await conclude(plan, steps ?? [], settings, installation);
  } finally {
    await workspace.close();
  }
}

/** What a run would do. It takes no lock and writes nothing. */
export async function dryRun(
  path: string,
  settings: RunSettings,
  installation: Installation,
): Promise<RunResult> {
  const plan = await loadPlan(path, settings, installation);
  const receipts = new Receipts(plan.outDir);
  const { chosen, isForced } = selection(plan, settings);
  const steps = [...forecast(plan, receipts, new FileHashes(plan.outDir), isForced)].map(
    ([task, reason]) => {
      const receipt = receipts.get(task.key);
      if (!chosen.has(task))
        return withoutResult(task, 'skipped', 'it is not among the steps of --only');
      if (reason || !receipt) return withoutResult(task, 'skipped', `would run: ${reason}`);
      return withResult(task, 'cached', UP_TO_DATE, receipt);
    },
  );
  steps.forEach((step, at) => settings.observer.finished(plan.tasks[at].key, step));
  return { ...recordRun(plan, steps, false), convergence: [], report: null };
}
