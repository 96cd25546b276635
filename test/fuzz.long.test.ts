import { readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, test } from 'vitest';
import * as aether from '../packages/formats/src/aether.ts';
import * as formats from '../packages/formats/src/index.ts';
import { bytesOf } from '../packages/formats/test/files.ts';
import { parseBatch } from '../packages/pipeline/src/batch/parse.ts';
import { readPipeline } from '../packages/pipeline/src/file/read.ts';
import { expandCases } from '../packages/pipeline/src/plan/cases.ts';
import { COMMANDS } from '../src/commands.ts';
import { fuzz } from './support/fuzz.ts';
import { fieldline, project, readText, ROOT, writeFiles } from './support/index.ts';
import { checker, exampleOf, formatParsers, meshParser, phrasesOf } from './support/parsers.ts';
import { FILES, runHere, specimenFolder } from './support/specimens.ts';

test.each(formatParsers())('mutants of $name give a result or a diagnostic', async (parser) => {
  expect(await fuzz(parser.seed, parser.parse, 60)).toEqual([]);
});

/** A command, the file that is mutated if it is not the command's own, and the page that lists its words. */
const CHECKED = [
  ['metamesh cube.min', 'metamesh.md'],
  ['mesh2d flat.min', 'mesh2d.md'],
  ['heatwave heat.win'],
  ['aether wave.ain'],
  ['magwinder coil.cdf', 'magwinder.md'],
  ['kb2 hit.kin'],
  ['kbt alloy.kbm', 'formats/kbt.md'],
  ['permag magnet.pin', 'permag.md'],
  ['nelson eddy.nin', 'nelson.md'],
  ['analyze look.scr', 'analyze.md'],
  ['plot slice.yaml'],
  ['tabulate dome.yaml'],
  ['efg lid.yaml'],
  ['stress pull.yaml'],
  ['tetrahedralizer cube.x3d', 'formats/x3d.md'],
  ['blockmesh lug.tg', 'formats/block-deck.md'],
  ['geomesh zones.gin'],
  ['geomesh rock.in'],
  ['geomesh well.dat', 'geomesh.md'],
  ['convert deck.yaml'],
].map(([command, page]) => ({ command, file: command.split(' ')[1], page }));
const NAMED = Object.entries({
  'geomesh rock.in': ['file_list.in', 'top.asc', 'bed.xyz', 'base.grd'],
  'geomesh well.dat': ['bore.well'],
  'convert deck.yaml': ['deck.bas', 'deck.cnd', 'deck.mat', 'deck.prb'],
}).flatMap(([command, files]) =>
  files.map((file) => ({ command, file, page: file === 'deck.bas' ? 'templates.md' : undefined })),
);

test.each([...CHECKED, ...NAMED])(
  'mutants of $file pass --check or get a diagnostic',
  async ({ command, file, page }) => {
    const { parse, phrases } = await checker(await specimenFolder(command), command, file);
    const words = file === command.split(' ')[1] ? phrases : [];
    expect(await fuzz(FILES[file], parse, 50, page ? phrasesOf(page) : words)).toEqual([]);
  },
);

test.each([
  ['metamesh', 'probe-array/probe-array.min'],
  ['mesh2d', 'pm-motor/motor.min'],
  ['blockmesh', 'i-beam/beam.tg'],
  ['tetrahedralizer', 'lens/lens.x3d'],
  ['stress', 'tuning-fork/ringing.yaml'],
  ['efg', 'edge-crack/strip.yaml'],
])('mutants of the %s example %s pass --check or get a diagnostic', async (tool, path) => {
  const folder = project({ 'bay.tg': exampleOf('i-beam/bay.tg') });
  const { parse } = await checker(folder, `${tool} ${basename(path)}`, basename(path));
  expect(await fuzz(exampleOf(path), parse, 15)).toEqual([]);
});

// These are read only by a run, which may also fail with a reason.
test.each([
  ['analyze look.scr', 'own.cfg'],
  ['plot heat.001 --view saved.fpv', 'saved.fpv'],
  ['metamesh shapes.min', 'wedge.otl'],
  ['metamesh shapes.min', 'bend.pth'],
  ['convert deck.yaml', 'deck.bas'],
])('%s runs, or says why not, with mutants of %s', async (command, file) => {
  const folder = await specimenFolder(command);
  const parse = async (bytes) => {
    writeFileSync(join(folder, file), bytes);
    const { json } = await runHere(folder, command, '--threads', '1');
    if (json.error?.includes('internal error')) throw new Error(json.error);
  };
  expect(await fuzz(FILES[file], parse, 12)).toEqual([]);
});

