// Flows with known answers, in one dimension. cases.long.test.ts has those in two.
import { describe, expect, test } from 'vitest';
import { plateImpact, pointBlast, shockTube } from '../../../examples/exact-shocks/solutions.mjs';
import { observedOrder } from '../../../test/support/index.ts';
import {
  between,
  expectNear,
  meanOf,
  MESHES,
  meshScript,
  MIRRORS,
  prepare,
  quadrant,
  run,
  SOD,
  solve,
  tube,
  TUBE,
  worstError,
} from './running.ts';

const sod = shockTube(1.4, [1, 1], [0.125, 0.1], 0.2);

test('the exact solutions give the published figures', () => {
  expect(
    [sod.pressure, sod.velocity, sod.at(0.1).density, sod.at(0.3).density].map((v) => v.toFixed(5)),
  ).toEqual(['0.30313', '0.92745', '0.42632', '0.26557']);
  const { shockSpeed, pressure, density } = plateImpact(2700, 5350, 1.34, 2000, 1);
  expect([shockSpeed, pressure, density.toFixed(1)]).toEqual([6690, 18.063e9, '3174.5']);
  expectNear(pointBlast(1.4, 1, 1, 1).radius, 1.0328, 1e-4);
});

describe("Sod's tube", () => {
  const plateaus = (elements) => [
    between(elements, 'x', 0.55, 0.65),
    between(elements, 'x', 0.72, 0.83),
  ];

  test.each(['Planar', 'Cylindrical'])(
    'is within 1% in every element of both plateaus: %s',
    async (geometry) => {
      const { elements } = await solve(
        tube({ rows: 2, settings: MESHES.Right }),
        SOD.replace('Planar', geometry),
      );
      for (const plateau of plateaus(elements)) {
        const exact = sod.at(plateau[0].x - 0.5);
        expect(worstError(plateau, 'density', exact.density)).toBeLessThan(0.01);
        expect(worstError(plateau, 'pressure', exact.pressure)).toBeLessThan(0.01);
        expect(worstError(plateau, 'u', exact.velocity)).toBeLessThan(0.01);
      }
    },
  );
});

describe('cold gas that runs into a wall', () => {
  const strip = (rows, settings) =>
    meshScript('0 1 N 100', `0 ${rows / 100} N ${rows}`, settings, [
      `Fill; Rectangle 0 0 1 ${rows / 100}`,
      `Sides; L 0 0 1 0; L 0 ${rows / 100} 1 ${rows / 100}`,
      `Wall; L 0 0 0 ${rows / 100}`,
    ]);
  const gas =
    'Geometry Planar; TMax 0.6; Material 1 Gamma ${5/3}; HydInit 1 1 0; Region 1 Material 1; Region 2 Material 1; Region 2 Sliding 1 0';
  const front = (elements) => between(elements, 'density', 1.5, 3.5).filter(({ x }) => x > 0.1);

  test('Noh: is compressed four times, behind a shock of speed 1/3', async () => {
    const { elements } = await solve(
      strip(2, MESHES.Iso),
      `${gas}; VelInit 1 Cart -1 0; Region 3 Fixed`,
    );
    expect(worstError(between(elements, 'x', 0.03, 0.18), 'density', 4)).toBeLessThan(0.02);
    expectNear(meanOf(front(elements), 'x') / 0.6, 1 / 3, 0.02);
  });

  test("Saltzman, in the piston's frame: keeps a plane front on a Glass mesh", async () => {
    const { elements } = await solve(
      strip(10, MESHES.Glass),
      `${gas}; VelInit 1 Cart -1 0; Region 3 Fixed`,
    );
    expect(worstError(between(elements, 'x', 0.03, 0.18), 'density', 4)).toBeLessThan(0.05);
    expect(worstError(front(elements), 'x', 0.2)).toBeLessThan(0.05);
    expect(Math.max(...elements.map(({ v }) => Math.abs(v)))).toBeLessThan(0.05);
  });

  test('a pressure of 4/3 drives the same shock, and does the work p u t', async () => {
    const lines = `${gas}; Pressure 1 step.txt; Region 3 Material 1; Region 3 Pressure 1`;
    const { elements, metrics } = await solve(strip(2, MESHES.Iso), lines, {
      'step.txt': `0 ${4 / 3}\n1 ${4 / 3}\n`,
    });
    expect(worstError(between(elements, 'x', 0.63, 0.78), 'density', 4)).toBeLessThan(0.02);
    expectNear(metrics.driveWork, (4 / 3) * 0.6 * 0.02, 0.01);
    expectNear(metrics.momentumX, (4 / 3) * 0.6 * 0.02, 1e-12);
    expect(metrics.energyDrift).toBeLessThan(1e-12);
  });
});

