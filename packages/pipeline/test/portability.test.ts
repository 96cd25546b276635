import fs, { chmodSync } from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { join, posix, win32 } from 'node:path';
import { Outputs } from '../../toolkit/src/outputs.ts';
import { writeWhole } from '@fieldline/toolkit';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fieldline, project, readText, snapshot } from '../../../test/support/index.ts';
import { battered, ENCODINGS, SPELLINGS } from '../../../test/support/variants.ts';
import { nativePath } from '../src/batch/paths.ts';
import { parseBatch } from '../src/batch/parse.ts';
import { readPipeline } from '../src/file/read.ts';
import { folderNames } from '../src/plan/names.ts';
import { findProgram } from '../src/plan/programs.ts';
import { sourceFromBytes } from '@fieldline/script';

function pretendWindows() {
  const real = Object.getOwnPropertyDescriptor(process, 'platform');
  Object.defineProperty(process, 'platform', { value: 'win32' });
  onTestFinished(() => void Object.defineProperty(process, 'platform', real));
}

/** Makes a function of node:fs fail with `code` whenever `when` holds for its arguments. */
function failing(name, code, when) {
  const real = fs[name];
  fs[name] = (...args) => {
    if (when(...args)) throw Object.assign(new Error(code), { code });
    return real(...args);
  };
  syncBuiltinESMExports();
  onTestFinished(() => {
    fs[name] = real;
    syncBuiltinESMExports();
  });
}

const PIPELINE = `# Béton
version: 1
params:
  a: -1.5
steps:
  line:
    tool: tabulate
    script: line.yaml
    timeout: 2.5 min
    expect:
      minValue: { near: -1.5, within: 0.5% }
  again:
    tool: tabulate
    script: line.yaml
    needs: [line]
    resources: { memory: 1.5 GB }
sweep:
  b: { from: 0.5, to: 0.5, step: 1, scale: linear }
`;
const LINE = 'version: 1\nformula: a * x + 0 * b\nx: { from: 0, to: 1, cells: 2 }';

/** Less its places, with each number and name in one spelling. */
const gist = (value) =>
  JSON.stringify(value, (key, item) => {
    if (['place', 'path', 'folder'].includes(key)) return undefined;
    return item instanceof Map ? [...item] : item;
  })
    .toLowerCase()
    .replaceAll('d+00', '');

test.each(Object.entries({ ...SPELLINGS, ...ENCODINGS }))(
  'a pipeline and a batch file with %s read as clean ones',
  (_, save) => {
    const read = (content) =>
      readPipeline(join(project({ 'p.yaml': content }), 'p.yaml'), ['tabulate']);
    expect(gist(read(save(PIPELINE)))).toBe(gist(read(PIPELINE)));
    const task = 'REM Béton\nSTART /B metamesh.exe bar\nIF EXIST a.mdf COPY a.mdf b.mdf\n';
    const parse = (content) => parseBatch(sourceFromBytes('t', Buffer.from(content)), ['metamesh']);
    expect(gist(parse(save(task)))).toBe(gist(parse(task)));
  },
);

test('a pipeline in capitals, with tabs, in UTF-16 runs and meets its expectations', async () => {
  const folder = project({ 'p.yaml': battered(PIPELINE), 'line.yaml': LINE });
  const { code, json, stderr } = await fieldline(folder, ['run', 'p.yaml', '--json']);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(json.steps[0].expectations).toMatchObject([
    { metric: 'minValue', value: -1.5, passed: true },
  ]);
});

test.each([
  ['Aux: { tool: a }', /Windows keeps it for a device/],
  ['mesh: { tool: a }, Mesh: { tool: a }', /would share a folder/],
])('the steps %s could not have folders everywhere', (steps, message) => {
  const folder = project({ 'p.yaml': `version: 1\nsteps: { ${steps} }` });
  expect(() => readPipeline(join(folder, 'p.yaml'), ['a'])).toThrow(message);
});

test('the folder of a case is one that Windows allows', () => {
  const texts = [
    'nul',
    'COM1.a',
    'a<b>:"c"/d\\e|f?g*',
    'end.',
    'end ',
    'tab\t',
    `${'a'.repeat(97)}.b`,
  ];
  const labels = texts.flatMap((text) => [{ name: text, values: [] }, { values: [['p', text]] }]);
  for (const name of folderNames(labels))
    expect(name).not.toMatch(/[<>:"/\\|?*\p{Cc}]|[. ]$|^(nul|com1)(\.|$)/iu);
});

test('an absolute path in a task keeps its drive or server on Windows alone', () => {
  expect(nativePath('D:\\Work\\bar', win32)).toBe('D:\\Work\\bar');
  expect(nativePath('\\\\server\\share\\bar', win32)).toBe('\\\\server\\share\\bar');
  expect(nativePath('D:\\Work\\bar', posix)).toBe('/Work/bar');
});

test('on Windows the path of a program may leave out its extension', () => {
  const folder = project({ 'bin/solve.CMD': '' });
  chmodSync(join(folder, 'bin', 'solve.CMD'), 0o755);
  pretendWindows();
  vi.stubEnv('PATHEXT', '.EXE;.CMD');
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(findProgram('.\\bin\\solve', folder, { file: 'p' }, () => {})).toBe(
    join(folder, 'bin', 'solve.CMD'),
  );
});

test('on Windows a rename waits for a virus scanner to let go', () => {
  const folder = project({ 'a.csv': 'old' });
  let refusals = 2;
  pretendWindows();
  failing('renameSync', 'EPERM', () => refusals-- > 0);
  writeWhole(join(folder, 'a.csv'), 'new');
  expect(readText(folder, 'a.csv')).toBe('new');
});

test('if a spreadsheet holds one output open, none is replaced', () => {
  const folder = project({ 'a.dat': 'old', 'a.csv': 'old', 'a.json': '{}' });
  const before = snapshot(folder);
  const outputs = new Outputs(folder);
  for (const name of Object.keys(before)) outputs.write(name, 'new');
  failing('openSync', 'EBUSY', (path, flag) => flag === 'r+' && path.endsWith('a.csv'));
  expect(() => outputs.commit('a.json', 'a', new Set())).toThrow(
    /a.csv: another program has it open/,
  );
  outputs.discard();
  expect(snapshot(folder)).toEqual(before);
});