const asText = (read, write) => (bytes) =>
  bytesOf(write(read(formats.sourceOfBytes('file', bytes)), 'text'));

test.each([
  ['heatwave heat.win', 'cube.mdf'],
  ['heatwave heat.win', 'cube.mdf', asText(formats.readMdf, formats.writeMdf)],
  ['heatwave heat.win', 'heat.001'],
  ['heatwave heat.win', 'heat.001', asText(formats.readHeatData, formats.writeHeatData)],
  ['aether wave.ain', 'wave.001'],
  ['aether wave.ain', 'wave.001', asText(aether.readSpaceFile, aether.writeSpaceFile)],
  ['aether wave.ain', 'wave.p01'],
  ['magwinder coil.cdf', 'coil.wnd'],
  ['kb2 hit.kin', 'hit.001'],
  ['permag magnet.pin', 'flat.mou'],
  ['permag magnet.pin', 'magnet.pou'],
  ['nelson eddy.nin', 'eddy.nou'],
])('after %s, mutants of %s give a result or a diagnostic', async (command, file, recast) => {
  const folder = await specimenFolder(command);
  await runHere(folder, command, '--threads', '1');
  const seed = readFileSync(join(folder, file));
  expect(await fuzz(recast?.(seed) ?? seed, meshParser(file), 50)).toEqual([]);
});

test('mutants of a pipeline give its cases or a diagnostic', async () => {
  const path = join(project(), 'pipeline.yaml');
  const parse = (bytes) => {
    writeFileSync(path, bytes);
    expandCases(readPipeline(path, Object.keys(COMMANDS)), {});
  };
  const seed = `version: 1
params: { a: 1, b: "\${2 * a}" }
steps:
  one: &step { tool: own, timeout: 5 min, resources: { cores: 2, memory: 4 GB } }
  two: { <<: *step, needs: [one], set: { a: 2 }, expect: { m: { near: 1, within: 1% } } }
sweep: { c: [1, 2], d: { from: 1, to: 8, count: 3, scale: log }, e: { from: 0, to: 1, step: 0.5 } }
cases: { first: { a: 3 } }
convergence: { parameter: d, metric: two.m }
tools: { own: { command: [node, "\${out}"], outputs: [a.txt] } }
`;
  expect(await fuzz(seed, parse, 150)).toEqual([]);
});

test('mutants of a batch file give its lines or a diagnostic', async () => {
  const [, seed] = /file=TASK.BAT\n([^`]*)/.exec(readText(ROOT, 'docs', 'batch-files.md'));
  const parse = (bytes) =>
    parseBatch(formats.readText(formats.sourceOfBytes('a.bat', bytes)), ['metamesh', 'heatwave']);
  expect(await fuzz(seed, parse, 150, ['CD dir', 'REN a b', 'MOVE /Y a b', 'START'])).toEqual([]);
});

test("mutants of a run's record give a report or a diagnostic", async () => {
  const folder = project({ 'dome.yaml': FILES['dome.yaml'] });
  const step = '{ tool: tabulate, script: dome.yaml, expect: { samples: { min: 0 } } }';
  writeFiles(folder, { 'p.yaml': `version: 1\nsteps: { a: ${step} }\nsweep: { height: [1, 2] }` });
  await fieldline(folder, ['run', 'p.yaml', '--out-dir', 'out', '--keep-going']);
  const { parse } = await checker(join(folder, 'out'), 'report run.json', 'run.json');
  expect(await fuzz(readText(folder, 'out', 'run.json'), parse, 80)).toEqual([]);
});

test("mutants of the runner's receipts only make a step stale", async () => {
  const folder = project({
    'p.yaml': 'version: 1\nsteps:\n  a: { tool: tabulate, script: dome.yaml }\n',
    'dome.yaml': FILES['dome.yaml'],
  });
  await fieldline(folder, ['run', 'p.yaml', '--out-dir', 'out']);
  const name = 'out/.fieldline/receipts.jsonl';
  const parse = async (bytes) => {
    writeFiles(folder, { [name]: bytes });
    const { code, stderr } = await fieldline(folder, [
      'run',
      'p.yaml',
      '--out-dir',
      'out',
      '--dry-run',
    ]);
    if (code !== 0) throw new Error(stderr);
  };
  expect(await fuzz(readText(folder, name), parse, 25)).toEqual([]);
});
