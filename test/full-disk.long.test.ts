import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { fieldline, project, readText, ROOT, snapshot } from './support/index.ts';

const FILES = {
  'line.yaml': 'version: 1\nparams: { a: 1 }\nformula: a * x\nx: { from: 0, to: 1, cells: 4 }',
  'p.yaml': 'version: 1\nparams: { a: 1 }\nsteps: { line: { tool: tabulate, script: line.yaml } }',
};
const RECORD = ['run.json', 'results.csv', 'report.html'];

/** Runs a command on a disk that fills at the first write to a path that matches `pattern`. */
async function onFullDisk(folder, args, pattern) {
  const mark = join(project(), 'full');
  const preload = JSON.stringify(join(ROOT, 'test', 'support', 'full-disk.cjs'));
  const env = { NODE_OPTIONS: `--require ${preload}`, FULL_AT: pattern, FULL_MARK: mark };
  const { code, stdout, stderr } = await fieldline(folder, args, env);
  rmSync(mark);
  expect({ code, said: stdout + stderr }).toEqual({
    code: 1,
    said: expect.stringContaining('the disk is full'),
  });
  expect(stdout + stderr).not.toMatch(/internal error|ENOSPC/);
}

test.each(['line\\.\\w+\\.\\d+\\.draft', 'tabulate\\.json'])(
  'a tool whose disk fills at %s changes no file',
  async (pattern) => {
    const folder = project(FILES);
    await fieldline(folder, ['tabulate', 'line.yaml']);
    const before = snapshot(folder);
    await onFullDisk(folder, ['tabulate', 'line.yaml', '--set', 'a=2'], pattern);
    expect(snapshot(folder)).toEqual(before);
  },
);

test.each([
  ['lock\\.', 'earlier'],
  ['ACTIVE', 'earlier'],
  ['\\.work', 'earlier'],
  ['receipts', 'earlier'],
  ['run\\.json', 'new'],
  ['results\\.csv', 'new'],
  ['report\\.html', 'new'],
])(
  'a run whose disk fills at %s keeps its record and the %s outputs, and the next recovers',
  async (pattern, kept) => {
    const folder = project(FILES);
    const out = join(folder, 'out', 'p');
    const record = () => RECORD.map((name) => readText(out, name));
    await fieldline(folder, ['run', 'p.yaml']);
    const [before, earlier] = [record(), snapshot(join(out, 'line'))];
    await onFullDisk(folder, ['run', 'p.yaml', '--set', 'a=2'], pattern);
    expect(record()).toEqual(before);
    expect(Object.keys(snapshot(out)).filter((name) => /draft|ACTIVE|work/.test(name))).toEqual([]);
    const left = snapshot(join(out, 'line'));

    const { code, json } = await fieldline(folder, ['run', 'p.yaml', '--set', 'a=2', '--json']);
    expect([code, json.steps[0].status]).toEqual([0, kept === 'new' ? 'cached' : 'ran']);
    expect(readText(out, 'results.csv')).toMatch(/\n,2,.*ok/);
    expect(left).toEqual(kept === 'new' ? snapshot(join(out, 'line')) : earlier);
    expect(snapshot(join(out, 'line'))).not.toEqual(earlier);
  },
);

test('outputs cut short by a program that ignores the failure do not replace good ones', async () => {
  const folder = project({
    'careless.cjs':
      "try { require('node:fs').writeFileSync(process.argv[2] + '/a.txt', 'whole') } catch {}",
    'p.yaml': JSON.stringify({
      version: 1,
      steps: { a: { tool: 'own' } },
      tools: { own: { command: [process.execPath, 'careless.cjs', '${out}'] } },
    }),
  });
  await fieldline(folder, ['run', 'p.yaml']);
  await onFullDisk(folder, ['run', 'p.yaml', '--force'], 'a\\.txt');
  expect(readText(folder, 'out', 'p', 'a', 'a.txt')).toBe('whole');
});

test("a batch file's COPY leaves its target whole", async () => {
  const folder = project({ 'a.txt': 'newer', 'b.txt': 'older', 't.bat': 'COPY a.txt b.txt' });
  await onFullDisk(folder, ['run', 't.bat'], 'b\\.txt');
  expect(readText(folder, 'b.txt')).toBe('older');
  expect(Object.keys(snapshot(folder)).filter((name) => name.includes('draft'))).toEqual([]);
});
