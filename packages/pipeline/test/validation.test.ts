import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { Ajv } from 'ajv';
import { expect, test } from 'vitest';
import { failure, fieldline, project } from '../../../test/support/index.ts';
import { PIPELINE_SCHEMA } from '../src/file/schema.ts';
import { runPipelineWith } from '../src/index.ts';
import { run, starts, stub, stubProject } from './pipelines.ts';

const HEAD = 'version: 1\ntools:\n  t: { command: [sh, -c, "true", "${n}"] }\nparams: { n: 1 }\n';
const STEP = 'steps:\n  a: { tool: t }\n';

test('the published schema is a valid, strict JSON Schema', () => {
  expect(
    new Ajv({ allowUnionTypes: true }).validate(PIPELINE_SCHEMA, {
      version: 1,
      steps: { a: { tool: 'plot' } },
    }),
  ).toBe(true);
});

test.each([
  ['version: 2\nsteps: {}\nnew: 1', /p.yaml:1:10: "version" must be 1/],
  [
    `${HEAD}steps:\n  a:\n    tool: t\n    need: [b]`,
    /p.yaml:8:5: unknown key "need". Did you mean "needs"\?/,
  ],
  [`${HEAD}steps:\n  a: { tool: tt }`, /p.yaml:6:14: unknown tool "tt". Did you mean "t"\?/],
  [
    `${HEAD}steps:\n  mesh: { tool: t }\n  b: { tool: t, needs: [msh] }`,
    /p.yaml:7:25: unknown step "msh". Did you mean "mesh"\?/,
  ],
  [
    `${HEAD}steps:\n  a: { tool: t, needs: c }\n  b: { tool: t, needs: a }\n  c: { tool: t, needs: b }`,
    /p.yaml:7:24: .* cycle: a → c → b → a/,
  ],
  [`${HEAD}steps:\n  ../a: { tool: t }`, /p.yaml:6:3: "..\/a" cannot be a name here/],
  [`${HEAD}steps:\n  a: { tool: t }\n  A: { tool: t }`, /would share a folder/],
  [
    `${HEAD}steps:\n  a: { tool: t, args: ["x\${nn}"] }`,
    /p.yaml:6:28: the parameter "nn" has no value. Did you mean "n"\?/,
  ],
  [`${HEAD}steps:\n  a: { tool: t, args: ["\${needs.b}"] }`, /the step does not need "b"/],
  [
    `${HEAD}steps:\n  a: { tool: t, script: gone.txt }`,
    /p.yaml:6:25: cannot find the script "gone.txt"/,
  ],
  [`${HEAD}steps:\n  a: { tool: t, inputs: [gone.txt] }`, /cannot find the input "gone.txt"/],
  [`${HEAD}steps:\n  a: { tool: t, outputs: [../x] }`, /is not inside the step's folder/],
  [`${HEAD}steps:\n  a: { tool: t, timeout: soon }`, /"soon" is not a length of time/],
  [`${HEAD}steps:\n  a: { tool: t, expect: { x: { near: 1 } } }`, /must have property within/],
  [
    `${HEAD}steps:\n  a: { tool: t, expect: { x: { near: 1, within: much } } }`,
    /within must be a positive number/,
  ],
  [
    `${HEAD}${STEP}sweep: { m: [1, 2] }`,
    /p.yaml:7:10: no step uses the parameter "m", which is swept. Did you mean "n"\?|The choices are: n/,
  ],
  [
    `${HEAD}steps:\n  a: { tool: t, set: { nn: 2 } }`,
    /p.yaml:6:28: the step "a" does not use the parameter "nn". Did you mean "n"\?/,
  ],
  [
    `${HEAD}steps:\n  a: { tool: t, expect: { x: { min: 5, max: 1 } } }`,
    /p.yaml:6:37: no value can be at least 5 and at most 1/,
  ],
  [
    `${HEAD}${STEP}sweep: { n: [2, 1, 1.0] }\nconvergence: { parameter: n, metric: a.x }`,
    /two of these cell sizes are the same number/,
  ],
  ...['--check', '--threads=2', '--set', '--out-dir'].map((flag) => [
    `version: 1\nsteps: { a: { tool: t, args: [${flag}] } }\ntools: { t: { command: [sh], contract: true } }`,
    /p.yaml:2:31: --[a-z-]+ is the runner's to give/,
  ]),
  [`${HEAD}${STEP}sweep: { n: [1, 1] }`, /"1" comes twice/],
  [`${HEAD}${STEP}sweep: { n: [0,5, 1,25] }`, /a decimal comma may be meant/],
  [
    `${HEAD}${STEP}sweep: { n: { from: 0, to: 1, count: 3, scale: log } }`,
    /cannot reach or cross zero/,
  ],
  [
    `${HEAD}${STEP}sweep: { n: { from: 0, to: 1, step: 1e-12 } }`,
    /the limit for a sweep is 100,000 cases/,
  ],
  [
    `${HEAD}${STEP}sweep: { n: [1] }\ncases: { x: { n: 2 } }`,
    /is swept, and also set by the case "x"/,
  ],
  [
    `${HEAD}${STEP}sweep: { n: [2, 1] }\nconvergence: { parameter: n, metric: a.x }`,
    /three or more cell sizes/,
  ],
  [
    'version: 1\nparams: { out: 1 }\nsteps: { a: { tool: t } }\ntools: { t: { command: [sh] } }',
    /cannot name a parameter/,
  ],
  [
    'version: 1\nsteps: { a: { tool: t } }\ntools: { t: { command: [no such program] } }',
    /is not on the PATH[^]*No shell reads/,
  ],
])('%#: a fault in the file is named with its line and column', async (text, message) => {
  const folder = project({ 'p.yaml': text });
  const outDir = join(folder, 'out');
  const error = await failure(() =>
    runPipelineWith({ tools: new Map() }, join(folder, 'p.yaml'), { outDir }),
  );
  expect(error.message).toMatch(message);
  expect([error.name, error.place.column > 0, existsSync(outDir)]).toEqual([
    'InputError',
    true,
    false,
  ]);
});

test('a broken script in the last step stops the first from starting', async () => {
  const steps = { a: stub('a'), heat: { tool: 'heatwave', script: 'h.win', needs: ['a'] } };
  const folder = stubProject(
    steps,
    { 'a.txt': '', 'h.win': 'Cond(1) = ${k}\nEndFile' },
    { sweep: { k: [1, -1] } },
  );
  const { code, stderr, json } = await run(folder);
  expect([code, json.status, starts(folder)]).toEqual([2, 'invalid', []]);
  expect(stderr).toContain('h.win:1:11: conductivity must be greater than 0, not -1');
});

test("another program's --check is heeded too", async () => {
  const folder = stubProject(
    { a: stub('a'), b: stub('b', 'a') },
    { 'a.txt': '', 'b.txt': 'invalid' },
  );
  expect(await run(folder)).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('the script is invalid'),
  });
  expect(starts(folder)).toEqual([]);
});

test('a misspelt --set, --only or --executor is refused', async () => {
  const folder = stubProject({ mesh: stub('a') }, { 'a.txt': 'use power' });
  for (const [flags, guess] of [
    [['--set', 'powr=1'], 'power'],
    [['--only', 'msh'], 'mesh'],
    [['--executor', 'slrum'], 'slurm'],
  ]) {
    const { code, stderr } = await fieldline(folder, ['run', 'p.yaml', ...flags]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(`Did you mean "${guess}"?`)]);
  }
});

test('results never go into the folder of their own sources', async () => {
  const folder = stubProject({ mesh: stub('mesh/a') }, { 'mesh/a.txt': '' });
  expect(await run(folder, '--out-dir', '.')).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('holds its sources'),
  });
});
