import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeMdf } from '@fieldline/formats';
import { describe, expect, test } from 'vitest';
import { failure, fieldline, project, readText } from '../../../test/support/index.ts';
import { aether } from '../src/index.ts';
import { PULSES } from '../src/waveforms.ts';
import {
  bytesOf,
  EPSILON,
  gridOf,
  meshOf,
  MU,
  planes,
  recordOf,
  scriptOf,
  solve,
} from './solving.ts';

const AXES = [planes(-3, 3, 6), planes(-2, 2, 4), planes(0, 5, 5)];
const regionAt = (_x, _y, z) => (z < 1 ? 2 : 1);
const MESH = meshOf(AXES, regionAt);
const MATERIALS = 'DUnit mm; Vacuum 1; Vacuum 2';
const UNDRIVEN = `Mode Pulse; ${MATERIALS}; TMax 1e-10; History 1.5 0.5 0.5`;
const PULSE = `${UNDRIVEN}; Jx(2,1) = 1; SMod(1) = Sin (1e9)`;
const RF = `Mode RF; ${MATERIALS}; Jx 2 1 1; SMod 1 0`;
const RES = `Mode Res; ${MATERIALS}; Source 2 1 0 0; Probe 0 0 2`;

describe('the named pulses', () => {
  const at = (name, values, time) => PULSES.find((pulse) => pulse.name === name).make(values)(time);

  test.each([
    ['Gaussian', [5, 2], 6, Math.exp(-1)],
    ['Sin', [0.25], 1, 1],
    ['Step', [1, 3], 2, 0.25],
    ['Step', [1, 0], 1, 0],
    ['Step', [1, 0], 1.001, 1],
    ['Square', [1, 9, 3], 5, 1],
    ['Square', [1, 9, 3], 8, 0.25],
    ['Square', [1, 9, 0], 9.001, 0],
    ['Sinc', [4, 2], 4, 1],
    ['Sinc', [4, 2], 5, 2 / Math.PI],
    ['RaisedCos', [4, 2, 0.5], 4, 1],
    ['RaisedCos', [4, 2, 0.5], 5, ((2 / Math.PI) * Math.SQRT1_2) / 0.75],
    ['RaisedCos', [4, 2, 1], 5, 0.5],
    ['GaussMod', [5, 2, 0.25], 6, -Math.exp(-1)],
    ['StepMod', [1, 3, 0.25], 2, -0.25],
    ['SquareMod', [1, 9, 3, 1 / 16], 8, -0.25],
    ['SincMod', [4, 2, 0.1], 5, -2 / Math.PI],
    ['RCosMod', [4, 2, 1, 0.1], 5, -0.5],
  ])('%s %j at %d is %d', (name, values, time, expected) =>
    expect(at(name, values, time)).toBeCloseTo(expected, 12),
  );
});

test('a table is sorted and scaled, and is zero after its end unless it repeats', async () => {
  const files = { 'Ramp.MOD': '* a saw\n4 0\n0 0\n2 1\nEndFile\nnotes' };
  const run = async (form) =>
    (
      await solve(MESH, `${UNDRIVEN}; Dt 1e-12; Interp Linear; Jx 2 1 1; SMod 1 ${form}`, files)
    ).history().Jx;
  const [single, periodic] = [
    await run('ramp.mod 1e-11 3'),
    await run('ramp.mod Periodic 1e-11 3'),
  ];
  expect([10, 20, 50].map((step) => single[step])).toEqual([1.5, 3, 0]);
  expect([10, 60, 90].map((step) => periodic[step])).toEqual([1.5, 3, 1.5]);
});

test('formulas are taken at the centres of cells, in mesh units, and Jr points away from the z axis', async () => {
  const { space } = await solve(
    MESH,
    `Mode Pulse; DUnit mm; TMax 1e-11; SetTime 0; Epsi(1) > 10 + $x + 2*$y; Mu(1) > 1 + $r^2 + log(100)
     Sigma(1) > $z; Metal 2 3 2; Jr(1,2) > 6 / $r; Jz 1 2 4; SMod 2 > 0.5`,
  );
  const record = recordOf(space('001'), 4, 2, 3);
  const values = [...record.subarray(6, 9), record[18] / EPSILON, record[19] / MU, record[20]];
  expect(values).toEqual([1.8, 0.6, 2, 12.5, 5.5, 3.5].map((value) => expect.closeTo(value, 9)));
  const metal = recordOf(space('001'), 0, 0, 0);
  expect([metal[18] / EPSILON, (1e6 * metal[19]) / MU]).toEqual([
    expect.closeTo(3e6, 3),
    expect.closeTo(2, 9),
  ]);
});

