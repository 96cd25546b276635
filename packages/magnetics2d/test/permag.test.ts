import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { observedOrder, readText, ROOT } from '../../../test/support/index.ts';
import {
  bench,
  expectNear,
  LINE_TABLE,
  MU0,
  ROUND,
  solenoid,
  sphere,
  wire,
  WIRE,
} from './solving.ts';

const STEEL = readText(join(ROOT, 'examples/pm-motor/steel.mat'));
/** μ is 5000 up to 1.8 T, and then B rises as in free space. */
const CORNER = '0 5000\n1.8 5000\n';

describe('a wire in a ring', () => {
  const logs = Math.log(2) + 10 * Math.log(1.5) + Math.log(5 / 3);

  test.each(['Structured', 'Quads'])('obeys the law of Ampère on a %s mesh', async (engine) => {
    const { permag, analyze } = await bench(wire(0.1, engine));
    await permag(`${WIRE};Region 2 Mu 10`);
    const points = [0, 0.5, 1.5, 2.5, 4].map((x) => `Point ${x} 0`).join(';');
    expectNear(
      await analyze(`Input a.pou;${points};LineInt 4 -1 4 1;VolumeInt;Region 4;Region 2`),
      {
        point1Az: 2e-4 * (0.5 + logs),
        point2By: 0.01,
        point3By: 0.04 / 3,
        point4By: 0.08,
        point4Hy: 0.008 / MU0,
        point5By: 0.005,
        line1TotalCurrent: (1000 * Math.atan(0.25)) / Math.PI,
        integral1Energy: 0.1 * (0.25 + logs),
        integral1Region4Inductance: 2e-7 * (0.25 + logs),
        properties1FreeCurrent: 1000,
      },
      engine === 'Quads' ? 0.01 : 0.004,
    );
  });

  test('has an energy of second order', async () => {
    const cells = [0.4, 0.2, 0.1];
    const errors = [];
    for (const cell of cells) {
      const { metrics } = await (await bench(wire(cell))).permag(`${WIRE};Region 2 Mu 10`);
      errors.push(metrics.energy - 0.1 * (0.25 + logs));
    }
    expect(observedOrder(cells, errors)).toBeGreaterThan(1.8);
  });

  test('saturates the ring as its table says', async () => {
    const { permag, analyze, folder } = await bench(wire(0.2), { 'ring.mat': LINE_TABLE });
    await permag(`${WIRE};Region 2 Mu Table RING.MAT`);
    const [, change] = /change 1\/Mu by (\S+),/.exec(readText(folder, 'a.pls'));
    expect(Number(change)).toBeLessThan(1e-5);
    const expected = { point1By: 0.8 / 1.4, point1Hy: 0.008 / MU0, point2By: 0.005 };
    expectNear(await analyze('Input a.pou;Point 2.5 0;Point 4 0'), expected, 0.003);
  });

  test.each([30, 1e3, 1e5, 1e7])(
    'converges from cold in under 25 steps at %d A',
    async (amperes) => {
      const { permag, analyze } = await bench(wire(0.2), { 'steel.mat': STEEL });
      const script = `${WIRE.replace('1000', amperes)};Region 2 Mu Table steel`;
      expect((await permag(script)).metrics.iterations).toBeLessThan(25);
      const h = amperes / (2 * Math.PI * 0.025);
      const b = MU0 * h + (4 / Math.PI) * Math.atan(h / 337.74);
      expectNear(await analyze('Input a.pou;Point 2.5 0'), { point1By: b });
    },
  );

  test.each([150, 200, 1e4])(
    'goes round the sharp corner of a table in under 25 steps at %d A',
    async (amperes) => {
      const { permag, analyze } = await bench(wire(0.2), { 'iron.mat': CORNER });
      const script = `${WIRE.replace('1000', amperes)};Region 2 Mu Table iron`;
      expect((await permag(script)).metrics.iterations).toBeLessThan(25);
      const h = (MU0 * amperes) / (2 * Math.PI * 0.025);
      expectNear(await analyze('Input a.pou;Point 2.5 0'), { point1By: 1.8 + h - 1.8 / 5000 });
    },
  );

  test('past the table, B rises as in free space, or μ is 1 on request', async () => {
    const { permag, analyze } = await bench(wire(0.2), { 'ring.mat': LINE_TABLE });
    const script = `${WIRE.replace('1000', '3e5')};Region 2 Mu Table ring.mat`;
    expect((await permag(script)).warnings).toEqual([expect.stringContaining('off the table')]);
    expectNear(await analyze('Input a.pou;Point 2.5 0'), { point1By: 1.6 + 2.4 - 0.08 });
    await permag(`${script};Set OffTable Unity`);
    expectNear(await analyze('Input a.pou;Point 2.5 0'), { point1By: 2.4 });
  });

  test('gives no field for no current', async () => {
    const { permag } = await bench(wire(0.4), { 'ring.mat': LINE_TABLE });
    const { metrics } = await permag(`${WIRE.replace('1000', '0')};Region 2 Mu Table ring.mat`);
    expect(metrics).toMatchObject({ energy: 0, maxB: 0, solverError: 0 });
  });
});

