import { closeSync, openSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { execa, type Options } from 'execa';
import { exitedWith, timedOut, type Ending, type Executor, type Launch } from './executor.ts';
import { Guardian, RUN_VARIABLE } from './guardian.ts';

/** How long a tool has to tidy up after it is asked to stop. */
const GRACE_MS = 2000;
const HAS_GROUPS = process.platform !== 'win32';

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
    let child: ReturnType<typeof execa>;
    try {
      child = execa(launch.argv[0], launch.argv.slice(1), {
        cwd: launch.cwd,
        env: { ...this.environment, ...launch.env, [RUN_VARIABLE]: this.token },
        extendEnv: false,
        stdio: ['ignore', stdout, log],
        detached: HAS_GROUPS,
        cleanup: false,
        reject: false,
      } as Options);
    } catch (error) {
      return { failure: `could not be started: ${(error as Error).message}` };
    } finally {
      for (const descriptor of new Set([log, stdout])) closeSync(descriptor);
    }
    const { pid } = child;
    if (pid === undefined)
      return { failure: `could not be started: ${(await child).originalMessage}` };
    this.guardian.watch(pid);
    const timers: NodeJS.Timeout[] = [];
    let overdue = false;
    const stop = (): void => {
      signalGroup(pid, 'SIGTERM');
      timers.push(setTimeout(() => signalGroup(pid, 'SIGKILL'), GRACE_MS));
    };
    const expire = (): void => {
      overdue = true;
      stop();
    };
    if (launch.timeout) timers.push(setTimeout(expire, 1000 * launch.timeout));
    if (signal.aborted) stop();
    signal.addEventListener('abort', stop);
    const result = await child;
    signal.removeEventListener('abort', stop);
    timers.forEach(clearTimeout);
    // Whatever the tool left running could still write into its results.
    if (HAS_GROUPS) signalGroup(pid, 'SIGKILL');
    this.guardian.forget(pid);
    if (overdue) return timedOut(launch.timeout ?? 0);
    return result.exitCode === undefined
      ? { failure: `was killed by ${result.signal}` }
      : exitedWith(result.exitCode);
  }

  async close(): Promise<void> {
    this.guardian.dismiss();
  }
}

function signalGroup(pid: number, name: NodeJS.Signals): void {
  try {
    process.kill(HAS_GROUPS ? -pid : pid, name);
  } catch {
    // Nothing is left of the group.
  }
}