test.each([
  [`${MATERIALS}; TMax 1`, /no Mode line/],
  [`${PULSE}; Freq 1e9`, /Freq belongs to Res and RF mode, and this script is in Pulse mode/],
  [`${PULSE}; Epis 1 2`, /Did you mean "Epsi"/],
  [`${PULSE}; Sigma 1 2`, /region 1 already has a material, from line 3/],
  [PULSE.replace('Vacuum 1', ''), /region 1 has no material/],
  [PULSE.replace('Vacuum 1', 'Sigma 1 = 100.0*56.8'), /a formula needs >/],
  [PULSE.replace('Vacuum 1', 'Epsi 1 > $x'), /the permittivity is -2.5 at \(-2.5, -1.5, 1.5\)/],
  [PULSE.replace('Vacuum 1', 'Mu 1 > 1 / ($z - 1.5)'), /no finite value at/],
  [PULSE.replace('Vacuum 2', 'Metal 2'), /is metal, which shorts this current/],
  [PULSE.replace('TMax 1e-10', 'TMax 1'), /the limit is 1000000000/],
  [PULSE.replace('Jx(2,1)', 'Jx(1,2)'), /source 2 has no SMod line/],
  [PULSE.replace('Jx(2,1)', 'Jx(3,1)'), /no cell of region 3/],
  [PULSE.replace('Sin (1e9)', 'Square 1 2 0.6'), /more than half of the pulse/],
  [PULSE.replace('Sin (1e9)', 'Step 1 0'), /drive is zero all through the run/],
  [PULSE.replace('Sin (1e9)', '> sqrt(5e-11 - $t)'), /no finite value at 5/],
  [PULSE.replace('Sin (1e9)', '> 1 - exp(-1.0*($t^2)/24))'), /\)/],
  [PULSE.replace('Sin (1e9)', '45'), /expected a pulse, a table or a formula/],
  [UNDRIVEN, /nothing drives the field/],
  [`${PULSE}; Dt 3.4e-12`, /Dt must be at most 3.3356e-12 s/],
  [`${PULSE}; History 9 0 0`, /outside the mesh, which runs from \(-3, -2, 0\) to \(3, 2, 5\)/],
  [`${PULSE}; SetTime 2e-11; SetTime 1e-11`, /must be later/],
  [`${PULSE}; DTime 1e-14`, /10000 space files/],
  [`${PULSE}; SigMod 1 > 1`, /no conductivity to multiply/],
  [
    `${PULSE.replace('Vacuum 1', 'Sigma 1 1')}; SigMod 1 > cos(1e11*$t)`,
    /multiplies the conductivity by -/,
  ],
  [`${PULSE}; CPML XUp; SymBound XUp`, /XUp is already set/],
  [`${PULSE}; EInit a.mdf`, /no node field named potential/],
  [`${RF}; Freq 1e9`, /needs a NPeriod line/],
  [`${RF}; Freq 1e9; NPeriod 3`, /longer than the rise/],
  [`${RF}; Freq 1e9; NPeriod 9 3 5`, /needs 6 periods to rise and fall/],
  [`${RF.replace('DUnit mm', '')}; Freq 1e9; NPeriod 9`, /has only 0.3 cells/],
  [`${RES}; Freq 1e9 1e7`, /the width must be from 200000000 to 2000000000 Hz/],
])('%s is refused', async (lines, message) => {
  const error = await failure(() => solve(MESH, lines));
  expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
});

