import { readdirSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { readText, startFieldline, until, writeFiles } from '../../../test/support/index.ts';
import { folderNames } from '../src/plan/names.ts';
import { extrapolate } from '../src/results/richardson.ts';
import { pipelineText, run, shell, starts, stub, stubProject } from './pipelines.ts';

const echoing = (yaml) =>
  stubProject(
    {},
    {
      'p.yaml': `version: 1\n${yaml}\nsteps: { a: { tool: t } }\ntools: ${JSON.stringify({ t: shell('printf %s "$1" > "$2/value"', '${v}', '${out}') })}`,
    },
  );

test('a step runs once for each setting of the parameters that reach it', async () => {
  const steps = {
    once: stub('once'),
    mesh: stub('mesh', 'once'),
    heat: stub('heat', 'mesh'),
    plot: stub('once', 'heat'),
  };
  const sweep = { cell: [1, 2], power: [10, 20] };
  const folder = stubProject(
    steps,
    { 'once.txt': '', 'mesh.txt': 'use cell', 'heat.txt': 'use power' },
    { sweep },
  );
  const cases = ['cell=1,power=10', 'cell=1,power=20', 'cell=2,power=10', 'cell=2,power=20'];
  const first = await run(folder);
  expect(Object.keys(first.steps)).toEqual([
    'once',
    'cell=1/mesh',
    'cell=2/mesh',
    ...['heat', 'plot'].flatMap((id) => cases.map((name) => `${name}/${id}`)),
  ]);
  expect([starts(folder).length, readText(folder, 'out/p', cases[3], 'heat/result.txt')]).toEqual([
    11,
    'use power20',
  ]);
  const [head, ...rows] = readText(folder, 'out/p/results.csv').trim().split('\n');
  expect([head, rows[3]]).toEqual([
    expect.stringMatching(/^case,cell,power,once.length,.*,status$/),
    expect.stringMatching(/^"cell=2,power=20",2,20,0,.*,ok$/),
  ]);
  writeFiles(folder, {
    'p.yaml': pipelineText(steps, { sweep: { ...sweep, power: [5, 10, 20] } }),
  });
  const again = Object.entries((await run(folder)).statuses).filter(
    ([, status]) => status === 'ran',
  );
  expect(again.map(([key]) => key.replace(/cell=\d,/, ''))).toEqual([
    'power=5/heat',
    'power=5/heat',
    'power=5/plot',
    'power=5/plot',
  ]);
});

test.each([
  [
    '[1.50, 1e-3, 007, 0.10000000000000001, 12345678901234567890]',
    ['1.50', '1e-3', '007', '0.10000000000000001', '12345678901234567890'],
  ],
  ['{ from: -0.3, to: 0.3, step: 0.15 }', ['-0.3', '-0.15', '0', '0.15', '0.3']],
  ['{ from: 1, to: 0, count: 3 }', ['1', '0.5', '0']],
  ['{ from: 1e-3, to: 10, count: 5, scale: log }', ['0.001', '0.01', '0.1', '1', '10']],
])(
  'the values of %s reach the tool, the folders and the table unchanged',
  async (range, values) => {
    const folder = echoing(`sweep: { v: ${range} }`);
    await run(folder);
    expect(values.map((value) => readText(folder, `out/p/v=${value}/a/value`))).toEqual(values);
    expect(readText(folder, 'out/p/results.csv')).toBe(
      `case,v,status\n${values.map((value) => `v=${value},${value},ok\n`).join('')}`,
    );
  },
);

test('named cases override defaults, parameters follow those they are made from, and --set pins one', async () => {
  const folder = echoing(
    'params: { n: 2, m: 1, v: "${n * m}" }\ncases: { base: , big one: { n: 50 } }\nsweep: { m: [1, 3] }',
  );
  const { json } = await run(folder, '--set', 'm=3');
  expect(json.steps.map((step) => [step.case, readText(step.dir, 'value')])).toEqual([
    ['base,m=3', '6'],
    [expect.stringMatching(/^big_one,m=3~\w+$/), '150'],
  ]);
});

test('awkward values stay text in arguments, folder names, CSV and HTML', async () => {
  const values = [
    'two words',
    `it's "so"`,
    '; touch hacked',
    '$(touch hacked)',
    '../../up',
    '=1+1',
    '<img src=x>',
    '$${out}',
    'A',
    'a',
  ];
  const folder = echoing(`sweep: { v: ${JSON.stringify(values)} }`);
  const { json } = await run(folder);
  expect(json.steps.map(({ dir }) => readText(dir, 'value'))).toEqual(values);
  expect(
    json.steps.every((step) => /^v=[\w.+~-]+$/.test(step.case) && !step.case.includes('..')),
  ).toBe(true);
  expect(readdirSync(folder).sort()).toEqual(['out', 'p.yaml', 'tool.mjs']);
  expect(readText(folder, 'out/p/results.csv')).toContain(",'=1+1,ok");
  expect(readText(folder, 'out/p/report.html')).toContain('&#60;img src=x&#62;');
});

test('different cases never share a folder, on any file system', () => {
  const text = fc.oneof(
    fc.constantFrom(
      'a',
      'A',
      'a b',
      'a_b',
      'a,v=1',
      '1',
      '',
      '.',
      '..',
      'con',
      'mesh',
      'report.html',
    ),
    fc.string({ unit: 'binary' }),
  );
  const labels = fc.uniqueArray(
    fc.record({
      name: fc.option(text.filter(Boolean), { nil: undefined }),
      values: fc.array(fc.tuple(fc.constant('v'), text), { maxLength: 1 }),
    }),
    {
      selector: (label) => JSON.stringify(label),
    },
  );
  fc.assert(
    fc.property(labels, (all) => {
      const names = folderNames(
        all.filter(({ name, values }) => name || values.length > 0),
        ['mesh'],
      ).map((name) => name.toLowerCase());
      expect(new Set([...names, 'mesh', 'report.html', 'con']).size).toBe(names.length + 3);
      expect(
        names.filter((name) => !/^[\w+][\w.,=+~-]{0,112}$/.test(name) || name.endsWith('.')),
      ).toEqual([]);
    }),
    { numRuns: 500 },
  );
});

test('--jobs steps run at once, no more, and share the cores', async () => {
  const folder = stubProject(
    { a: stub('a') },
    { 'a.txt': 'use n\ngate go' },
    { sweep: { n: [1, 2, 3, 4] } },
  );
  const runner = startFieldline(folder, ['run', 'p.yaml', '--jobs', '3', '--json', '--bell']);
  await until(() => starts(folder).length === 3);
  expect(readdirSync(join(folder, 'out/p')).filter((name) => name.startsWith('n='))).toHaveLength(
    3,
  );
  writeFiles(folder, { go: '' });
  const { stdout, stderr } = await runner.ended;
  expect(JSON.parse(stdout).steps[0].metrics.threads).toBe(
    Math.max(1, Math.floor(availableParallelism() / 3)),
  );
  expect(stderr.endsWith('\u0007')).toBe(true);
});

describe('a convergence study', () => {
  const sampled = (sizes, f) => extrapolate(sizes.map((size) => ({ size, value: f(size) })));

  test('recovers the order and the limit of a power law, for any ratios of sizes', () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true });
    fc.assert(
      fc.property(
        number(0.6, 4),
        number(1.2, 3),
        number(1.2, 3),
        fc.constantFrom(-3, 0.2),
        (order, first, second, factor) => {
          const finding = sampled(
            [1 / first, 1, 1 / first / second],
            (size) => 7 + factor * size ** order,
          );
          expect([finding.order, finding.estimate]).toEqual([
            expect.closeTo(order, 6),
            expect.closeTo(7, 6),
          ]);
          expect(finding.errorBar).toBeGreaterThan(Math.abs(factor) / (first * second) ** order);
        },
      ),
    );
  });

  test.each([
    ['grows without bound', (size) => 1 / size, 'do not shrink'],
    ['creeps like a logarithm', Math.log, 'do not shrink'],
    ['oscillates', (size) => (size === 2 ? 1 : 0), 'goes up and down'],
  ])('says plainly that a metric that %s is not converging', (_, f, words) => {
    expect(sampled([4, 2, 1], f)).toMatchObject({
      converging: false,
      estimate: null,
      statement: expect.stringContaining(words),
    });
  });

  test('widens the error bar when coarser meshes show another order', () => {
    const steady = sampled([8, 4, 2, 1], (size) => size ** 2);
    const shaky = sampled([8, 4, 2, 1], (size) => (size === 8 ? 30 : size ** 2));
    expect([shaky.errorBar / steady.errorBar, shaky.statement]).toEqual([
      expect.closeTo(2.4, 6),
      expect.stringContaining('add a finer one'),
    ]);
  });
});

test('a study of a metric that no step gives fails the run', async () => {
  const study = { sweep: { h: [4, 2, 1] }, convergence: { parameter: 'h', metric: 'a.nothing' } };
  const tools = { write: shell('echo "$1" > "$2"/h', '${h}', '${out}') };
  const { code, json } = await run(stubProject({ a: { tool: 'write' } }, {}, { ...study, tools }));
  expect([code, json.convergence[0].statement]).toEqual([
    1,
    expect.stringContaining('cannot be judged'),
  ]);
});