describe('about an axis', () => {
  test.each([5, 1e5])(
    'a core of μ = %d has its field, and leaves that beside it alone',
    async (mu) => {
      const { permag, analyze } = await bench(solenoid(0.1));
      const { metrics } = await permag(`${ROUND};Region 2 Mu ${mu};Region 3 Current 100`);
      const b = MU0 * 1e4;
      const points = [0, 0.03, 1.05, 1.5, 2.5].map((r) => `Point 0.5 ${r}`).join(';');
      expectNear(await analyze(`Input a.pou;${points};LineInt 0 0 1 0;Region 3`), {
        point1Bz: mu * b,
        point2Atheta: (mu * b * 3e-4) / 2,
        point3Bz: b,
        point4Bz: b,
        point5Bz: b / 2,
        line1FreeCurrent: 100,
        properties1FreeCurrent: 100,
      });
      expectNear(metrics, { energy: Math.PI * b * 1e-2 * (mu / 2 + 9 / 4) }, 0.001);
    },
  );

  test.each(['Structured', 'Triangles'])('a magnetised sphere is a dipole (%s)', async (engine) => {
    const { permag, analyze } = await bench(sphere(0.07, engine));
    const { metrics } = await permag(`${ROUND};Region 2 PerMag 1.2 0;Region 3 VecPot 0`);
    const found = await analyze('Input a.pou;Point 0 0;Point 0.3 0.4;Point 2 0;Point 0 2');
    expectNear(found, { point1Bz: 0.7875, point2Bz: 0.7875, point3Bz: 0.0875, point4Bz: -0.0625 });
    expectNear(found, { point4FluxFunction: 1.75e-5, point1Hz: (0.7875 - 1.2) / MU0 });
    expectNear(metrics, { region2MeanEnergyProduct: (0.7875 * 0.4125) / MU0 });
    expect(found.point3Br).toBe(0);
  });

  test('a sphere of ferrite sits where its load line meets its curve, or a table of that', async () => {
    const b0 = (b) => -0.44 * (1 - b / 0.44 - (4 / 11) * (1 - b / 0.44) ** 2.75);
    const rows = Array.from(
      { length: 12 },
      (_, at) => `${(0.04 * at).toFixed(2)} ${b0(Math.min(0.44, 0.04 * at)).toFixed(7)}`,
    );
    const { permag, analyze } = await bench(sphere(0.1), { 'ferrite.mat': rows.join('\n') });
    for (const material of ['0.44 -0.28 0', 'Table ferrite.mat 0']) {
      await permag(`${ROUND};Region 2 PerMag ${material};Region 3 VecPot 0`);
      const expected = { point1Bz: 0.282527, point1Hz: b0(0.282527) / MU0 };
      expectNear(await analyze('Input a.pou;Point 0 0'), expected, 0.005);
    }
  });
});
