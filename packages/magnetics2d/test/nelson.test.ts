import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { sourceOfBytes } from '@fieldline/formats';
import { magneticResult, readNou } from '@fieldline/formats/magnetics';
import { Sampler } from '@fieldline/fem';
import { expect, test } from 'vitest';
import { observedOrder, writeFiles } from '../../../test/support/index.ts';
import { heatwave } from '../../heatwave/src/index.ts';
import { bench, expectNear, meshScript, MU0, pair, slab, solenoid, sphere } from './solving.ts';

const SLAB = 'Set DUnit 100;Region 2 Material 3 120e-8;Region 4 Potential 0;Region 3 Current 20';
const CORE =
  'Set Geometry Cylin;Set DUnit 100;Set Freq 1e3;Region 2 Material 1 1e-7;Region 3 Current 100';
const DEPTH = Math.sqrt(120e-8 / (Math.PI * 60 * 3 * MU0));
const U = 0.2 / DEPTH;
const SLAB_POWER =
  ((0.02 * 1e6 * 120e-8) / (2 * DEPTH)) *
  ((Math.sinh(U) - Math.sin(U)) / (Math.cosh(U) + Math.cos(U)));

test('the field in a slab is a hyperbolic cosine', async () => {
  const { nelson, analyze } = await bench(slab());
  const { metrics, warnings } = await nelson(SLAB);
  const found = await analyze('Input a.nou;Point 0 1;Point 5 1;Point 9.9999 1;Point 10.5 1');
  const amplitudes = { point1B: 6.60683e-4, point2B: 1.042901e-3, point3B: 3e3 * MU0 };
  expectNear(found, { ...amplitudes, point4By: -1e3 * MU0, point3E: 0.0411996 }, 0.002);
  expect(found.point1ByPhase).toBeCloseTo(180 - 139.86, 0);
  expectNear(
    metrics,
    { power: SLAB_POWER, region2Energy: 3.8046e-4, region2SkinDepth: DEPTH },
    0.001,
  );
  // What the coil gives, the slab takes.
  expectNear(metrics, { region3Resistance: (2 * metrics.power) / 400 }, 1e-7);
  expect(warnings).toEqual([]);
});

test('the loss is of second order', async () => {
  const cells = [1, 0.5, 0.25];
  const errors = [];
  for (const cell of cells)
    errors.push((await (await bench(slab(cell))).nelson(SLAB)).metrics.power - SLAB_POWER);
  expect(observedOrder(cells, errors)).toBeGreaterThan(1.8);
});

test.each(['Structured', 'Triangles'])(
  'the field in a core is a Bessel function (%s)',
  async (engine) => {
    const { nelson, analyze } = await bench(solenoid(0.05, engine));
    expectNear((await nelson(CORE)).metrics, { power: 1.83636 / 4 }, 0.005);
    const found = await analyze('Input a.nou;Point 0.5 0');
    expectNear(found, { point1B: 7.12732e-3 });
    expect(Math.abs(found.point1BzPhase + 88.3)).toBeLessThan(1);
  },
);

test('the phase of the drive turns the field, and Phase looks at it', async () => {
  const { nelson, analyze, folder } = await bench(slab(0.5));
  expectNear((await nelson(`${SLAB} 45`)).metrics, { power: SLAB_POWER });
  const found = await analyze('Input a.nou;Point 10.5 1;Phase 45;Point 10.5 1');
  const peak = -1e3 * MU0;
  expectNear(found, {
    point1By: peak / Math.SQRT2,
    point1ByImaginary: peak / Math.SQRT2,
    point2By: peak,
  });
  // As ωt it peaks 45° before 0.
  const solution = readNou(sourceOfBytes('a.nou', readFileSync(join(folder, 'a.nou'))));
  const { domain, vectors } = magneticResult(solution).atPhase(-Math.PI / 4);
  const site = new Sampler(domain).at(domain.locate([0.105, 0.01, 0]));
  expect(vectors[0].valueAt(site)[1] / peak).toBeCloseTo(1, 2);
});