describe('a plate impact', () => {
  const impact = (material, speed, end = 0.5e-6, settings = MESHES.Iso) =>
    solve(
      tube({ length: 10, rows: 2, settings }),
      `Geometry Planar; DUnit mm; TMax ${end}; ${material}; VelInit 1 Cart ${speed} 0; ${TUBE}`,
    );
  const ALUMINIUM = [2700, 5350, 1.34];

  test.each([
    ['Material 1 Shock 5350 1.34 0; HydInit 1 2700 0; HydInit 2 2700 0', ALUMINIUM],
    ['Material 1 KBT Aluminium', ALUMINIUM],
    ['Material 1 KBT Aluminium; InterpOrder Second; ErrStatus All', ALUMINIUM],
    ['Material 1 KBT Copper', [8930, 3940, 1.489]],
  ])('at 2 km/s is within 1% of the Hugoniot: %s', async (material, constants) => {
    const exact = plateImpact(...constants, 2000, 0.5e-6);
    const { elements } = await impact(material, 2000);
    const shocked = between(elements, 'x', 5.8, 7.2);
    expect(worstError(shocked, 'pressure', exact.pressure)).toBeLessThan(0.01);
    expect(worstError(shocked, 'density', exact.density)).toBeLessThan(0.01);
    const front = between(elements, 'pressure', 0.2 * exact.pressure, 0.8 * exact.pressure).filter(
      ({ x }) => x > 6,
    );
    expectNear((meanOf(front, 'x') - 5) / 0.5e-3, exact.shockSpeed, 0.01);
  });

  test('follows a curved Hugoniot', async () => {
    const { elements } = await impact(
      'Material 1 Shock 2985 0.5148 2.814e-4; HydInit 1 2000 0; HydInit 2 2000 0',
      4000,
    );
    const speed = 2985 + 0.5148 * 2000 + 2.814e-4 * 2000 ** 2;
    expect(
      worstError(between(elements, 'x', 6.3, 7.2), 'pressure', 2000 * speed * 2000),
    ).toBeLessThan(0.01);
  });

  test('heats the table to the temperature of the Walsh-Christian equation', async () => {
    // cv dT/dη = cv Γ T + (η dp/dη − p) / 2ρ0 along the Hugoniot.
    const [strain, count] = [1000 / 6690, 10_000];
    let temperature = 293;
    for (let n = 0.5; n < count; n++) {
      const η = (n * strain) / count;
      temperature +=
        (1.97 * temperature + (5350 ** 2 * 1.34 * η * η) / (1 - 1.34 * η) ** 3 / 885) *
        (strain / count);
    }
    const { elements } = await impact('Material 1 KBT Aluminium', 2000, 0.7e-6);
    // Away from the interface, which the birth of the shock overheats.
    expectNear(meanOf(between(elements, 'x', 8, 8.8), 'temperature'), temperature, 0.01);
  });

  test('bears no tension: plates that part keep their speeds', async () => {
    const { elements, metrics } = await impact(
      'Material 1 Shock 5350 1.34 0; HydInit 1 2700 0; HydInit 2 2700 0',
      -100,
      0.5e-6,
      MESHES.Right,
    );
    expect(worstError(between(elements, 'x', 0, 4.5), 'u', -100)).toBeLessThan(1e-6);
    expect(Math.min(...elements.map(({ pressure }) => pressure))).toBe(0);
    expect(metrics.energyDrift).toBeLessThan(1e-12);
  });
});

