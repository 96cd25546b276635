// Starts or stops a two-node Slurm cluster on this machine's loopback interface, for tests.
//
//   npx tsx tools/slurm-cluster.ts start DIR     then: export SLURM_CONF=DIR/slurm.conf
//   npx tsx tools/slurm-cluster.ts stop DIR
//
// It needs root, and Debian's slurmctld, slurmd, slurm-client and munge. There is no accounting.
import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { hostname } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';

const NODES = ['n1', 'n2'];
const [action, place] = process.argv.slice(2);
if (!['start', 'stop'].includes(action) || !place) {
  console.error('Usage: slurm-cluster.ts start|stop DIR');
  process.exit(2);
}
const folder = resolve(place);
const env = {
  ...process.env,
  SLURM_CONF: join(folder, 'slurm.conf'),
  PATH: `${process.env.PATH}:/usr/sbin`,
};

async function freePorts(count: number): Promise<number[]> {
  const servers = Array.from({ length: count }, () => createServer());
  await Promise.all(
    servers.map((server) => new Promise<void>((done) => server.listen(0, '127.0.0.1', done))),
  );
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => new Promise((done) => server.close(done))));
  return ports;
}

function configuration([controller, ...ports]: readonly number[]): string {
  const host = hostname().split('.')[0];
  const settings = {
    ClusterName: 'loopback',
    SlurmctldHost: `${host}(127.0.0.1)`,
    SlurmctldPort: controller,
    CommunicationParameters: 'NoCtldInAddrAny,NoInAddrAny',
    SlurmUser: 'root',
    AuthType: 'auth/munge',
    AuthInfo: `socket=${folder}/munge/socket`,
    StateSaveLocation: `${folder}/state`,
    SlurmdSpoolDir: `${folder}/spool/%n`,
    SlurmctldPidFile: `${folder}/controller.pid`,
    SlurmdPidFile: `${folder}/%n.pid`,
    SlurmctldLogFile: `${folder}/controller.log`,
    SlurmdLogFile: `${folder}/%n.log`,
    ProctrackType: 'proctrack/linuxproc',
    TaskPlugin: 'task/none',
    MpiDefault: 'none',
    SelectType: 'select/cons_tres',
    SlurmdParameters: 'config_overrides',
    ReturnToService: 2,
    // Tests should not wait for the scheduler's usual pauses.
    SchedulerParameters: 'batch_sched_delay=0,sched_interval=1,sched_min_interval=0',
    KillWait: 2,
  };
  return [
    ...Object.entries(settings).map(([name, value]) => `${name}=${value}`),
    ...NODES.map(
      (node, at) =>
        `NodeName=${node} NodeHostname=${host} NodeAddr=127.0.0.1 Port=${ports[at]} CPUs=1 RealMemory=2000`,
    ),
    `PartitionName=main Nodes=${NODES.join()} Default=YES MaxTime=60 State=UP\n`,
  ].join('\n');
}

async function waitFor(what: string, condition: () => boolean): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    if (tries === 300) throw new Error(`gave up waiting for ${what}; see the logs in ${folder}`);
    await setTimeout(100);
  }
}

function ask(program: string, ...args: string[]): string {
  return spawnSync(program, args, { env, encoding: 'utf8', timeout: 20_000 }).stdout ?? '';
}

async function start(): Promise<void> {
  for (const name of ['munge', 'state', ...NODES.map((node) => `spool/${node}`)]) {
    mkdirSync(join(folder, name), { recursive: true });
  }
  writeFileSync(join(folder, 'munge/key'), randomBytes(128), { mode: 0o600 });
  writeFileSync(env.SLURM_CONF, configuration(await freePorts(NODES.length + 1)));
  const files = {
    socket: 'munge/socket',
    'key-file': 'munge/key',
    'pid-file': 'munge.pid',
    'log-file': 'munge.log',
    'seed-file': 'munge/seed',
  };
  const daemon = (program: string, ...args: string[]): unknown =>
    execFileSync(program, args, { env, stdio: 'ignore' });
  daemon(
    'munged',
    '--force',
    ...Object.entries(files).map(([flag, name]) => `--${flag}=${join(folder, name)}`),
  );
  daemon('slurmctld');
  for (const node of NODES) daemon('slurmd', '-N', node);
  await waitFor(
    'the nodes',
    () => ask('sinfo', '--noheader', '--format=%D %T').trim() === '2 idle',
  );
  console.log(`export SLURM_CONF=${env.SLURM_CONF}`);
}

/** The number in a daemon's pid file, if that process is still one of this cluster's. */
function liveDaemon(name: string): number | undefined {
  try {
    const pid = Number(readFileSync(join(folder, `${name}.pid`), 'utf8'));
    return readFileSync(`/proc/${pid}/environ`, 'latin1').includes(env.SLURM_CONF)
      ? pid
      : undefined;
  } catch {
    return undefined;
  }
}

async function stop(): Promise<void> {
  if (!existsSync(env.SLURM_CONF)) return;
  if (liveDaemon('controller')) {
    ask('scancel', '--partition=main');
    await waitFor('the jobs to end', () => ask('squeue', '--noheader').trim() === '');
  }
  for (const name of [...NODES, 'controller', 'munge']) {
    const pid = liveDaemon(name);
    if (pid) process.kill(pid, 'SIGTERM');
    await waitFor(`${name} to stop`, () => liveDaemon(name) === undefined);
  }
}

await (action === 'start' ? start() : stop());
