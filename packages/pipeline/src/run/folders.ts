// Moves a tool's outputs into place. The runner removes only files that it has a receipt for, and
// folders that bear its own mark, so anything else that a user keeps among the results is safe.
import { existsSync, mkdirSync, readdirSync, rmdirSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { isInside, moveInto, removeTree, requireReplaceable } from '@fieldline/toolkit';
import { failedFolder, workFolder, type Task } from '../plan/task.ts';
import { printedSummary } from './launch.ts';

const FAILED_MARK = '.fieldline-failed';

/** Every file under a folder, as sorted paths with forward slashes. Links are not followed. */
export function filesUnder(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .flatMap((entry) =>
      entry.isDirectory()
        ? filesUnder(join(folder, entry.name)).map((name) => `${entry.name}/${name}`)
        : [entry.name],
    )
    .sort();
}

export function clearWork(task: Task): void {
  for (const path of [workFolder(task), printedSummary(task)]) {
    if (existsSync(path)) removeTree(path);
  }
}

/** Returns whether the place for failed outputs is now free. */
export function clearFailed(task: Task): boolean {
  if (hasFailed(task)) removeTree(failedFolder(task));
  return !existsSync(failedFolder(task));
}

export function hasFailed(task: Task): boolean {
  return existsSync(join(failedFolder(task), FAILED_MARK));
}

/** Keeps what a failed tool wrote beside the last good result. */
export function keepFailed(task: Task): void {
  if (clearFailed(task)) {
    mkdirSync(workFolder(task), { recursive: true });
    writeFileSync(join(workFolder(task), FAILED_MARK), '');
    moveInto(workFolder(task), failedFolder(task));
  }
  clearWork(task);
}

/** Replaces the `previous` outputs with the new `outputs`, each by one rename. */
export function install(task: Task, outputs: readonly string[], previous: readonly string[]): void {
  const { folder } = task;
  if (!existsSync(folder)) return moveInto(workFolder(task), folder);
  requireReplaceable([...previous, ...outputs].map((name) => join(folder, name)));
  const current = new Set(outputs);
  for (const name of previous) {
    const path = join(folder, name);
    if (current.has(name) || !isInside(folder, path)) continue;
    try {
      rmSync(path, { force: true });
      for (let parent = dirname(path); parent !== folder; parent = dirname(parent))
        rmdirSync(parent);
    } catch {
      // A folder that is not empty stays.
    }
  }
  for (const name of outputs) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    moveInto(join(workFolder(task), name), join(folder, name));
  }
}