test('a fixed potential drives a conductor that it touches', async () => {
  const { nelson, analyze } = await bench(slab());
  await nelson('Set DUnit cm;Set Freq 6e3;Region 2 Material 1 1e-5;Region 4 Potential 1e-3 30');
  const depth = 100 * Math.sqrt(1e-5 / (Math.PI * 6e3 * MU0));
  const found = await analyze('Input a.nou;Point 2 1');
  expectNear(found, { point1E: 2 * Math.PI * 6 * Math.exp(-2 / depth) });
  expect(found.point1EzPhase).toBeCloseTo(30 - 90 - 360 / Math.PI / depth, 0);
});

test('a sphere has the loss of theory at low frequency', async () => {
  const { nelson, analyze } = await bench(sphere(0.1));
  const script = 'Set Geometry Cylin;Set Freq 1;Region 2 Material 1 1;Region 3 Potential 8';
  // The wall is given ψ = 8, which is 1 T only at its equator; so take the field at the centre.
  const { metrics } = await nelson(script);
  const { point1B } = await analyze('Input a.nou;Point 0 0');
  expectNear(metrics, { power: (Math.PI * (2 * Math.PI * point1B) ** 2) / 15 }, 0.015);
});

test('the mean force between two wires is half the peak, times the cosine of their phases', async () => {
  const { nelson, analyze } = await bench(pair());
  await nelson(
    'Set DUnit cm;Region Left Current 100 120;Region Right Current 100;Region Wall Potential 0',
  );
  const image = 400 / 1.5;
  const force = 0.1 * (0.5 / 3 - 0.5 / (image + 1.5) - 1 / (image - 1.5));
  const expected = { properties1ForceX: force, properties1LorentzForceX: force };
  expectNear(await analyze('Input a.nou;Region Right'), expected);
});

test('a conductor with a Current has the loss of a resistor at low frequency, and a warning at high', async () => {
  const { nelson } = await bench(slab(0.5));
  const script = 'Set DUnit cm;Region 4 Potential 0;Region 3 Current 20;Region 3 Material 1 1e-6';
  const slow = await nelson(`${script};Set Freq 0.01`);
  expectNear(slow.metrics, { power: (200 * 1e-6) / 2e-4, region3NetCurrent: 20 }, 1e-6);
  expect(slow.warnings).toEqual([]);
  expect((await nelson(`${script};Set Freq 100`)).warnings[0]).toContain('the net current is');
});

test.each([1e3, 1e9])(
  'elements coarser than the skin depth at %d Hz get a warning',
  async (hertz) => {
    const { warnings } = await (await bench(slab(1))).nelson(`${SLAB};Set Freq ${hertz}`);
    expect(warnings).toEqual([expect.stringMatching(/a\.nin:2:\d+: the skin depth is/)]);
  },
);

test('no current gives no field', async () => {
  const { metrics } = await (await bench(slab(1))).nelson(SLAB.replace('Current 20', 'Current 0'));
  expect(metrics).toMatchObject({ power: 0, energy: 0, maxB: 0 });
});

test.each(['Structured', 'Quads'])(
  'heatwave takes the whole loss from a %s mesh',
  async (engine) => {
    const { nelson, folder, makeMesh } = await bench(solenoid(0.1, engine));
    const { power } = (await nelson(CORE)).metrics;
    await makeMesh(
      meshScript([0, 1, 0, 1], 0.13, ['Fill;Rectangle 0 0 1 1', 'Skin;L 0 1 1 1']),
      'b',
    );
    const lines = 'Geometry Cylindrical;DUnit cm;Cond(1) 20;Fixed(2) 0;SourceFile a.nou;EndFile';
    writeFiles(folder, { 'b.win': lines.replaceAll(';', '\n') });
    const { metrics } = await heatwave(join(folder, 'b.win'), { threads: 1 });
    expectNear(metrics, { importedPower: power }, 1e-5);
  },
);
