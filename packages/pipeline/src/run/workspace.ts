import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@fieldline/script';
import {
  displayPath,
  errorCode,
  isAbandonedDraft,
  isDiskFull,
  listFolder,
  systemCause,
  WriteError,
} from '@fieldline/toolkit';
import { FileHashes } from '../cache/hashes.ts';
import { identityOf } from '../cache/staleness.ts';
import { Receipts, STATE_FOLDER } from '../cache/state.ts';
import type { Executor } from '../executors/executor.ts';
import { endRemains, RUN_VARIABLE, slurmJobName } from '../executors/guardian.ts';
import { openExecutor } from '../executors/open.ts';
import { valueOf } from '../plan/cases.ts';
import { searchPath } from '../plan/programs.ts';
import type { Plan, Task } from '../plan/task.ts';
import type { RunSettings } from '../settings.ts';
import { Attempt, type Workshop } from './attempt.ts';
import { clearWork } from './folders.ts';
import { acquireLock, type Lock } from './lock.ts';

/** While a runner works in a folder, this file is there for people and scripts to see. */
export function activeMarker(folder: string, name: string): string {
  return join(folder, `${name}.ACTIVE`);
}

/** Takes the lock on `folder`, which is kept in `stateFolder`, and ends what a dead holder left running. */
export async function takeFolder(
  stateFolder: string,
  folder: string,
  settings: RunSettings,
): Promise<Lock> {
  const { executor, signal, observer } = settings;
  if (executor === 'slurm' && !searchPath('sbatch')) {
    throw new InputError('--executor slurm needs sbatch, which is not on the PATH');
  }
  const lock = await acquireLock(stateFolder, executor, signal, ({ pid, host }) =>
    observer.note(
      `waiting for the runner that has ${displayPath(folder)} (process ${pid} on ${host})`,
    ),
  ).catch((error: unknown) => {
    if (!errorCode(error)) throw error;
    if (isDiskFull(error)) throw new WriteError(displayPath(folder), systemCause(error));
    const hint = 'Choose a folder with --out-dir.';
    throw new InputError(
      `cannot write here: ${systemCause(error)}`,
      { file: displayPath(folder) },
      hint,
    );
  });
  if (lock.reclaimed) {
    const { token, pid, executor: theirs } = lock.reclaimed;
    observer.note(`taking over from a runner that died (process ${pid})`);
    endRemains(
      [],
      `${RUN_VARIABLE}=${token}`,
      theirs === 'slurm' ? slurmJobName(token) : undefined,
    );
  }
  return lock;
}

/** An output folder that this runner has to itself, and the tools that are running in it. */
export class Workspace implements Workshop {
  readonly hashes: FileHashes;
  readonly receipts: Receipts;
  readonly consulted: Workshop['consulted'];
  /** By task key. In a watch an attempt can outlast the round that started it. */
  readonly attempts = new Map<string, Attempt>();
  private readonly plan: Plan;
  private readonly settings: RunSettings;
  private readonly lock: Lock;
  private executor: Promise<Executor> | undefined;

  private constructor(
    plan: Plan,
    settings: RunSettings,
    lock: Lock,
    consulted: Workshop['consulted'],
  ) {
    this.plan = plan;
    this.settings = settings;
    this.lock = lock;
    this.consulted = consulted;
    this.hashes = new FileHashes(plan.outDir);
    this.receipts = new Receipts(plan.outDir);
    this.receipts.compact();
    writeFileSync(activeMarker(plan.outDir, plan.pipeline.name), `${process.pid}\n`);
  }

  static async open(
    plan: Plan,
    settings: RunSettings,
    consulted: Workshop['consulted'],
  ): Promise<Workspace> {
    const lock = await takeFolder(join(plan.outDir, STATE_FOLDER), plan.outDir, settings);
    try {
      if (lock.reclaimed) {
        plan.tasks.forEach(clearWork);
        for (const folder of [plan.outDir, join(plan.outDir, STATE_FOLDER)]) {
          for (const name of listFolder(folder).filter(isAbandonedDraft))
            rmSync(join(folder, name));
        }
      }
      return new Workspace(plan, settings, lock, consulted);
    } catch (error) {
      rmSync(activeMarker(plan.outDir, plan.pipeline.name), { force: true });
      lock.release();
      throw error;
    }
  }

  getExecutor(): Promise<Executor> {
    const { outDir, pipeline } = this.plan;
    this.executor ??= openExecutor(
      this.settings.executor,
      this.lock.token,
      join(outDir, STATE_FOLDER),
      pipeline.slurm,
    );
    return this.executor;
  }

  start(task: Task, reason: string, executor: Executor, threads: number): Attempt {
    const attempt = new Attempt(this, task, reason, this.plan.pipeline.folder, executor, threads);
    this.attempts.set(task.key, attempt);
    void attempt.result.then(() => this.attempts.delete(task.key));
    return attempt;
  }

  /** Cancels the attempts that `isStale` picks, and waits for their processes to go. */
  async cancel(isStale: (attempt: Attempt) => boolean): Promise<Attempt[]> {
    const stale = [...this.attempts.values()].filter(isStale);
    for (const attempt of stale) attempt.cancel();
    await Promise.all(stale.map(({ result }) => result));
    return stale;
  }

  async close(): Promise<void> {
    try {
      await this.cancel(() => true);
      await (await this.executor)?.close();
      rmSync(activeMarker(this.plan.outDir, this.plan.pipeline.name), { force: true });
      this.hashes.save();
    } finally {
      this.lock.release();
    }
  }
}

/** Whether an attempt at `running` would also serve for `wanted`. */
export function isSameRun(running: Task, wanted: Task): boolean {
  return (
    identityOf(running) === identityOf(wanted) &&
    [...running.used, ...wanted.used].every(
      (name) => valueOf(running.values, name) === valueOf(wanted.values, name),
    )
  );
}
