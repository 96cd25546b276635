// A runner that is killed outright cannot stop its tools. A small process outlives it to do that:
// it reads a pipe from the runner, and acts when the pipe closes without a farewell.
import { spawn, type ChildProcess } from 'node:child_process';

/** Every process of a run has this variable, set to the run's token. */
export const RUN_VARIABLE = 'FIELDLINE_RUN';

export function slurmJobName(token: string): string {
  return `fieldline-${token}`;
}

/**
 * Kills the process groups of a dead run, any other process that carries its `marker` in its
 * environment, and its Slurm jobs. The guardian gets this function as text, so it stands alone.
 */
export function endRemains(
  groups: readonly number[],
  marker: string,
  jobName: string | undefined,
): void {
  const fs = process.getBuiltinModule('node:fs');
  const { spawnSync } = process.getBuiltinModule('node:child_process');
  const targets = groups.map((pid) => -pid);
  // This finds a tool that was started in the instant before the runner could report it.
  for (const entry of process.platform === 'linux' ? fs.readdirSync('/proc') : []) {
    try {
      const isMarked =
        /^\d+$/.test(entry) &&
        fs.readFileSync(`/proc/${entry}/environ`, 'latin1').split('\0').includes(marker);
      if (isMarked && Number(entry) !== process.pid) targets.push(Number(entry));
    } catch {
      // Another user's process, or one that has just ended.
    }
  }
  for (const target of targets) {
    try {
      if (process.platform !== 'win32') process.kill(target, 'SIGKILL');
      else spawnSync('taskkill', ['/pid', String(-target), '/t', '/f'], { windowsHide: true });
    } catch {
      // It has already gone.
    }
  }
  if (jobName) spawnSync('scancel', [`--name=${jobName}`], { timeout: 60_000 });
}

const GUARDIAN_SOURCE = `
  const [marker, jobName] = process.argv.slice(1);
  const endRemains = ${endRemains.toString()};
  const groups = new Set();
  process.getBuiltinModule('node:readline').createInterface({ input: process.stdin })
    .on('line', (line) => {
      if (line === 'done') process.exit();
      if (line[0] === '+') groups.add(Number(line.slice(1)));
      else groups.delete(Number(line.slice(1)));
    })
    .on('close', () => {
      endRemains([...groups], marker, jobName);
      setTimeout(() => endRemains([], marker, jobName), jobName ? 2000 : 100);
    });
`;

export class Guardian {
  private readonly child: ChildProcess;

  constructor(token: string, usesSlurm: boolean) {
    const args = [
      '-e',
      GUARDIAN_SOURCE,
      `${RUN_VARIABLE}=${token}`,
      ...(usesSlurm ? [slurmJobName(token)] : []),
    ];
    // It needs no certificates or options, and starts in half the time without them.
    const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined, NODE_OPTIONS: undefined };
    this.child = spawn(process.execPath, args, {
      detached: true,
      stdio: ['pipe', 'ignore', 'ignore'],
      env,
      windowsHide: true,
    });
    // Without its guardian a run is still right, and the next runner clears up after a crash.
    this.child.on('error', () => {}).stdin?.on('error', () => {});
    this.child.unref();
  }

  watch(pid: number): void {
    this.child.stdin?.write(`+${pid}\n`);
    this.child.stdin?.uncork();
  }

  /** The next tool usually starts at once, and then one message tells of both. */
  forget(pid: number): void {
    this.child.stdin?.cork();
    setImmediate(() => this.child.stdin?.uncork());
    this.child.stdin?.write(`-${pid}\n`);
  }

  dismiss(): void {
    this.child.stdin?.end('done\n');
  }
}
