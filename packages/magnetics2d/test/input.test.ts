import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '@fieldline/script';
import { ComputationError, Interrupted } from '@fieldline/toolkit';
import { expect, test } from 'vitest';
import { failure, fieldline, readText } from '../../../test/support/index.ts';
import { bench, expectNear, LINE_TABLE, meshScript, slab, square, wire } from './solving.ts';

const HELD = 'Region 2 VecPot 0';
const SATURATING = 'Set DUnit cm;Region 4 Current 3000;Region 5 VecPot 0;Region 2 Mu Table t.mat';

test.each([
  ['Region 1 Current 5', 'no reference potential'],
  [`${HELD};Set Geometry Cylin`, /a\.pin:2:5: the radius is y.*down to y = -1/],
  [`${HELD};Region 9 Mu 5`, 'the mesh has no region 9'],
  [`${HELD};Region Body Mu 5`, 'holds no names'],
  [`${HELD};Region 3 Current 5`, 'has no elements'],
  [`${HELD};Region 3 Mu 5`, 'has no elements'],
  ['Region 1 VecPot 0;Region 1 Current 5', 'can carry no current'],
  ['Region 1 Mu 2;Region 01 Mu 3', 'already set, differently, on line 1'],
  ['Region 1 Mu 2;Region 1 PerMag 1 0', 'Mu or PerMag, not both'],
  ['Region 1 Mu 0', 'mu must be greater than 0'],
  ['Region 1 Mu 2 3', 'the line ends where degrees should be'],
  ['Region 1 PerMag 1.2', 'the line ends where degrees should be'],
  ['Region 1 PerMag 12.3 0', 'Give it in tesla'],
  ['Region 1 PerMag 0.055 0.6 0', 'no greater than Br'],
  ['Region 1 PerMag Grade NdFeB53 0', 'Did you mean "NdFeB35"'],
  ['Region 1 Curent 5', 'Did you mean "Region n Current"'],
  ['Set Omega 2.5', 'at most 2'],
  ['DUnit 100', 'Each line starts with Set or Region'],
  ['Region', 'the line ends too soon'],
])('permag refuses %j', async (script, message) => {
  const error = await failure(async () => (await bench(square(0.5))).permag(script));
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test.each([
  ['Mu', '0 100\n1 200\n1.2 400\n2 10', 'H must rise with B, and it does not from 1 to 1.2 T'],
  ['Mu', '0 0\n1 200\n1.5 1000\n2 30000', 'not H itself'],
  ['Mu', '0 900\n5000 800\n20000 10', 'B runs from 0 to 20000 T'],
  ['Mu', '0 900\n1 800\n1 700\n2 10', 'two rows for 1 T'],
  ['Mu', '0 4000\n0.9 3700\n1.2 3100\n1.4 2400\n2.85 4\n3.2 3.1\n3.6 2.5\n4.3 2', 'the spline'],
  ['PerMag', '0 -0.1\n0.5 -0.12\n1 0', 'it falls from 0 to 0.5 T'],
  ['PerMag', '0.1 -0.1\n1 0', 'it starts at (0.1, -0.1)'],
  ['PerMag', '0 -0.1\n1 -0.02', 'it ends at (1, -0.02)'],
  ['PerMag', '0 -50000\n1 0', 'greater than its Br'],
])('a %s table that is not physical is refused: %j', async (kind, table, message) => {
  const { permag } = await bench(undefined, { 't.mat': table });
  const script = `Region 1 ${kind} Table t.mat ${kind === 'Mu' ? '' : 0}`;
  expect((await failure(() => permag(script, 'a', { check: true }))).message).toContain(message);
});

test('a part of the mesh that stands alone needs a reference of its own', async () => {
  const regions = ['Fill;Rectangle 0 0 1 1', 'Fill;Rectangle 2 0 3 1', 'Edge;L 0 0 1 0'];
  const { permag } = await bench(meshScript([0, 3, 0, 1], 0.25, regions));
  await expect(permag('Region 3 VecPot 0')).rejects.toThrow(
    /part of the mesh at \(2.* no reference/,
  );
});

/** Two triangles in a square, the second on the given nodes, and a line with the given tag. */
const msh = (second, tag) => `$MeshFormat\n2.2 0 8\n$EndMeshFormat
$Nodes\n5\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n5 1 1 0\n$EndNodes
$Elements\n3\n1 1 2 ${tag} 1 1 2\n2 2 2 1 1 1 2 3\n3 2 2 1 1 ${second}\n$EndElements\n`;

test.each([
  ['1 5 4', 2, 'the mesh has a slit: two nodes at (1, 1)'],
  ['1 2 4', 2, 'flat, inverted or on top of another'],
  ['1 3 5', 2, 'flat, inverted or on top of another'],
  ['1 3 4', 1, 'both a line and a surface'],
])('a mesh with the triangle %s and the line %d is refused', async (second, tag, message) => {
  const { permag } = await bench(undefined, { 'a.msh': msh(second, tag) });
  await expect(permag(`Region ${tag} VecPot 0`)).rejects.toThrow(message);
});

test('nelson needs a reference or a conductor, and says which it has', async () => {
  const { nelson } = await bench(slab(1));
  await expect(nelson('Region 3 Current 1')).rejects.toThrow('no reference potential');
  const { metrics, warnings } = await nelson(
    'Set DUnit cm;Region 3 Current 1;Region 2 Material 1 1e-5',
  );
  expect(warnings).toEqual([expect.stringContaining('carry all the return current')]);
  expect(metrics.region2NetCurrent).toBeCloseTo(1, 6);
});

test('every delimiter and every hint gives the same answer, and a slash stays in a file name', async () => {
  const { permag } = await bench(wire(0.5), { 't.mat': LINE_TABLE, 'lib/t.mat': LINE_TABLE });
  const hints =
    'Set Omega 1.8 1.9;Set Avg 0.05;Set Update 20 100;Set ResTarget 5e-3;Set GammaTarget 1e-3';
  const other =
    'SET/DUNIT=100;REGION(4), CURRENT: 3e3;region / 5/vecpot/0;Region 2 Mu Table/lib/t.mat';
  const { energy } = (await permag(SATURATING)).metrics;
  expect((await permag(`${other};${hints}`)).metrics.energy).toBe(energy);
});

test('a potential that is the same everywhere has no field', async () => {
  const { metrics } = await (await bench(square())).permag('Region 2 VecPot 7;Region 3 VecPot 7');
  expect(metrics.maxB).toBeLessThan(1e-12);
});

test('a large constant in the potential does not change the field', async () => {
  const { permag } = await bench(wire(0.5), { 't.mat': LINE_TABLE });
  const [low, high] = [
    await permag(SATURATING),
    await permag(SATURATING.replace('VecPot 0', 'VecPot 2500')),
  ];
  expect(high.metrics.iterations).toBe(low.metrics.iterations);
  expect(high.metrics.energy / low.metrics.energy).toBeCloseTo(1, 8);
});

test('a conductivity in the place of a resistivity gets a warning', async () => {
  const { warnings } = await (
    await bench()
  ).nelson('Region 2 Material 1 5.8e7', 'a', { check: true });
  expect(warnings).toEqual([expect.stringContaining('give 1/σ')]);
});

test('a mesh with no free node is solved', async () => {
  const { permag, nelson } = await bench(square());
  expect((await permag('Region 1 VecPot 2')).metrics.maxB).toBe(0);
  expect((await nelson('Region 1 Potential 2')).metrics.maxB).toBe(0);
});

test('too few steps are a failure, and the state is kept', async () => {
  const { permag, nelson, folder } = await bench(wire(0.5), { 't.mat': LINE_TABLE });
  expect(await failure(() => permag(`${SATURATING};Set MaxCycle 2`))).toBeInstanceOf(
    ComputationError,
  );
  const eddy = 'Region 4 Current 1;Region 5 Potential 0;Region 2 Material 1 1e-3;Set MaxCycle 1';
  await expect(nelson(eddy)).rejects.toThrow('has not converged');
  expect(['a.pou', 'a.nou'].every((name) => existsSync(join(folder, name)))).toBe(true);
});

test('an interrupt saves the state that was reached', async () => {
  const { permag, folder } = await bench(wire(0.5), { 't.mat': LINE_TABLE });
  const control = new AbortController();
  const onProgress = (stage) => stage === 'solving' && control.abort();
  const error = await failure(() =>
    permag(SATURATING, 'a', { signal: control.signal, onProgress }),
  );
  expect(error).toBeInstanceOf(Interrupted);
  expect(readText(folder, 'a.pou')).toContain('--- Regions ---');
});

test("the manuals' analysis commands count points, and take their own Matrix", async () => {
  const { permag, analyze, folder } = await bench(square());
  await permag('Region 2 VecPot 0;Region 3 VecPot 2');
  const script =
    'OPEN OUTPUT all;NScan 7;OPEN INPUT A.POU;Scan 0 -1 0 1;Matrix m 2 3 -1 -1 1 1;Element 0.1 0.1';
  expect((await analyze(script)).element1Bx).toBeCloseTo(1, 9);
  expect(readText(folder, 'all.dat')).toContain('7 points of 7');
  expect(readText(folder, 'm.mtx')).toContain('3 x 4 points');
  await analyze('Input a.pou;Scan 0 -1 0 1');
  expect(readText(folder, 'q.dat')).toContain('50 points of 50');
});

test.each([
  ['permag', 'a.pin', 'Region n PerMag'],
  ['nelson', 'a.nin', 'Set Freq'],
])('%s --starter writes a script that runs once it is filled in', async (tool, name, command) => {
  const solvers = await bench(wire(0.4, 'Triangles'));
  const { folder } = solvers;
  const args = [tool, 'a.vtu', '--starter'];
  expect((await fieldline(folder, args)).code).toBe(0);
  const text = readText(folder, name);
  expect(text).toContain(`* ${command} `);
  expect(text).toMatch(/^\* region 4\b.*Wire/m);
  const lines = 'Set DUnit cm;Region Wire Current 1;Region Wall VecPot 0';
  const { metrics } = await solvers[tool](text.replace('Set DUnit ?', lines));
  expectNear(metrics, { region4Inductance: 2e-7 * (0.25 + Math.log(5)) }, 0.03);
  expect((await fieldline(folder, args)).stderr).toMatch('exists already');
});
