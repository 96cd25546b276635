import type { StepRecord, StepStatus } from '@fieldline/formats';
import type { Receipt } from '../cache/state.ts';
import type { Task } from '../plan/task.ts';
import { describeFailures, judge } from './expect.ts';

/** The record of a task that has no result. `dir` is absolute here. */
export function withoutResult(
  task: Task,
  status: StepStatus,
  reason: string,
  error?: string,
): StepRecord {
  return {
    id: task.step.id,
    case: task.caseName,
    tool: task.step.tool.text,
    status,
    reason,
    dir: task.folder,
    metrics: {},
    outputs: [],
    expectations: [],
    warnings: [],
    ...(error && { error }),
  };
}

/** The record of a task whose folder is up to date. Its `expect` checks are made afresh. */
export function withResult(
  task: Task,
  status: StepStatus,
  reason: string,
  receipt: Receipt,
): StepRecord {
  const { metrics, warnings, outputs } = receipt;
  const expectations = judge(task.expectations, metrics);
  const failures = status === 'skipped' ? '' : describeFailures(expectations, metrics);
  return {
    ...withoutResult(task, failures ? 'failed' : status, failures || reason),
    metrics,
    outputs: Object.keys(outputs),
    expectations,
    warnings,
  };
}

export function succeeded({ status }: StepRecord): boolean {
  return status === 'ran' || status === 'cached';
}

export const UP_TO_DATE = 'nothing that it depends on has changed';
