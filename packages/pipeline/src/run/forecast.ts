import type { FileHashes } from '../cache/hashes.ts';
import { whyStale } from '../cache/staleness.ts';
import type { Receipts } from '../cache/state.ts';
import type { Plan, Task } from '../plan/task.ts';

/** Why each task would run, without running any; undefined for one that is up to date. */
export function forecast(
  { tasks }: Plan,
  receipts: Receipts,
  hashes: FileHashes,
  isForced: (task: Task) => boolean = () => false,
): Map<Task, string | undefined> {
  const reasons = new Map<Task, string | undefined>();
  for (const task of tasks) {
    const waiting = task.needs.find((need) => reasons.get(need) !== undefined);
    const own = isForced(task)
      ? '--force was given'
      : whyStale(task, receipts.get(task.key), hashes);
    reasons.set(
      task,
      own ?? (waiting && `${waiting.key} is out of date, and its results may change`),
    );
  }
  return reasons;
}
