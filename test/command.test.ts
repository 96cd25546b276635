import { join } from 'node:path';
import { expect, test } from 'vitest';
import { COMMANDS } from '../src/commands.ts';
import { fieldline, project, readText, ROOT, start } from './support/index.ts';

test('--version is the version of the package, and --help lists every command', async () => {
  expect((await fieldline(ROOT, ['--version'])).stdout.trim()).toBe(
    JSON.parse(readText(ROOT, 'package.json')).version,
  );
  const { stdout } = await fieldline(ROOT, ['--help']);
  expect(Object.keys(COMMANDS).filter((name) => !stdout.includes(`\n  ${name} `))).toEqual([]);
});

test.each(Object.keys(COMMANDS))('%s has a --help with an example', async (name) => {
  const { code, stdout } = await fieldline(ROOT, [name, '--help']);
  expect([code, stdout]).toEqual([
    0,
    expect.stringMatching(
      new RegExp(`^Usage: fieldline ${name} [^]*Examples:\n {2}fieldline ${name} `),
    ),
  ]);
});

test('init writes a project that runs, and never overwrites one', async () => {
  const folder = project();
  expect((await fieldline(folder, ['init'])).code).toBe(0);
  const { json } = await fieldline(folder, ['run', '--json']);
  expect(json.steps.map(({ status, warnings }) => [status, warnings])).toEqual(
    [1, 2, 3].map(() => ['ran', []]),
  );
  expect(await fieldline(folder, ['init'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('already exists'),
  });
});

test('a program can import the tools and the runner', async () => {
  const folder = project();
  await fieldline(folder, ['init']);
  const program = `
    import { metamesh } from 'fieldline/metamesh';
    import { heatwave, InputError } from 'fieldline/heatwave';
    import { runPipeline } from 'fieldline/pipeline';
    const [, stem, file, outDir] = process.argv;
    const early = await heatwave(stem).catch((error) => error instanceof InputError);
    await metamesh(stem, { set: { cell: 2 } });
    const { metrics } = await heatwave(stem, { threads: 2 });
    const { status } = await runPipeline(file, { outDir });
    console.log(JSON.stringify([early, metrics.heatOut, status]));`;
  const paths = ['heater', 'pipeline.yaml', 'out'].map((name) => join(folder, name));
  const { stdout, stderr } = await start(ROOT, [
    process.execPath,
    '--input-type=module',
    '-e',
    program,
    ...paths,
  ]).ended;
  expect([stderr, JSON.parse(stdout)]).toEqual(['', [true, expect.closeTo(2, 0), 'ok']]);
});

test('a pipeline finds the scripts beside it, and not their namesakes, from any folder', async () => {
  const folder = project({
    'checks.scr': 'Nonsense\n',
    'job/checks.scr': 'Input heater.001\nLabel base\nPoint 0 0 -20\nEndFile\n',
    'job/own.yaml': `version: 1
params: { cell: 4 }
steps:
  mesh: { tool: metamesh, script: heater.min }
  heat: { tool: heatwave, script: heater.win, needs: [mesh] }
  checks: { tool: analyze, script: checks.scr, needs: [heat] }
  again: { tool: analyze, script: heater.001, args: [--script, checks.scr], needs: [heat] }`,
  });
  await fieldline(folder, ['init', 'job']);
  const { json } = await fieldline(folder, ['run', 'job/own.yaml', '--json']);
  expect(json.steps.slice(2).map(({ metrics }) => metrics.baseTemperature)).toEqual([
    expect.closeTo(20, 9),
    expect.closeTo(20, 9),
  ]);
});
