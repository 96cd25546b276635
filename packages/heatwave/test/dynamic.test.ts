import { describe, expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { meshed, nodalErrors, solve, valueAt } from './solving.ts';

const unitMaterial = (n) => [`Cond ${n} 1`, `Dens ${n} 1`, `Cp ${n} 1`];
const slab = (cells) =>
  meshed(meshScript([`0 1 N ${cells}`, '0 1 N 1', '0 1 N 1'], [BACKGROUND, part('BoundXDn', 2)]));
const quenched = (count) =>
  meshed(
    meshScript(
      [`0 1.1 N ${count}`],
      [BACKGROUND, part('Sphere', 2, 'Fab 1', 'Surface Region 1 1', 'Coat 1 1')],
    ),
  );
const series = (term) => Array.from({ length: 200 }, (_, n) => term(n + 1)).reduce((a, b) => a + b);

/** A slab at 0, insulated at x = 1, whose face x = 0 is raised to 100. */
function slabTemperature(x, t) {
  const wave = (n) => (n - 0.5) * Math.PI;
  return (
    100 * (1 - series((n) => (2 / wave(n)) * Math.sin(wave(n) * x) * Math.exp(-(wave(n) ** 2) * t)))
  );
}

describe('accuracy', () => {
  test('a heated slab follows its series on the default steps, and its heat adds up', async () => {
    const { dump, metrics } = await solve(await slab(200), [
      ...unitMaterial(1),
      'Fixed 2 100',
      'TMax 0.5',
      'SetTime 0.01',
      'SetTime 0.5',
    ]);
    expect(nodalErrors(dump(1), (x) => slabTemperature(x, 0.01)).worst).toBeLessThan(0.06);
    expect(nodalErrors(dump(2), (x) => slabTemperature(x, 0.5)).worst).toBeLessThan(0.06);
    const stored =
      100 *
      (1 -
        series(
          (n) => (2 / ((n - 0.5) * Math.PI) ** 2) * Math.exp(-(((n - 0.5) * Math.PI) ** 2) * 0.5),
        ));
    expect(metrics.heatIn / stored).toBeCloseTo(1, 3);
    expect(Math.abs(metrics.heatIn - metrics.heatOut - metrics.heatStored) / stored).toBeLessThan(
      1e-4,
    );
    expect(metrics.meanTemperature).toBeCloseTo(metrics.heatStored, 4);
  });

  test('a block a billion times as conductive as its lagging warms as one lump', async () => {
    // Steps this stiff are solved twice. The lagging holds next to no heat, and conducts 2 W/K.
    const parts = [BACKGROUND, part('Box', 3, 'Fab 1 2 2', 'Shift 1 0 0'), part('BoundXDn', 2)];
    const folder = await meshed(meshScript(['0 1 N 200', '0 1 N 1', '0 1 N 1'], parts));
    const { metrics } = await solve(folder, [
      'Cond 1 1',
      'Dens 1 1e-6',
      'Cp 1 1',
      'Cond 3 1e9',
      'Dens 3 4',
      'Cp 3 1',
      'Fixed 2 100',
      'TMax 2',
      'History 0.75 0.5 0.5',
    ]);
    expect(Math.abs(metrics.probe1Temperature - 100 * (1 - Math.exp(-2)))).toBeLessThan(0.02);
    expect(metrics.heatBalanceError).toBeLessThan(1e-5);
  });

  test('the error in time is of second order on a fitted mesh', async () => {
    const folder = await quenched(10);
    const run = async (step) => {
      const { metrics } = await solve(folder, [
        ...unitMaterial(2),
        'Init 2 100',
        'Fixed 1 0',
        'TMax 0.1',
        `DtMin ${step}`,
        `DtMax ${step}`,
        'History .3 .2 .1',
      ]);
      expect(metrics.steps).toBe(Math.round(0.1 / step));
      return metrics.probe1Temperature;
    };
    const steps = [0.002, 0.001, 0.0005];
    const reference = await run(0.00005);
    const errors = [];
    for (const step of steps) errors.push((await run(step)) - reference);
    expect(Math.abs(observedOrder(steps, errors) - 2)).toBeLessThan(0.1);
  });

  test('a quenched sphere converges at second order in space, and gives up the heat that it held', async () => {
    const exact = (x, y, z) => {
      const r = Math.max(1e-9, Math.hypot(x, y, z));
      const mode = (n) =>
        (-1) ** (n + 1) *
        (Math.sin(n * Math.PI * r) / (n * Math.PI * r)) *
        Math.exp(-((n * Math.PI) ** 2) * 0.05);
      return r > 0.99 ? NaN : 200 * [1, 2, 3, 4, 5, 6, 7, 8].reduce((sum, n) => sum + mode(n), 0);
    };
    const lost =
      ((100 * Math.PI) / 6) *
      (1 - series((n) => (6 / (n * Math.PI) ** 2) * Math.exp(-((n * Math.PI) ** 2) * 0.05)));
    const counts = [8, 16, 32];
    const [errors, heatErrors] = [[], []];
    for (const count of counts) {
      const { dump, metrics } = await solve(await quenched(count), [
        ...unitMaterial(2),
        'Init 2 100',
        'Fixed 1 0',
        'TMax 0.05',
        'Tolerance 1e-6',
      ]);
      expect(metrics.heatBalanceError).toBeLessThan(1e-5);
      errors.push(nodalErrors(dump(), exact).rms);
      heatErrors.push(metrics.heatOut - lost);
    }
    const sizes = counts.map((count) => 1 / count);
    expect(observedOrder(sizes, errors)).toBeGreaterThan(1.85);
    expect(observedOrder(sizes, heatErrors)).toBeGreaterThan(1.8);
  });
});

describe('insulated bodies', () => {
  const withCore = () =>
    meshed(meshScript(['0 1 N 10'], [BACKGROUND, part('Box', 2, 'Fab 0.6 0.8 1')]));
  const copper = ['Cond 2 1000', 'Dens 2 2', 'Cp 2 3'];
  const core = 0.3 * 0.4 * 0.5;

  test('store all the heat of a source', async () => {
    const { metrics } = await solve(await withCore(), [
      ...unitMaterial(1),
      ...copper,
      'Source 2 500',
      'TMax 3',
    ]);
    expect([metrics.heatIn, metrics.heatOut]).toEqual([expect.closeTo(500 * core * 3, 4), 0]);
    expect(Math.abs(metrics.heatStored / metrics.heatIn - 1)).toBeLessThan(1e-4);
  });

  test('settle at the mean of their starting temperatures by heat capacity', async () => {
    const { metrics } = await solve(await withCore(), [
      ...unitMaterial(1),
      ...copper,
      'Init 1 20',
      'Init 2 300',
      'TMax 50',
    ]);
    const mixed = (20 * (1 - core) + 300 * 6 * core) / (1 - core + 6 * core);
    expect([metrics.minTemperature, metrics.maxTemperature]).toEqual([
      expect.closeTo(mixed, 2),
      expect.closeTo(mixed, 2),
    ]);
  });

  test('stay as they are when nothing drives them', async () => {
    const { metrics } = await solve(await withCore(), [
      ...unitMaterial(1),
      'Region 2 1',
      'Init 1 37',
      'TMax 1e6',
    ]);
    expect(metrics).toMatchObject({ minTemperature: 37, maxTemperature: 37, heatBalanceError: 0 });
  });
});

describe('steps and records', () => {
  const heating = [...unitMaterial(1), 'Fixed 2 100'];

  test('steps a million times the stable explicit one reach the steady state, with a warning', async () => {
    const { metrics, warnings } = await solve(await slab(100), [
      ...heating,
      'TMax 1000',
      'DtMin 50',
    ]);
    expect([metrics.steps <= 20, metrics.minTemperature]).toEqual([true, expect.closeTo(100, 3)]);
    expect(warnings).toEqual([
      expect.stringContaining('accuracy wanted steps shorter than DtMin = 50 s'),
    ]);
  });

  test('the heat still adds up long after the steady state is reached', async () => {
    const { metrics } = await solve(await quenched(16), [
      ...unitMaterial(2),
      'Init 2 20',
      'Fixed 1 100',
      'TMax 1e6',
    ]);
    expect(metrics.heatIn / ((80 * Math.PI) / 6)).toBeCloseTo(1, 2);
    expect(metrics.heatBalanceError).toBeLessThan(1e-4);
  });

  test('data files land exactly on their times, in order, the end time included', async () => {
    const { writes, dump } = await solve(await slab(10), [
      ...heating,
      'TMax 0.3',
      'SetTime 0.25',
      'DTime 0.1',
      'SetTime 0',
      'SetTime 0.2',
    ]);
    expect(writes).toEqual([
      'case.001',
      'case.002',
      'case.003',
      'case.004',
      'case.005',
      'case.wls',
    ]);
    expect([1, 2, 3, 4, 5].map((n) => dump(n).time)).toEqual([0, 0.1, 0.2, 0.25, 0.3]);
    expect([dump(5).specificHeat(0), dump(5).regions[0].density]).toEqual([1, 1]);
  });

  test('probes record what the data files hold, every so many steps', async () => {
    const lines = [
      ...heating,
      'TMax 1',
      'DtMin 0.1',
      'DtMax 0.1',
      'NStep 5',
      'NHStep 4',
      'History 0.33 0.5 0.5',
      'Format Text',
    ];
    const { probe, dump } = await solve(await slab(10), lines);
    const { times, quantities, position } = probe(1);
    expect([times, position]).toEqual([
      [0, 0.4, 0.5, 0.8, 1],
      [0.33, 0.5, 0.5],
    ]);
    expect(quantities[0].values[2]).toBeCloseTo(valueAt(dump(1), position), 4);
    expect(quantities[1].values[4]).toBeCloseTo(valueAt(dump(2), position, 'heatFluxX'), 3);
  });
});
