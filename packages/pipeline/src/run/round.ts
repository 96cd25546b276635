import { availableParallelism } from 'node:os';
import { resolve } from 'node:path';
import type { StepRecord } from '@fieldline/formats';
import { whyStale } from '../cache/staleness.ts';
import type { Executor } from '../executors/executor.ts';
import { logFile, withNeeds, type Plan, type Task } from '../plan/task.ts';
import type { RunSettings } from '../settings.ts';
import type { Attempt } from './attempt.ts';
import { clearFailed } from './folders.ts';
import { logTail } from './log.ts';
import { succeeded, UP_TO_DATE, withoutResult, withResult } from './outcome.ts';
import type { Workspace } from './workspace.ts';

const PROGRESS_MS = 500;
const CORES = availableParallelism();

/** The tasks that --only leaves in, and those that --force reruns. */
export function selection(
  { tasks }: Plan,
  { only, force }: RunSettings,
): { chosen: Set<Task>; isForced(task: Task): boolean } {
  const isNamed = (task: Task): boolean => only.length === 0 || only.includes(task.step.id);
  return { chosen: withNeeds(tasks.filter(isNamed)), isForced: (task) => force && isNamed(task) };
}

/** One pass over a plan: each task is found up to date, run, or skipped, in the order of its needs. */
export class Round {
  private readonly plan: Plan;
  private readonly workspace: Workspace;
  private readonly settings: RunSettings;
  private readonly selection: ReturnType<typeof selection>;
  private readonly records = new Map<Task, StepRecord>();
  private readonly dependents = new Map<Task, Task[]>();
  /** Tasks whose needs have settled, to be looked at from the end. */
  private readonly ready: Task[];
  /** Tasks that have to run, to be started from the end: one case is finished before the next. */
  private readonly queue: { task: Task; reason: string }[] = [];
  private readonly running = new Map<Task, number>();
  private wake: () => void = () => {};
  private halted: string | undefined;
  private abandoned = false;

  constructor(plan: Plan, workspace: Workspace, settings: RunSettings) {
    this.plan = plan;
    this.workspace = workspace;
    this.settings = settings;
    this.selection = selection(plan, settings);
    for (const task of plan.tasks) this.dependents.set(task, []);
    for (const task of plan.tasks)
      for (const need of task.needs) this.dependents.get(need)?.push(task);
    this.ready = plan.tasks.filter(({ needs }) => needs.length === 0);
  }

  /** Starts nothing more, and returns without waiting for the tools that are running. */
  abandon(): void {
    this.abandoned = true;
    this.wake();
  }

  /** The records in the plan's order, or undefined if the round was abandoned. */
  async run(): Promise<StepRecord[] | undefined> {
    const { signal } = this.settings;
    const interrupt = (): void => {
      this.halted = 'the run was interrupted';
      for (const attempt of this.workspace.attempts.values()) attempt.cancel();
      this.wake();
    };
    if (signal?.aborted) interrupt();
    signal?.addEventListener('abort', interrupt);
    const timer = setInterval(() => this.showProgress(), PROGRESS_MS);
    try {
      while (!this.abandoned && this.records.size < this.plan.tasks.length) {
        const woken = new Promise<void>((done) => (this.wake = done));
        this.triage();
        if (this.queue.length > 0)
          this.dispatch(this.halted ? undefined : await this.workspace.getExecutor());
        if (this.ready.length === 0 && this.records.size < this.plan.tasks.length) await woken;
      }
    } finally {
      clearInterval(timer);
      signal?.removeEventListener('abort', interrupt);
    }
    return this.abandoned
      ? undefined
      : this.plan.tasks.map((task) => this.records.get(task) as StepRecord);
  }

  /** Settles every ready task that need not run, and queues the others. */
  private triage(): void {
    const stale: typeof this.queue = [];
    for (let at = 0; at < this.ready.length; at++) {
      const task = this.ready[at];
      const reason = this.examine(task);
      if (reason) stale.push({ task, reason });
    }
    this.ready.length = 0;
    for (const entry of stale.reverse()) this.queue.push(entry);
  }

