import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import {
  describeWith,
  fieldline,
  readText,
  ROOT,
  startFieldline,
  until,
  works,
} from '../../../test/support/index.ts';
import { byKey, isRunning, shell, starts, stubProject } from './pipelines.ts';

const CAN_START =
  process.getuid?.() === 0 &&
  ['slurmctld', 'slurmd', 'munged'].every((name) => works(`/usr/sbin/${name}`, '-V'));
const FOREVER = shell('echo "a $$" >> starts.log; exec sleep 600');
const ON_SLURM = ['run', 'p.yaml', '--executor', 'slurm', '--json'];

describeWith('root and the Slurm daemons', CAN_START, 'on a two-node Slurm cluster', () => {
  let home;
  let env;
  const cluster = (action) =>
    execFileSync(process.execPath, ['--import', 'tsx', 'tools/slurm-cluster.ts', action, home], {
      cwd: ROOT,
    });
  const slurm = (program, ...args) =>
    execFileSync(program, args, { env: { ...process.env, ...env }, encoding: 'utf8' }).trim();

  beforeAll(() => {
    home = mkdtempSync(join(tmpdir(), 'slurm-'));
    env = { SLURM_CONF: join(home, 'slurm.conf') };
    cluster('start');
  });

  afterAll(() => {
    cluster('stop');
    rmSync(home, { recursive: true });
  });

  test('a sweep of 20 cases gives the same results.csv as locally, from one job array a step', async () => {
    const folder = stubProject({}, {});
    await fieldline(folder, ['init', 'heater']);
    const steps = `
      mesh: { tool: metamesh, script: heater/heater.min }
      heat: { tool: heatwave, script: heater/heater.win, needs: [mesh], resources: { cores: 1, memory: 300 MB, time: 2 min } }`;
    const text = `version: 1\nparams: { cell: 4 }\nsweep: { power: { from: 1, to: 20, step: 1 } }\nsteps:${steps}`;
    const project = stubProject({}, { 'p.yaml': text.replaceAll('heater/', `${folder}/heater/`) });
    const [local, remote] = [
      await fieldline(project, ['run', 'p.yaml', '--out-dir', 'local']),
      await fieldline(project, ON_SLURM, env),
    ];
    expect([local.code, remote.code, remote.json.steps.length]).toEqual([0, 0, 21]);
    expect(readText(project, 'out/p/results.csv')).toBe(readText(project, 'local/results.csv'));
    const jobs = slurm(
      'squeue',
      '--noheader',
      '--array',
      '--states=all',
      '--format=%F %m %l',
    ).split('\n');
    expect([new Set(jobs).size, jobs.filter((job) => job.endsWith('300M 2:00')).length]).toEqual([
      2, 20,
    ]);
    expect(
      (await fieldline(project, ON_SLURM, env)).json.steps.every(
        ({ status }) => status === 'cached',
      ),
    ).toBe(true);
  });

  test('each way of going wrong is a failure with its cause, and values stay text', async () => {
    const value = `it's $(touch hacked) "x"; \\`;
    const steps = {
      echoes: { tool: 'echo' },
      exits: { tool: 'exit' },
      overruns: { tool: 'forever', timeout: 1 },
      tooBig: { tool: 'exit', resources: { cores: 64 } },
      tooLong: { tool: 'exit', resources: { time: '5 h' } },
    };
    const tools = {
      echo: shell('printf %s "$1" > "$2/v"', '${v}', '${out}'),
      exit: shell('echo why >&2; exit 3'),
      forever: FOREVER,
    };
    const folder = stubProject(steps, {}, { tools, params: { v: value } });
    const records = byKey((await fieldline(folder, [...ON_SLURM, '--keep-going'], env)).json.steps);
    expect(readText(folder, 'out/p/echoes/v')).toBe(value);
    expect(records.exits).toMatchObject({ reason: 'exit exited with code 3', error: 'why' });
    expect(records.overruns.reason).toContain('timeout of 1 s');
    expect([records.tooBig.reason, records.tooLong.reason]).toEqual([
      expect.stringContaining('by Slurm'),
      expect.stringContaining('can never be started'),
    ]);
  });

  test('jobs that the scheduler kills, running or waiting, are failures and no hang', async () => {
    const folder = stubProject(
      { a: { tool: 't', args: ['${n}'] } },
      {},
      { tools: { t: FOREVER }, sweep: { n: [1, 2, 3, 4] } },
    );
    const runner = startFieldline(folder, ON_SLURM, env);
    await until(() => starts(folder).length === 2);
    slurm('scancel', '--state=PENDING', '--partition=main');
    slurm('scancel', '--partition=main');
    const { code, stdout } = await runner.ended;
    expect([
      code,
      ...JSON.parse(stdout).steps.map(({ reason }) => /was ended by Slurm/.test(reason)),
    ]).toEqual([1, true, true, true, true]);
  });

  test.each([
    ['SIGINT', 130],
    ['SIGKILL', null],
  ])('%s to the runner cancels its jobs', async (signal, code) => {
    const folder = stubProject(
      { a: { tool: 't', args: ['${n}'] } },
      {},
      { tools: { t: FOREVER }, sweep: { n: [1, 2, 3] } },
    );
    const runner = startFieldline(folder, ON_SLURM, env);
    await until(() => starts(folder).length === 2);
    runner.child.kill(signal);
    expect((await runner.ended).code).toBe(code);
    await until(
      () =>
        slurm('squeue', '--noheader') === '' && starts(folder).every(([, pid]) => !isRunning(pid)),
    );
  });
});