test.each([
  [PULSE.replace('Sin (1e9)', 'Gaussian 0.5 0.1'), /reaches only/],
  [PULSE.replace('Sin (1e9)', 'Sin 6e10'), /a wavelength in region 2 has only 5/],
  [PULSE.replace('Sin (1e9)', 'short.txt'), /drops from 1 to 0/],
  [PULSE.replace('Vacuum 2', 'AbsLayer 2 2'), /is 1 thick in places, not 2/],
  [PULSE.replace('Vacuum 1', 'AbsLayer 1 4'), /only a resistor/],
  [PULSE.replace('Vacuum 1', 'Sigma 1 6e7'), /acts as metal/],
  [`${PULSE.replace('Vacuum 1', 'Sigma 1 0.1')}; EddyCurrent 2`, /slowed light carries/],
  [`${PULSE}; Jz 2 1 1; SymBound XDn`, /does not show what kind of mirror/],
  [`${PULSE}; SetTime 1`, /after TMax/],
  [`${PULSE}; Vacuum 7`, /no cell of region 7/],
])('%s draws a warning', async (lines, message) => {
  const { warnings } = await solve(MESH, lines, { 'short.txt': '0 0\n5e-11 1\n' });
  expect(warnings).toContainEqual(expect.stringMatching(message));
});

test('a fitted mesh is put back on planes with a warning, and a text mesh or file changes nothing', async () => {
  const plain = await solve(MESH, `${PULSE}; SetTime 1e-10`);
  const grid = gridOf(AXES, regionAt);
  const text = await solve(bytesOf(writeMdf(grid, 'text')), `${PULSE}; SetTime 1e-10; Format Text`);
  grid.x[80] += 0.3;
  const fitted = await solve(bytesOf(writeMdf(grid, 'binary')), PULSE);
  expect([plain.warnings, text.warnings, fitted.warnings]).toEqual([
    [],
    [],
    [expect.stringMatching(/by up to 0.3 of a cell/)],
  ]);
  for (const other of [text, fitted]) expect(other.history()).toEqual(plain.history());
  expect(recordOf(text.space('001'), 1, 2, 3)).toEqual(recordOf(plain.space('001'), 1, 2, 3));
});

test('a run that is out of time, or interrupted, keeps its histories', async () => {
  const long = PULSE.replace('TMax 1e-10', 'TMax 1e-6');
  const folder = project({
    'a.mdf': MESH,
    'a.ain': scriptOf(`${long}; RunTime 1e-9`),
    'b.ain': scriptOf(`${long}; Mesh a`),
  });
  expect(await failure(() => aether(join(folder, 'a.ain')))).toMatchObject({
    name: 'ComputationError',
    message: expect.stringMatching(/RunTime/),
  });
  const stop = new AbortController();
  const options = {
    signal: stop.signal,
    onProgress: (stage) => stage === 'stepping' && stop.abort(),
  };
  expect(await failure(() => aether(join(folder, 'b.ain'), options))).toMatchObject({
    name: 'Interrupted',
  });
  for (const name of ['a.p01', 'a.001', 'b.p01']) expect(existsSync(join(folder, name))).toBe(true);
});

test('a run in a conductor that is too long for single precision is warned of before it starts', async () => {
  const warnings = [];
  const lines = `${PULSE.replace('Vacuum 1', 'Sigma 1 1').replace('TMax 1e-10', 'TMax 2e-6')}; NHStep 1000; RunTime 1e-9`;
  await failure(() => solve(MESH, lines, {}, { onWarning: (text) => warnings.push(text) }));
  expect(warnings).toEqual([expect.stringMatching(/single precision can stall/)]);
});

test('a starter runs once it is filled in, and the run says first what limits its step', async () => {
  const folder = project({ 'my box.mdf': MESH });
  const path = join(folder, 'my box.ain');
  const starter = ['aether', 'my box', '--starter', 'pulse'];
  expect((await fieldline(folder, starter)).code).toBe(0);
  const values = ['mm', '4e-10', '2', '2e-10', '2e-10', '4e-10'];
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(/(?<!each )\?/g, () => values.shift()),
  );
  const { code, stderr } = await fieldline(folder, ['aether', 'my box']);
  expect([code, stderr]).toEqual([
    0,
    expect.stringMatching(
      /210 steps of 1.9048e-12 s; cell \[1, 1, 1\] at \(-2.5, -1.5, 0.5\), in region 2/,
    ),
  ]);
  expect((await fieldline(folder, starter)).code).toBe(2);
  expect(readText(path)).toContain('DUnit = mm');
});
