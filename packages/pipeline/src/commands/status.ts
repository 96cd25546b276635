import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { writeJson } from '@fieldline/formats';
import { printable } from '@fieldline/script';
import { parseFlags, type Subcommand } from '@fieldline/toolkit';
import { batchStateFolder, isBatchFile } from '../batch/paths.ts';
import { FileHashes } from '../cache/hashes.ts';
import { Receipts, STATE_FOLDER } from '../cache/state.ts';
import type { Installation } from '../installation.ts';
import { workFolder, type Plan } from '../plan/task.ts';
import { hasFailed } from '../run/folders.ts';
import { forecast } from '../run/forecast.ts';
import { activeHolder } from '../run/lock.ts';
import { UP_TO_DATE, withResult } from '../run/outcome.ts';
import { findPipeline, loadPlan } from '../run/runner.ts';
import { PLAN_FLAGS, settingsOf } from './flags.ts';

const USAGE = {
  name: 'status',
  operand: '[FILE]',
  description:
    'Says for each step of a pipeline whether it is running, done, failed or stale, and why. For ' +
    'a .BAT file, says whether the task is running. Changes nothing.',
  flags: { ...PLAN_FLAGS, json: { type: 'switch', describe: 'Print the states as JSON' } },
  examples: ['fieldline status pipeline.yaml'],
} as const;

interface StepState {
  readonly id: string;
  readonly case: string | null;
  readonly status: 'running' | 'done' | 'failed' | 'stale';
  readonly reason: string;
  readonly dir: string;
}

function statesOf(plan: Plan, isActive: boolean): StepState[] {
  const receipts = new Receipts(plan.outDir);
  return [...forecast(plan, receipts, new FileHashes(plan.outDir))].map(([task, reason]) => {
    const state = (status: StepState['status'], why: string): StepState => ({
      id: task.step.id,
      case: task.caseName,
      status,
      reason: why,
      dir: task.folder,
    });
    const receipt = receipts.get(task.key);
    if (isActive && existsSync(workFolder(task)))
      return state('running', reason ?? '--force was given');
    if (reason && hasFailed(task)) return state('failed', 'its last run failed; see its log');
    if (reason || !receipt) return state('stale', reason ?? '');
    const checked = withResult(task, 'cached', UP_TO_DATE, receipt);
    return state(checked.status === 'failed' ? 'failed' : 'done', checked.reason);
  });
}

export function statusCommand(installation: Installation): Subcommand {
  return async (argv, signal) => {
    const parsed = await parseFlags(USAGE, argv);
    if (!parsed) return 0;
    const path = findPipeline(parsed.operand);
    const plan = isBatchFile(path)
      ? undefined
      : await loadPlan(path, settingsOf(parsed.flags, signal), installation);
    const holder = activeHolder(plan ? join(plan.outDir, STATE_FOLDER) : batchStateFolder(path));
    const steps = plan ? statesOf(plan, holder !== undefined) : [];
    const lines = steps.map(
      ({ status, reason }, at) =>
        `${status.padEnd(7)}  ${plan?.tasks[at].key}${status === 'done' ? '' : `: ${reason}`}`,
    );
    lines.push(
      holder
        ? `A runner is active (process ${holder.pid} on ${holder.host}).`
        : 'No runner is active.',
    );
    const json = { formatVersion: 1, active: holder !== undefined, steps };
    process.stdout.write(
      parsed.flags.json ? writeJson(json) : `${lines.map(printable).join('\n')}\n`,
    );
    return 0;
  };
}