  /** Returns why the task has to be started, if it has. */
  private examine(task: Task): string | undefined {
    const { receipts, hashes, attempts, consulted } = this.workspace;
    const receipt = receipts.get(task.key);
    for (const name of [...Object.keys(receipt?.inputs ?? {}), ...(receipt?.absent ?? [])]) {
      consulted(resolve(task.folder, name));
    }
    const carried = attempts.get(task.key);
    if (carried) return this.follow(task, carried);
    const needs = task.needs.map((need) => this.records.get(need) as StepRecord);
    if (!this.selection.chosen.has(task)) {
      const isCurrent =
        receipt &&
        needs.every(({ outputs }) => outputs.length > 0) &&
        !whyStale(task, receipt, hashes);
      const reason = 'it is not among the steps of --only';
      return this.settle(
        task,
        isCurrent
          ? withResult(task, 'skipped', reason, receipt)
          : withoutResult(task, 'skipped', reason),
      );
    }
    const blocked = needs.findIndex((record) => !succeeded(record));
    if (blocked >= 0) {
      const fate = needs[blocked].status === 'failed' ? 'failed' : 'was skipped';
      return this.settle(
        task,
        withoutResult(task, 'skipped', `it needs ${task.needs[blocked].key}, which ${fate}`),
      );
    }
    const reason = this.selection.isForced(task)
      ? '--force was given'
      : whyStale(task, receipt, hashes);
    if (reason || !receipt) return reason;
    clearFailed(task);
    return this.settle(task, withResult(task, 'cached', UP_TO_DATE, receipt));
  }

  private dispatch(executor: Executor | undefined): void {
    const { attempts } = this.workspace;
    const jobs = this.settings.jobs ?? executor?.defaultJobs ?? 1;
    // Without --jobs, steps that ask for several cores each take up that many of the machine's.
    const countsCores = this.settings.jobs === undefined && this.settings.executor === 'local';
    const weight = (task: Task): number =>
      countsCores ? Math.min(task.step.resources.cores ?? 1, CORES) : 1;
    let load = countsCores
      ? [...attempts.values()].reduce((sum, { task }) => sum + weight(task), 0)
      : attempts.size;
    for (let next = this.queue.at(-1); next && !this.abandoned; next = this.queue.at(-1)) {
      const { task, reason } = next;
      if (this.halted || !executor) {
        this.settle(task, withoutResult(task, 'skipped', this.halted ?? ''));
      } else {
        if (load + weight(task) > jobs) return this.wakeWhenFree();
        load += weight(task);
        const threads = task.step.resources.cores ?? executor.threadsFor(this.rivals(jobs));
        this.settings.observer.started(task.key, reason);
        this.follow(task, this.workspace.start(task, reason, executor, threads));
      }
      this.queue.pop();
    }
  }

  /** How many steps that use threads will be running once the free slots are filled. */
  private rivals(jobs: number): number {
    const { attempts } = this.workspace;
    if (attempts.size >= CORES) return CORES;
    const running = [...attempts.values()];
    const next = this.queue.slice(-Math.min(jobs - running.length, CORES));
    return Math.max(1, [...running, ...next].filter(({ task }) => task.inspection.threaded).length);
  }

  /** The slots may all be taken by attempts of an earlier round that this one has not reached. */
  private wakeWhenFree(): void {
    if (this.running.size > 0) return;
    for (const { result } of this.workspace.attempts.values()) void result.then(() => this.wake());
  }

  private follow(task: Task, attempt: Attempt): undefined {
    this.running.set(task, performance.now());
    void attempt.result.then((result) => {
      if (this.abandoned) return;
      if (result.kind === 'done')
        this.settle(task, withResult(task, 'ran', attempt.reason, result.receipt));
      else if (result.kind === 'failed')
        this.settle(task, withoutResult(task, 'failed', result.reason, result.said));
      else this.settle(task, withoutResult(task, 'skipped', this.halted ?? 'it was cancelled'));
      this.wake();
    });
    return undefined;
  }

  private settle(task: Task, record: StepRecord): undefined {
    const started = this.running.get(task);
    this.running.delete(task);
    this.records.set(task, record);
    this.settings.observer.finished(
      task.key,
      record,
      started && (performance.now() - started) / 1000,
    );
    if (record.status === 'failed' && !this.settings.keepGoing) {
      this.halted ??= `${task.key} failed, and --keep-going was not given`;
    }
    for (const next of this.dependents.get(task) ?? []) {
      if (next.needs.every((need) => this.records.has(need))) this.ready.push(next);
    }
    return undefined;
  }

  private showProgress(): void {
    const latest = [...this.running.keys()]
      .slice(0, 4)
      .map((task) => [task.key, logTail(logFile(task), 1)[0] ?? ''] as const);
    this.settings.observer.progress(this.records.size, this.plan.tasks.length, latest);
  }
}
