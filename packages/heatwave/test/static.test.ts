import { describe, expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { meshed, nodalErrors, solve, valueAt } from './solving.ts';

const ENDS = [part('BoundXDn', 3), part('BoundXUp', 4)];
const ball = (region, radius, ...lines) => part('Sphere', region, `Fab ${radius}`, ...lines);

describe('closed forms', () => {
  test('a linear field is exact on a mix of boxes and fitted elements', async () => {
    const folder = await meshed(
      meshScript(
        [['0 0.5 N 8', '0.5 1 N 5']],
        [BACKGROUND, ball(2, 0.3, 'Shift .5 .45 .4', 'Surface Region 1 1'), ...ENDS],
      ),
    );
    const { dump, metrics } = await solve(folder, [
      'Cond 1 2',
      'Region 2 1',
      'Fixed 3 10',
      'Fixed 4 110',
    ]);
    expect(nodalErrors(dump(), (x) => 10 + 100 * x).worst).toBeLessThan(1e-4);
    expect(valueAt(dump(), [0.31, 0.27, 0.33], 'heatFluxX')).toBeCloseTo(-200, 3);
    expect(metrics.region4HeatIn).toBeCloseTo(200, 4);
    expect(metrics).toMatchObject({
      minTemperature: 10,
      maxTemperature: 110,
      meanTemperature: expect.closeTo(60, 5),
    });
  });

  test('two layers in series carry the flux of their resistances, in any unit', async () => {
    const folder = await meshed(
      meshScript(['0 10 N 10', '0 2 N 2'].concat('0 2 N 2'), [
        BACKGROUND,
        part('Box', 2, 'Fab 7.4 9 9', 'Surface Region 1 1'),
        ...ENDS,
      ]),
    );
    for (const [unit, metre] of [
      ['mm', 1e-3],
      ['nanometer', 1e-9],
      ['mile', 1609.344],
    ]) {
      const { metrics } = await solve(folder, [
        `DUnit ${unit}`,
        'Cond 1 0.04',
        'Cond 2 40',
        'Fixed 3 100',
        'Fixed 4 0',
      ]);
      expect(metrics.heatIn / ((100 * 4 * metre) / (3.7 / 40 + 6.3 / 0.04))).toBeCloseTo(1, 6);
    }
  });

  test.each([10, 0.1])(
    'a heated core in a shell %d times as conductive converges at second order',
    async (ratio) => {
      // An eighth of the sphere. The core has radius 1/2, k = 1 and q = 24; the wall at radius 1 is at 0.
      const exact = (x, y, z) => {
        const r = Math.hypot(x, y, z);
        if (r > 0.99) return NaN;
        return r < 0.5 ? 1 / ratio + 1 - 4 * r * r : (1 / r - 1) / ratio;
      };
      const counts = [12, 24, 48];
      const errors = [];
      for (const count of counts) {
        const parts = [
          BACKGROUND,
          ball(2, 1, 'Surface Region 1 1', 'Coat 1 1'),
          ball(3, 0.5, 'Surface Region 2 1'),
        ];
        const folder = await meshed(meshScript([`0 1.1 N ${count}`], parts));
        const { dump, metrics } = await solve(folder, [
          'Fixed 1 0',
          `Cond 2 ${ratio}`,
          'Cond 3 1',
          'Source 3 24',
        ]);
        expect(metrics.heatBalanceError).toBeLessThan(1e-6);
        expect(metrics.heatOut).toBeCloseTo(Math.PI / 2, 1);
        errors.push(nodalErrors(dump(), exact).rms);
      }
      expect(
        observedOrder(
          counts.map((count) => 1 / count),
          errors,
        ),
      ).toBeGreaterThan(1.85);
      expect(errors[2] / exact(0, 0, 0)).toBeLessThan(5e-4);
    },
  );

  test('a sphere in a far gradient G has the gradient 3 k1 G / (k2 + 2 k1) inside', async () => {
    const zones = ['0 1.5 0.075', '1.5 4 0.25', '4 12 1'];
    const folder = await meshed(
      meshScript([zones], [BACKGROUND, ball(2, 1, 'Surface Region 1 1'), ...ENDS]),
    );
    const { dump } = await solve(folder, ['Cond 1 1', 'Cond 2 5', 'Fixed 3 0', 'Fixed 4 12']);
    expect(valueAt(dump(), [0.5, 0.2, 0.1]) / 0.5 / (3 / 7)).toBeCloseTo(1, 2);
  });

  test('a void is a perfect insulator, and the nodes on its wall stay in the solution', async () => {
    const folder = await meshed(
      meshScript(['0 1 N 8'], [BACKGROUND, part('Box', 2, 'Fab 9 9 0.5'), ...ENDS]),
    );
    const { metrics, dump } = await solve(folder, ['Cond 1 1', 'Void 2', 'Fixed 3 5', 'Fixed 4 9']);
    expect([metrics.heatIn, metrics.meanTemperature, valueAt(dump(), [0.5, 0.5, 0.25])]).toEqual(
      [3, 7, 7].map((v) => expect.closeTo(v, 6)),
    );
  });

  test('bodies with no flow at all take their fixed temperatures', async () => {
    const folder = await meshed(
      meshScript(['0 1 N 12'], [BACKGROUND, part('Box', 2, 'Fab .4 9 9', 'Shift .5 0 0'), ...ENDS]),
    );
    const { dump, metrics } = await solve(folder, [
      'Cond 1 1',
      'Void 2',
      'Fixed 3 20',
      'Fixed 4 80',
    ]);
    expect(nodalErrors(dump(), (x) => (x < 0.34 ? 20 : x > 0.66 ? 80 : NaN)).worst).toBeLessThan(
      1e-9,
    );
    expect(metrics.heatBalanceError).toBeLessThan(1e-6);
  });
});

describe('multigrid stays quick', () => {
  const even = '0 1 N 40';
  const graded = ['0 0.01 N 10', '0.01 0.05 N 10', '0.05 0.25 N 10', '0.25 1 N 10'];
  const inclusion = [ball(2, 0.25, 'Shift .3 .3 .3', 'Surface Region 1 1')];
  const plates = [3, 11, 18, 26, 33].map((cell) =>
    part('Box', 2, 'Fab 0.025 9 9', `Shift ${(cell + 0.5) / 40} 0 0`),
  );
  const islands = Array.from({ length: 125 }, (_, n) =>
    part(
      'Box',
      2,
      'Fab .15 .15 .15',
      `Shift ${[1, 5, 25].map((s) => 0.1 + 0.2 * (Math.floor(n / s) % 5))}`,
    ),
  );
  const via = [part('Cylinder', 2, 'Fab .25 1', 'Shift .5 .5 0', 'Surface Region 1 1')];

  test.each([
    ['a fitted inclusion', [even], inclusion, 18],
    ['cells graded 75 to 1', [graded], inclusion, 28],
    ['plates one cell thick', [even], plates, 18],
    ['many islands', [even], islands, 22],
    [
      'a rod of 5000 cells',
      ['0 1 N 5000', '0 0.001 N 3', '0 0.001 N 3'],
      [part('Box', 2, 'Fab .2 1 1', 'Shift .5 0 0')],
      28,
    ],
    ['a fitted rod through cells 100 times as wide as thick', [even, even, '0 0.01 N 40'], via, 55],
  ])('with %s, 1000 times better or worse at conducting', async (_, zones, parts, limit) => {
    const folder = await meshed(meshScript(zones, [BACKGROUND, ...parts, ENDS[0]]));
    for (const conductivity of [1000, 0.001]) {
      const { metrics } = await solve(folder, [
        'Cond 1 1',
        'Source 1 1',
        `Cond 2 ${conductivity}`,
        'Fixed 3 0',
      ]);
      expect(metrics.iterations).toBeLessThanOrEqual(limit);
      expect(metrics.heatBalanceError).toBeLessThan(1e-6);
    }
  });
});
