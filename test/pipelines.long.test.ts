// The example pipelines, each of which checks its own results with `expect`.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CASES } from '../tools/docs/runs/cases.ts';
import { outcomeOf } from '../tools/docs/runs/verification.ts';
import { describeWith, fieldline, project, readText, ROOT, works } from './support/index.ts';

const OWN_TESTS = [
  'probe-array.yaml',
  'lagged-pipe.yaml',
  'custom-tool.yaml',
  'swap-mesher.yaml',
  'swap-solver.yaml',
];

/** If this fails, and the new result is right, npm run docs:runs. */
function expectAsVerified(name, record) {
  const rows = readText(ROOT, 'docs/verification.md').split('\n');
  for (const check of Object.values(CASES).flat()) {
    if (`${check[0]}.yaml` !== name) continue;
    const [, , , ...shown] = rows.find((row) => row.includes(`[${check[3]}]`)).split('|');
    const { reference, result } = outcomeOf(check, record);
    expect([check, shown[0] / reference, shown[1] / result]).toEqual([
      check,
      expect.closeTo(1, 4),
      expect.closeTo(1, 4),
    ]);
  }
}

/** Runs a pipeline, which must pass with no warning, and then finds it all cached. */
async function expectToPass(name) {
  const folder = project();
  const run = () =>
    fieldline(folder, ['run', join(ROOT, 'pipelines', name), '--out-dir', '.', '--json']);
  const { code, json, stderr } = await run();
  expect([code, stderr]).toEqual([0, expect.not.stringContaining('warning')]);
  expect(json.steps.flatMap(({ expectations }) => expectations).length).toBeGreaterThan(0);
  expectAsVerified(name, json);
  expect((await run()).json.steps.filter(({ status }) => status !== 'cached')).toEqual([]);
  return { folder, json, report: readText(folder, 'report.html') };
}

test('the probe array matches the independent calculation at full size, at all three times', async () => {
  const { folder, json, report } = await expectToPass('probe-array.yaml');
  expect(json.steps[0].metrics.nodes).toBe(890_847);
  expect(report.match(/<img /g)).toHaveLength(3);
  for (const [time, expected] of [
    ['5.000000E+01', [6.4, 5.55, 5.06, 0.39]],
    ['1.000000E+02', [20.02, 17.54, 18.61, 2.945]],
  ]) {
    const row = (probe) =>
      readText(folder, `heat/probe-array.p0${probe + 1}`)
        .split('\n')
        .find((line) => line.trim().startsWith(time));
    expected.forEach((value, probe) =>
      expect(Math.abs(row(probe).trim().split(/ +/)[1] - value)).toBeLessThan(0.3),
    );
  }
});

test('the lagged pipe converges at second order, and its error bars hold the exact loss', async () => {
  const { json, report } = await expectToPass('lagged-pipe.yaml');
  expect(json.steps.filter(({ id }) => id === 'mesh')).toHaveLength(3);
  expect(json.convergence.map(({ group }) => group)).toEqual([
    'conductivity=0.04',
    'conductivity=0.06',
  ]);
  const exact = ((Math.PI / 2) * 0.04 * 0.1 * 150) / Math.log(80 / 30);
  const [{ order, errorBar, estimate }] = json.convergence;
  const finest = json.steps.find((step) => step.case === 'cell=0.5,conductivity=0.04').metrics
    .heatOut;
  expect(Math.abs(order - 2)).toBeLessThan(0.3);
  expect(Math.abs(finest - exact)).toBeLessThan(errorBar);
  expect(Math.abs(estimate - exact)).toBeLessThan(Math.abs(finest - exact));
  expect(report).toContain('alt="heat.heatOut against cell"');
});

describeWith('python3', works('python3', '--version'), 'a tool written in Python', () => {
  test('runs in a sweep, and is cached', async () => {
    expect((await expectToPass('custom-tool.yaml')).json.steps).toHaveLength(8);
  });
});

describeWith('gmsh', works('gmsh', '--version'), 'swapping the mesher', () => {
  test('leaves the answers of one script within 1% of each other', async () => {
    const { json, report } = await expectToPass('swap-mesher.yaml');
    const solves = json.steps.filter(({ id }) => id.startsWith('heat-'));
    for (const name of ['maxTemperature', 'meanTemperature', 'shellMeanTemperature', 'airHeatIn']) {
      const sizes = solves.map(({ metrics }) => Math.abs(metrics[name]));
      expect(Math.max(...sizes) / Math.min(...sizes)).toBeLessThan(1.01);
    }
    expect([solves.length, report.match(/<img /g).length]).toEqual([3, 3]);
  });
});

describeWith(
  'CalculiX',
  spawnSync('ccx', ['-v']).error === undefined,
  'swapping the solver',
  () => {
    test('through a template gives the temperature of heatwave within 0.2%', async () => {
      const { json } = await expectToPass('swap-solver.yaml');
      const [ours, theirs] = json.steps.flatMap(({ metrics }) => metrics.maxTemperature ?? []);
      expect(Math.abs(theirs / ours - 1)).toBeLessThan(0.002);
    });
  },
);

for (const name of readdirSync(join(ROOT, 'pipelines')).filter(
  (file) => !OWN_TESTS.includes(file),
)) {
  test(`${name} meets its expectations, and draws a picture`, async () => {
    expect((await expectToPass(name)).report).toContain('<img ');
  });
}
