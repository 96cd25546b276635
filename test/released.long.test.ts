// The two promises, against what each release left in test/released. If one of these fails, mend the
// product: those files never change.
import { cpSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { parse } from 'yaml';
import { contentsOf } from '../tools/release/contents.ts';
import { publicSurface } from '../tools/release/surface.ts';
import { fieldline, project, readText, ROOT } from './support/index.ts';

const RELEASED = join(ROOT, 'test', 'released');

const toSixDigits = (values) =>
  Object.fromEntries(Object.entries(values).map(([name, value]) => [name, value.toPrecision(6)]));

describe.each(readdirSync(RELEASED))('release %s', (version) => {
  const folder = join(RELEASED, version);
  const results = join(folder, 'results');
  const record = JSON.parse(readText(results, 'run.json'));

  test('has lost no command, flag, script word, key or export', async () => {
    const present = new Set(await publicSurface());
    const released = readText(folder, 'surface.txt').trim().split('\n');
    expect(released.filter((line) => !present.has(line))).toEqual([]);
  });

  test('wrote meshes and results that open whole', async () => {
    const scratch = project();
    for (const [name, contents] of Object.entries(JSON.parse(readText(folder, 'contents.json')))) {
      const found = await contentsOf(join(results, name), scratch);
      expect([name, toSixDigits(found)]).toMatchObject([name, toSixDigits(contents)]);
    }
  });

  test('wrote files that the steps after them can still use', async () => {
    const { steps } = parse(readText(folder, 'scripts/pipeline.yaml'));
    for (const [id, { tool, script, args = [], needs = [] }] of Object.entries(steps)) {
      if (needs.length === 0 || tool === 'convert') continue;
      const operand = script.replace(/\${needs\.(.*)}/, (_, need) => join(results, need));
      const search = needs.flatMap((need) => ['--search', join(results, need)]);
      const command = [tool, operand, ...args, ...search, '--out-dir', project(), '--json'];
      const { code, json } = await fieldline(join(folder, 'scripts'), command);
      expect([id, code]).toEqual([id, 0]);
      // A solver may become more accurate, but a value that is only read off a file stays.
      if (tool !== 'analyze') continue;
      const { metrics } = record.steps.find((step) => step.id === id);
      expect(toSixDigits(json.metrics)).toMatchObject(toSixDigits(metrics));
    }
  });

  test('has a pipeline that runs on from its results, with every file and metric that it had', async () => {
    const copy = project();
    cpSync(folder, copy, { recursive: true });
    expect((await fieldline(copy, ['report', 'results'])).code).toBe(0);
    const args = ['run', 'scripts/pipeline.yaml', '--out-dir', 'results', '--json'];
    const { code, json } = await fieldline(copy, args);
    expect(code).toBe(0);
    for (const { id, outputs, metrics } of record.steps) {
      const step = json.steps.find((each) => each.id === id);
      expect(step.outputs).toEqual(expect.arrayContaining(outputs));
      expect(Object.keys(step.metrics)).toEqual(expect.arrayContaining(Object.keys(metrics)));
    }
  });
});
