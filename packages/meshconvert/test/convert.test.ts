import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { KIND_NAMES, writeHeatData, writeMdf, writeMou, writeProbe } from '@fieldline/formats';
import { writeSpaceFile, writeWindings } from '@fieldline/formats/aether';
import { writeHydroDump } from '@fieldline/formats/kb2';
import { writeNou, writePou } from '@fieldline/formats/magnetics';
import { boxGrid } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import { expect, test } from 'vitest';
import { failure, fieldline, project, readText, snapshot } from '../../../test/support/index.ts';
import { fieldDataOf } from '../../formats/test/fields.ts';
import { bytesOf } from '../../formats/test/files.ts';
import { sample } from '../../formats/test/magnetic-sample.ts';
import { read, specimen, written } from '../../formats/test/meshes.ts';
import { convert } from '../src/index.ts';

function grid() {
  const boxes = boxGrid([
    [0, 1, 3],
    [0, 1],
    [0, 1],
  ]);
  boxes.cellRegion.set([1, 2]);
  boxes.nodeRegion.fill(2);
  boxes.regionNames.push('Core', 'Shell');
  return boxes;
}

function heatData(time) {
  const regions = ['Core', 'Shell'].map((name) => ({
    name,
    fixed: false,
    density: 900,
    emissivity: 0,
  }));
  const properties = {
    conductivity: (cell) => cell + 1,
    specificHeat: () => 4,
    powerDensity: () => 0,
  };
  const temperature = new Float64Array(12).fill(20 + time);
  return bytesOf(
    writeHeatData(
      { grid: grid(), unitsPerMetre: 1, time, regions, temperature, ...properties },
      'binary',
    ),
  );
}

const TRIANGLES = {
  kMax: 2,
  lMax: 2,
  x: Float64Array.of(0, 1, 0, 1),
  y: Float64Array.of(0, 0, 1, 1),
  nodeRegion: Uint16Array.of(1, 1, 1, 1),
  triangleRegion: Uint16Array.of(1, 0, 0, 0, 0, 1, 0, 0),
};
const PROBE = {
  program: 'heatwave',
  position: [1, 2, 3],
  element: 1,
  region: 1,
  unitsPerMetre: 1,
  times: [0, 1],
  quantities: [{ label: 'T', conversion: 1, values: [5, 6] }],
};

const DUMP = {
  title: '',
  geometry: 'planar',
  unitsPerMetre: 1,
  time: 1,
  regions: [{ number: 1, material: 1, model: 'Gamma' }],
  run: {},
  position: Float64Array.of(0, 0, 2, 0, 0, 3),
  velocity: new Float64Array(6),
  nodeRegion: Int32Array.of(1, 1, 1),
  triangles: Int32Array.of(0, 1, 2),
  region: Int32Array.of(1),
  ...Object.fromEntries(
    ['density', 'pressure', 'energy', 'temperature'].map((name) => [name, Float64Array.of(1)]),
  ),
  burnt: new Uint8Array(1),
};
const SPACE = fieldDataOf(
  [
    [0, 1, 3],
    [0, 1],
    [0, 1],
  ],
  { time: 1e-9 },
  () => 1,
  () => ({ E: [[5]] }),
);
const WINDINGS = { currents: [3], elements: Float64Array.of(1, 0, 0, 0, 4, 0, 0, 3) };

/** A file of each native kind, and what its conversion must measure. A new kind needs a line here. */
const NATIVE = {
  mdf: [bytesOf(writeMdf(grid(), 'binary')), { nodes: 12, elements: 2, regions: 2, volume: 3 }],
  'heat-data': [heatData(1), { elements: 2, fields: 6, volume: 3 }],
  mou: [bytesOf(writeMou(TRIANGLES)), { elements: 2, area: 1, invertedElements: 0 }],
  probe: [bytesOf(writeProbe(PROBE)), { nodes: 2, fields: 2 }],
  'kb2-dump': [bytesOf(writeHydroDump(DUMP)), { elements: 1, area: 3 }],
  'space-file': [bytesOf(writeSpaceFile(SPACE)), { elements: 2, volume: 3 }],
  windings: [bytesOf(writeWindings(WINDINGS)), { elements: 1, length: 4 }],
  pou: [bytesOf(writePou(...sample(0))), { nodes: 9, invertedElements: 0 }],
  nou: [bytesOf(writeNou(...sample(0, 50))), { nodes: 9, invertedElements: 0 }],
  vtu: [written(specimen(), 'vtu'), { elements: 9, boundaryElements: 8, groups: 2 }],
};
const MIXED =
  '5 2 0 0 0\n1 0 0 0\n2 1 0 0\n3 0 1 0\n4 0 0 1\n5 0 0 -1\n1 1 tet 1 2 4 3\n2 1 tet 1 2 5 3\n';

async function converted(files, input, output, options) {
  const folder = project(files);
  const summary = await convert(join(folder, input), join(folder, output), options);
  return { folder, ...summary, mesh: (name = output) => read(readFileSync(join(folder, name))) };
}

test.each(Object.keys(KIND_NAMES))(
  'a native %s file converts to VTU with no loss',
  async (kind) => {
    expect(Object.keys(NATIVE)).toContain(kind);
    const [content, expected] = NATIVE[kind];
    const { metrics, warnings, mesh } = await converted({ a: content }, 'a', 'b.vtu');
    expect({ ...metrics, warnings }).toMatchObject({ ...expected, warnings: [] });
    expect(mesh().cellRegion).toHaveLength(metrics.elements + metrics.boundaryElements);
  },
);