describe('an explosive', () => {
  const EXPLOSIVE = 'Expl 2461 3.517 -8.81e-4 2e10 5.183e6 2.63';
  const charge = (first, end) =>
    `Geometry Planar; DUnit mm; TMax ${end}; Material 1 ${first}; Material 2 ${EXPLOSIVE}; HydInit 2 1630 0; ${TUBE.replace('2 Material 1', '2 Material 2')}`;
  const mesh = tube({ length: 50, split: 5, rows: 2 });

  test('that a flyer strikes detonates at the Chapman-Jouguet speed', async () => {
    const fronts = [];
    for (const end of [2e-6, 5e-6]) {
      const { elements, metrics } = await solve(
        mesh,
        charge('Shock 3940 1.489 0; HydInit 1 8930 0; VelInit 1 Cart 2800 0', end),
      );
      fronts.push(Math.max(...elements.filter(({ burnt }) => burnt).map(({ x }) => x)));
      expect(metrics.energyDrift).toBeLessThan(1e-12);
    }
    expectNear((fronts[1] - fronts[0]) / 3e-3, Math.sqrt(2 * (2.63 ** 2 - 1) * 5.183e6), 0.03);
  });

  test('with Init burns at once, and sets off no more of its kind', async () => {
    const { elements, metrics } = await solve(
      mesh,
      charge(`${EXPLOSIVE} Init; HydInit 1 1630 0`, 1e-6),
    );
    expect(elements.filter(({ burnt, region }) => burnt !== Number(region === 1))).toEqual([]);
    expectNear(metrics.energyReleased, 1630 * 5e-3 * 0.5e-3 * 5.183e6, 1e-9);
    expectNear(metrics.energy, metrics.energyReleased, 1e-12);
  });
});

test.each([
  ['Planar', 'Glass'],
  ['Cylindrical', 'Glass'],
  ['Cylindrical', 'Triangles'],
])(
  'a closed box keeps its mass and energy, and its walls account for its momentum: %s, %s',
  async (geometry, kind) => {
    const mesh = quadrant(1, 14, MESHES[kind], [
      'Fill; Circle 0.45 0.4 0.25',
      'Lid; Polyline 1 0 1 1 0 1',
    ]);
    const lines = `Geometry ${geometry}; TMax 0.5; Material 1 Gamma 1.4; Material 2 Gamma 2; ${MIRRORS}; Region 4 Material 2; Region 5 Fixed; HydInit 1 1 1; HydInit 4 3 1; VelInit 4 Cart 0.3 0.1`;
    const { metrics } = await solve(mesh, lines);
    expect(metrics.massDrift).toBeLessThan(1e-15);
    expect(Math.abs(metrics.energy / metrics.initialEnergy - 1)).toBeLessThan(1e-13);
    expect(metrics.momentumDrift).toBeLessThan(1e-13);
    expect(Math.abs(metrics.wallImpulseX)).toBeGreaterThan(1e-3);
    expect(metrics.driveWork).toBe(0);
  },
);

describe('a smooth wave', () => {
  const drive = (t) => 1 + 0.1 * Math.sin((Math.PI * t) / 0.6) ** 2;
  const rows = Array.from({ length: 601 }, (_, n) => `${n / 1000} ${drive(n / 1000)}`).join('\n');
  const pushed = (cells, more) =>
    prepare(
      tube({ cells, rows: 2, settings: MESHES.Right }),
      `Geometry Planar; TMax 0.45; Material 1 Gamma 1.4; HydInit 1 1 2.5; HydInit 2 1 2.5; ${TUBE}; Pressure 1 p.txt; Region 4 Pressure 1; Region 4 Material 1; Region 5 Fixed; ${more}`,
      { 'p.txt': rows },
    );

  test('moves its piston as a simple wave does, to second order in the cell size without viscosity', async () => {
    const speed = (t) => 5 * Math.sqrt(1.4) * (drive(t) ** (1 / 7) - 1);
    const travel = Array.from({ length: 4500 }, (_, n) => speed((n + 0.5) / 1e4) / 1e4).reduce(
      (a, b) => a + b,
    );
    const errors = [];
    for (const cells of [40, 80, 160]) {
      const { dump } = await run(await pushed(cells, 'Viscosity 1 0; Viscosity 2 0; Safety 40'));
      errors.push(dump.position[0] - travel);
    }
    expect(observedOrder([4, 2, 1], errors)).toBeGreaterThan(1.9);
  });

  test('is of second order in the time step, viscosity and all', async () => {
    const folder = await pushed(20, 'Dt ${dt}');
    const energies = [];
    for (const dt of [0.005, 0.0025, 0.00125, 0.000625])
      energies.push((await run(folder, { set: { dt } })).metrics.kineticEnergy);
    const changes = energies.slice(1).map((energy, at) => energy - energies[at]);
    expect(observedOrder([4, 2, 1], changes)).toBeGreaterThan(1.9);
  });
});
