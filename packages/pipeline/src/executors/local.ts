import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import spawn from 'cross-spawn';
import { exitedWith, timedOut, type Ending, type Executor, type Launch } from './executor.ts';
import { Guardian, RUN_VARIABLE } from './guardian.ts';
import { hasGroups, signalTree } from './signals.ts';

/** How long a tool has to tidy up after it is asked to stop. */
const GRACE_MS = 2000;

/** Runs each tool on this machine, in a process group of its own. */
export class LocalExecutor implements Executor {
  readonly defaultJobs = availableParallelism();
  private readonly token: string;
  private readonly guardian: Guardian;
  private readonly environment = { ...process.env };

  constructor(token: string) {
    this.token = token;
    this.guardian = new Guardian(token, false);
  }

  threadsFor(concurrent: number): number {
    return Math.max(1, Math.floor(this.defaultJobs / concurrent));
  }

  async run(launch: Launch, signal: AbortSignal): Promise<Ending> {
    const log = openSync(launch.log, 'a');
    const stdout = launch.stdout === undefined ? log : openSync(launch.stdout, 'w');
    let child: ChildProcess;
    try {
      child = spawn(launch.argv[0], launch.argv.slice(1), {
        cwd: launch.cwd,
        env: { ...this.environment, ...launch.env, [RUN_VARIABLE]: this.token },
        stdio: ['ignore', stdout, log],
        detached: hasGroups(),
        windowsHide: true,
      });
    } catch (error) {
      return { failure: `could not be started: ${(error as Error).message}` };
    } finally {
      for (const descriptor of new Set([log, stdout])) closeSync(descriptor);
    }
    const ended = once(child, 'exit').then(
      ([code, name]): Ending =>
        code === null ? { failure: `was killed by ${name}` } : exitedWith(code),
      (error: Error): Ending => ({ failure: `could not be started: ${error.message}` }),
    );
    const { pid } = child;
    if (pid === undefined) return ended;
    this.guardian.watch(pid);
    const timers: NodeJS.Timeout[] = [];
    let overdue = false;
    const stop = (): void => {
      signalTree(pid, 'SIGTERM');
      timers.push(setTimeout(() => signalTree(pid, 'SIGKILL'), GRACE_MS));
    };
    const expire = (): void => {
      overdue = true;
      stop();
    };
    if (launch.timeout) timers.push(setTimeout(expire, 1000 * launch.timeout));
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    const ending = await ended;
    signal.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
    // Whatever the tool left running could still write into its results.
    if (hasGroups()) signalTree(pid, 'SIGKILL');
    this.guardian.forget(pid);
    return overdue ? timedOut(launch.timeout ?? 0) : ending;
  }

  async close(): Promise<void> {
    this.guardian.dismiss();
  }
}