test('numbered data files become one series, which converts on to its last step', async () => {
  const files = { 'a.001': heatData(1), 'a.002': heatData(2.5), 'a.004': heatData(9) };
  const { folder, writes, reads, mesh } = await converted(files, 'a.001', 'run.pvd');
  expect([reads, writes]).toEqual([
    ['a.001', 'a.002'],
    ['run_001.vtu', 'run_002.vtu', 'run.pvd'],
  ]);
  expect(readText(folder, 'run.pvd')).toContain('<DataSet timestep="2.5" file="run_002.vtu"/>');
  const { warnings } = await convert(join(folder, 'run.pvd'), join(folder, 'last.msh'));
  expect(warnings).toEqual([expect.stringContaining('the last of 2')]);
  const { time, nodeFields, cellFields, regionNames } = mesh('last.msh');
  expect([time, nodeFields[0].values[0], [...cellFields[0].values], regionNames.get(2)]).toEqual([
    2.5,
    22.5,
    [1, 2],
    'Shell',
  ]);
});

test('cells of mixed orientation are reported, and turned on request', async () => {
  const kept = await converted({ a: MIXED }, 'a', 'b.vtu');
  expect([kept.metrics.invertedElements, kept.warnings]).toEqual([
    1,
    [expect.stringContaining('inside out: 1 cell')],
  ]);
  const { folder, metrics } = await converted({ a: MIXED }, 'a', 'b.vtu', { orient: true });
  expect(metrics.turnedElements).toBe(1);
  expect((await convert(join(folder, 'b.vtu'), join(folder, 'c.vtu'))).warnings).toEqual([]);
});

test('a surface whose faces disagree is reported', async () => {
  const surface = (second) =>
    MIXED.replace('tet 1 2 4 3', 'tri 1 2 3').replace('tet 1 2 5 3', second);
  expect((await converted({ a: surface('tri 1 2 4') }, 'a', 'b.vtu')).warnings).toEqual([
    expect.stringContaining('disagree across 1 edge'),
  ]);
  expect((await converted({ a: surface('tri 2 1 4') }, 'a', 'b.vtu')).warnings).toEqual([]);
});

test.each([
  ['run_001.vtu', 'run_001.vtu'],
  ['link.vtu', 'run_001.vtu'],
  ['run_001.vtu', 'run.pvd'],
])('converting %s to %s is refused, as it would replace the input', async (input, output) => {
  const folder = project({ 'run_001.vtu': NATIVE.vtu[0] });
  symlinkSync(join(folder, 'run_001.vtu'), join(folder, 'link.vtu'));
  const before = snapshot(folder);
  expect(
    (await failure(() => convert(join(folder, input), join(folder, output)))).message,
  ).toContain('would replace this input');
  expect(snapshot(folder)).toEqual(before);
});

test('a second conversion leaves the first one in place', async () => {
  const { folder } = await converted({ 'a.mdf': NATIVE.mdf[0] }, 'a.mdf', 'a.vtu');
  await convert(join(folder, 'a.vtu'), join(folder, 'a.post.res'));
  expect(readdirSync(folder).filter((name) => !name.endsWith('.json'))).toEqual([
    'a.mdf',
    'a.post.msh',
    'a.post.res',
    'a.vtu',
  ]);
});

test('a check tells the losses and writes nothing', async () => {
  const { folder, warnings } = await converted({ a: NATIVE.mdf[0] }, 'a', 'b.bdf', { check: true });
  expect([readdirSync(folder), warnings]).toEqual([
    ['a'],
    ['NASTRAN cannot hold the regions of nodes: left out'],
  ]);
});

test.each([
  ['b.xyz', {}, 'tells no format'],
  ['b', { to: 'abacus' }, 'Did you mean "abaqus"?'],
  ['b.avs', { encoding: 'binary' }, 'has no encoding "binary"'],
])('the output %s with %j is refused', async (output, options, message) => {
  const error = await failure(() => converted({ a: MIXED }, 'a', output, options));
  expect([error instanceof InputError, error.message]).toEqual([
    true,
    expect.stringContaining(message),
  ]);
});

test('the command takes OUT from the current folder, and exits 2 on a file cut short', async () => {
  const folder = project({ 'in/a.inp': MIXED, 'cut.avs': MIXED.slice(0, -6) });
  const [good, cut] = await Promise.all([
    fieldline(folder, ['convert', '--to', 'msh2', 'in/a.inp', '--json', 'out/b.msh']),
    fieldline(folder, ['convert', 'cut.avs', 'cut.vtu']),
  ]);
  expect([good.code, good.json.writes, readText(folder, 'out/b.msh').slice(12, 15)]).toEqual([
    0,
    ['b.msh'],
    '2.2',
  ]);
  expect([cut.code, cut.stderr, existsSync(join(folder, 'cut.vtu'))]).toEqual([
    2,
    expect.stringMatching(/^cut.avs:8:.*cut short/),
    false,
  ]);
});

test('it is a pipeline step that takes the output of an earlier one', async () => {
  const steps = `version: 1
steps:
  first: { tool: convert, script: a.mdf, args: [b.msh] }
  second: { tool: convert, script: b.msh, args: [--to, abaqus], needs: [first], expect: { volume: { min: 3, max: 3 } } }
`;
  const folder = project({ 'a.mdf': NATIVE.mdf[0], 'p.yaml': steps });
  const { code, stderr } = await fieldline(folder, ['run', 'p.yaml']);
  expect({ code, stderr }).toMatchObject({ code: 0 });
  expect(readText(folder, 'out/p/second/b.inp')).toContain('TYPE=C3D8, ELSET=Shell');
});
