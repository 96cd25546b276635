import { appendFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { listFolder } from '@fieldline/toolkit';
import { execa } from 'execa';
import type { SlurmSettings } from '../file/pipeline.ts';
import { exitedWith, timedOut, type Ending, type Executor, type Launch } from './executor.ts';
import { Guardian, slurmJobName } from './guardian.ts';
import { arrayScript, sbatchArguments, taskScript, TIMEOUT_CODES } from './slurm-scripts.ts';

/** Slurm's default MaxArraySize is 1001. */
const LARGEST_ARRAY = 1000;
const FIRST_POLL_MS = 500;
const LAST_POLL_MS = 30_000;
/** A shared file system may show a job's last file this long after the job has ended. */
const FILE_LAG_MS = 60_000;
/** How long the controller may stay out of reach before the jobs are given up. */
const PATIENCE_MS = 600_000;
const ENDED =
  /^(COMPLETED|FAILED|CANCELLED|TIMEOUT|NODE_FAIL|OUT_OF_MEMORY|PREEMPTED|BOOT_FAIL|DEADLINE)/;
/** Reasons for which a waiting job will never start. */
const HOPELESS =
  /^(Partition(Config|NodeLimit|TimeLimit)|BadConstraints|Invalid(Account|QOS)|launch failed)/i;

interface Job {
  readonly launch: Launch;
  readonly signal: AbortSignal;
  readonly finish: (ending: Ending) => void;
  /** `ARRAY_INDEX` once submitted, and the path of its files less their extension. */
  id?: string;
  stem?: string;
  cancelled?: boolean;
  /** How many polls in a row have shown that it cannot start. */
  refusals?: number;
  /** When it was first seen to have ended without leaving its exit code. */
  silentSince?: number;
}

/** Submits launches as job arrays, and follows them all with one `squeue` call at a time. */
export class SlurmExecutor implements Executor {
  readonly defaultJobs = 2 * LARGEST_ARRAY;
  private readonly name: string;
  private readonly folder: string;
  private readonly settings: SlurmSettings;
  private readonly guardian: Guardian;
  private readonly jobs = new Set<Job>();
  private loop: Promise<void> | undefined;
  private wake = new AbortController();
  private arrays = 0;
  private lastAnswer = Date.now();

  /** `folder` must be on a file system that the nodes share. */
  constructor(token: string, folder: string, settings: SlurmSettings) {
    this.name = slurmJobName(token);
    this.folder = folder;
    this.settings = settings;
    this.guardian = new Guardian(token, true);
    rmSync(folder, { recursive: true, force: true });
  }

  threadsFor(): number {
    return 1;
  }

  run(launch: Launch, signal: AbortSignal): Promise<Ending> {
    return new Promise((resolve) => {
      const finish = (ending: Ending): void => {
        this.jobs.delete(job);
        resolve(ending);
      };
      const job: Job = { launch, signal, finish };
      this.jobs.add(job);
      signal.addEventListener('abort', () => this.wake.abort());
      this.wake.abort();
      this.loop ??= this.follow().finally(() => (this.loop = undefined));
    });
  }

  async close(): Promise<void> {
    await this.loop;
    this.guardian.dismiss();
    rmSync(this.folder, { recursive: true, force: true });
  }

  /** Polls soon after anything happens, and less and less often while nothing does. */
  private async follow(): Promise<void> {
    this.lastAnswer = Date.now();
    for (
      let pause = FIRST_POLL_MS;
      this.jobs.size > 0;
      pause = Math.min(1.5 * pause, LAST_POLL_MS)
    ) {
      // Launches that become ready together arrive within this moment, and share an array.
      await setTimeout(50);
      this.wake = new AbortController();
      try {
        await this.submitNew();
        await this.cancel([...this.jobs].filter(({ signal }) => signal.aborted));
        await setTimeout(pause, undefined, { signal: this.wake.signal }).catch(
          () => (pause = FIRST_POLL_MS / 1.5),
        );
        const before = this.jobs.size;
        await this.poll();
        if (this.jobs.size < before) pause = Math.max(FIRST_POLL_MS, pause / 4) / 1.5;
      } catch (error) {
        await this.cancel([...this.jobs]);
        for (const job of this.jobs)
          job.finish({ failure: `was given up: ${(error as Error).message}` });
      }
      // Finished jobs release the steps that follow them; those should find this loop still going.
      if (this.jobs.size === 0) await setTimeout(0);
    }
  }

  private async submitNew(): Promise<void> {
    const byStep = new Map<string, Job[]>();
    for (const job of this.jobs) {
      if (job.id) continue;
      if (job.signal.aborted) job.finish({ failure: 'was cancelled' });
      else if (byStep.has(job.launch.step)) byStep.get(job.launch.step)?.push(job);
      else byStep.set(job.launch.step, [job]);
    }
    for (const jobs of byStep.values()) {
      for (let at = 0; at < jobs.length; at += LARGEST_ARRAY)
        await this.submit(jobs.slice(at, at + LARGEST_ARRAY));
    }
  }

  private async submit(jobs: readonly Job[]): Promise<void> {
    const folder = join(this.folder, String(++this.arrays));
    mkdirSync(folder, { recursive: true });
    jobs.forEach((job, index) => {
      job.stem = join(folder, String(index));
      writeFileSync(`${job.stem}.sh`, taskScript(job.launch, `${job.stem}.exit`));
    });
    const args = sbatchArguments(jobs[0].launch, jobs.length, this.name, this.settings);
    const result = await execa('sbatch', args, {
      cwd: folder,
      input: arrayScript(folder),
      reject: false,
      detached: true,
    });
    const array = /^\d+/m.exec(result.stdout)?.[0];
    jobs.forEach((job, index) => {
      if (!result.failed && array) job.id = `${array}_${index}`;
      else
        job.finish({
          failure: `was refused by Slurm: ${result.stderr.replaceAll('\n', '; ') || result.shortMessage}`,
        });
    });
  }

  private async cancel(jobs: readonly Job[]): Promise<void> {
    const fresh = jobs.filter((job) => job.id && !job.cancelled);
    if (fresh.length === 0) return;
    const { failed } = await execa(
      'scancel',
      fresh.map(({ id }) => String(id)),
      { reject: false, detached: true },
    );
    for (const job of fresh) job.cancelled = !failed;
  }

  private async poll(): Promise<void> {
    const args = [
      '--noheader',
      '--array',
      '--states=all',
      `--name=${this.name}`,
      '--format=%i|%T|%r',
    ];
    const result = await execa('squeue', args, { reject: false, detached: true, timeout: 120_000 });
    if (result.failed && Date.now() - this.lastAnswer < PATIENCE_MS) return;
    if (result.failed) throw new Error(`squeue has not answered for ten minutes: ${result.stderr}`);
    this.lastAnswer = Date.now();
    const rows = new Map(
      result.stdout.split('\n').map((line) => [line.trim().split('|')[0], line.trim().split('|')]),
    );
    // Listing a folder makes a network file system drop what it remembers about missing files.
    for (let array = 1; array <= this.arrays; array++) listFolder(join(this.folder, String(array)));
    const hopeless: [Job, string][] = [];
    for (const job of this.jobs) {
      if (!job.id) continue;
      const [, state, reason] = rows.get(job.id) ?? [];
      // With several partitions, the reason shown may hold for only one of them.
      const isRefused =
        state === 'PENDING' && HOPELESS.test(reason) && !this.settings.partition?.includes(',');
      job.refusals = isRefused ? (job.refusals ?? 0) + 1 : 0;
      if (job.refusals >= 3) hopeless.push([job, reason]);
      else if (state === undefined || ENDED.test(state)) settle(job, state);
    }
    await this.cancel(hopeless.map(([job]) => job));
    for (const [job, reason] of hopeless)
      job.finish({ failure: `can never be started by Slurm: ${reason}` });
  }
}

/** Finishes a job that has left the queue. `state` is undefined if Slurm no longer lists it. */
function settle(job: Job, state: string | undefined): void {
  const [code, seconds] = readIfThere(`${job.stem}.exit`).split(' ').map(parseFloat);
  const ranToEnd = state === undefined || state === 'COMPLETED';
  const { timeout, log } = job.launch;
  if (ranToEnd && Number.isInteger(code)) {
    const isOverdue =
      timeout !== undefined && TIMEOUT_CODES.includes(code) && seconds >= timeout - 1;
    return job.finish(isOverdue ? timedOut(timeout) : exitedWith(code));
  }
  job.silentSince ??= Date.now();
  // A task cancelled before it started leaves no trace, and no file is on its way.
  const mayYetAppear =
    ranToEnd &&
    !job.cancelled &&
    listFolder(join(String(job.stem), '..')).includes(`${job.id?.split('_')[1]}.out`);
  if (
    Date.now() - job.silentSince <
    (mayYetAppear ? FILE_LAG_MS : ranToEnd && !job.cancelled ? 5000 : 0)
  )
    return;
  appendFileSync(log, readIfThere(`${job.stem}.out`));
  job.finish({
    failure: `was ended by Slurm (job ${job.id}: ${ranToEnd ? 'gone without an exit code' : state})`,
  });
}

function readIfThere(path: string): string {
  try {
    return readFileSync(path, 'utf8');
  } catch {
    return '';
  }
}
