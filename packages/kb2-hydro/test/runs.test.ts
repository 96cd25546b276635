// Time steps, dumps, probes, failures and resuming.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readProbe } from '@fieldline/formats';
import { exitCodeOf, withFile } from '@fieldline/toolkit';
import { describe, expect, test } from 'vitest';
import {
  failure,
  fieldline,
  project,
  readText,
  snapshot,
  writeFiles,
} from '../../../test/support/index.ts';
import {
  elementsOf,
  expectNear,
  MESHES,
  meshScript,
  MIRRORS,
  prepare,
  quadrant,
  readDump,
  run,
  script,
  SOD,
  solve,
  tube,
  TUBE,
} from './running.ts';

const SMALL = tube({ cells: 20, rows: 2 });
const dumpsOf = ({ writes, folder }) =>
  writes.filter((name) => /\.\d+$/.test(name)).map((name) => readDump(folder, name));
const summaryIn = (folder) => JSON.parse(readText(folder, 'a.kb2.json'));

describe('time steps', () => {
  test('Dt and DtChange fix the step', async () => {
    const { metrics, warnings } = await solve(
      SMALL,
      `${SOD}; Dt 0.001; DtChange 0.15 0.0001; DtChange 0.1 0.0005`,
    );
    expect([metrics.steps, metrics.shortenedSteps, warnings]).toEqual([100 + 100 + 500, 0, []]);
  });

  test('a fixed step that is unstable gives way to the automatic one, with a warning', async () => {
    const [fixed, automatic] = [await solve(SMALL, `${SOD}; Dt 0.1`), await solve(SMALL, SOD)];
    expect(fixed.warnings).toEqual([expect.stringContaining('the longest stable step is')]);
    expect(fixed.dump.density).toEqual(automatic.dump.density);
  });

  test('twice the Safety takes twice the steps, and the lowest is still stable', async () => {
    const folder = await prepare(
      tube({ cells: 60, rows: 2 }),
      `${SOD}; Safety \${safety}; NCheck 1`,
    );
    const metrics = [];
    for (const safety of [10, 20, 0.1])
      metrics.push((await run(folder, { set: { safety } })).metrics);
    expectNear(metrics[1].steps, 2 * metrics[0].steps, 0.02);
    expectNear(metrics[2].kineticEnergy, metrics[1].kineticEnergy, 1e-3);
  });

  test('a pulse far shorter than a step keeps its impulse', async () => {
    const lines = `Geometry Planar; TMax 1e-3; Material 1 Shock 100 1 0; HydInit 1 1000 0; HydInit 2 1000 0; ${TUBE}; Interp Linear; Pressure 1 p.txt 1e-9 1e6; Region 4 Pressure 1; Region 4 Material 1`;
    const { metrics } = await solve(SMALL, lines, {
      'p.txt': '0 0\n500123 0\n500124 1\n500125 0\n',
    });
    expectNear(metrics.momentumX, 1e6 * 1e-9 * 0.1, 1e-9);
  });
});

describe('diagnostics', () => {
  test('dumps fall exactly on their times, in order and once each', async () => {
    const result = await solve(
      SMALL,
      `${SOD}; DiagTime 0.13; DiagTime 0; DiagTime 0.1; DiagDt 0.05; Title  Tube (one): "a", b`,
    );
    expect(dumpsOf(result).map(({ time }) => time)).toEqual([0, 0.05, 0.1, 0.13, 0.15, 0.2]);
    expect(result.dump.title).toBe('Tube (one): "a", b');
  });

  test('DiagStep counts steps, and a run with no dump time gets one at its end', async () => {
    const result = await solve(SMALL, `${SOD}; Dt 0.001; DiagStep 75`);
    expect(dumpsOf(result).map(({ run: { steps } }) => steps)).toEqual([75, 150, 200]);
  });

  test('a probe moves with its element, and records every ProbeStep', async () => {
    const { folder, elements } = await solve(
      SMALL,
      `${SOD}; Dt 0.001; SetProbe 0.53 0.02; ProbeStep 20`,
    );
    const probe = withFile(join(folder, 'a.p01'), readProbe);
    expect(probe.times).toEqual(
      Array.from({ length: 11 }, (_, n) => Number((0.02 * n).toFixed(2))),
    );
    const { x, y, density, pressure, energy, u, region } = elements[probe.element];
    expect([region, x - probe.position[0] > 0.1]).toEqual([2, true]);
    const last = probe.quantities.map(({ values }) => values.at(-1));
    [x, y, density, pressure, 0, energy, u].forEach((value, at) =>
      expect(last[at]).toBeCloseTo(value, 5),
    );
    expect(probe.quantities.map(({ conversion }) => conversion)).toEqual([
      1, 1, 1e-3, 1e-9, 1, 1e-6, 1e-3, 1e-3,
    ]);
  });

  test('the listing has the initial states, and the waveform at 50 times', async () => {
    const lines = `Geometry Planar; DUnit mm; TMax 4.9e-8; Material 1 KBT Copper; HydInit 2 8930 600; ${TUBE}; Pressure 1 p.txt 1e-7 1e9; Region 4 Pressure 1; Region 4 Material 1`;
    const listing = readText(
      (await solve(SMALL, lines, { 'p.txt': '0 0\n1 1\n' })).folder,
      'a.kls',
    );
    expect(listing).toMatch(
      new RegExp(
        `2 +1 +10 +8930 +${Number((2.02 * 8930 * 383 * 307).toPrecision(6))} +600 +229800`,
      ),
    );
    expect(listing).toMatch(/at 50 times[^]*\n +1e-9 +10000000\n[^]*\n +4.9e-8 +490000000\n/);
  });
});

describe('boundaries', () => {
  test('a node on two sliding lines stays in their corner, whichever region it has', async () => {
    const mesh = quadrant(1, 6, MESHES.Iso, ['Top; L 0 1 1 1', 'Right; L 1 0 1 1']);
    const lines = `Geometry Planar; TMax 1; Material 1 Gamma 1.4; HydInit 1 1 1; ${MIRRORS}; Region 4 Sliding -2 0; Region 5 Sliding 0 1`;
    const { metrics, warnings } = await solve(mesh, lines);
    expect(metrics.maxVelocity).toBeLessThan(1e-13);
    expect(warnings.slice(0, 2)).toEqual(
      [4, 5].map((n) => expect.stringContaining(`region ${n} has no Material line`)),
    );
  });

  test.each(['Planar', 'Cylindrical'])(
    'an equal pressure outside holds a disc of gas still: %s',
    async (geometry) => {
      const mesh = meshScript('-1 1 0.2', '1 3 0.2', MESHES.Triangles, [
        'Fill; Circle 0 2 0.8',
        'Rim; Circle 0 2 0.8',
      ]);
      const lines = `Geometry ${geometry}; TMax 1; Material 1 Gamma 1.5; HydInit 1 2 3; Region 1 Material 1; Region 2 Material 1; Pressure 1 p.txt; Region 2 Pressure 1`;
      expect(
        (await solve(mesh, lines, { 'p.txt': '0 3\n1 3\n' })).metrics.maxVelocity,
      ).toBeLessThan(1e-12);
    },
  );

  test('a pressure covers its whole line when later lines take its ends', async () => {
    const mesh = meshScript('0 1 0.1', '0 0.4 0.1', MESHES.Iso, [
      'Fill; Rectangle 0 0 1 0.4',
      'Face; L 0 0 0 0.4',
      'Sides; L 0 0 1 0; L 0 0.4 1 0.4',
    ]);
    const lines = `Geometry Planar; TMax 0.1; Material 1 Gamma 1.4; HydInit 1 1 0; ${TUBE}; Pressure 1 p.txt; Region 2 Pressure 1`;
    expectNear(
      (await solve(mesh, lines, { 'p.txt': '0 1\n1 1\n' })).metrics.momentumX,
      0.04,
      1e-12,
    );
  });

  test('a flyer starts with its own momentum, and a line takes the speed of its elements unless it has its own', async () => {
    const lines = `Geometry Planar; TMax 1e-6; DiagTime 0; Material 1 Gamma 1.4; HydInit 1 3 0; HydInit 2 1 0; ${TUBE}; VelInit 1 Cart 2 0`;
    expectNear((await solve(SMALL, lines)).metrics.momentumX, 3 * 0.05 * 2, 1e-9);
    const [{ velocity, nodeRegion }] = dumpsOf(await solve(SMALL, `${lines}; VelInit 3 Cart 5 7`));
    const along = [...nodeRegion.keys()].filter((node) => nodeRegion[node] === 3);
    expect(new Set(along.map((node) => velocity.subarray(2 * node, 2 * node + 2).join()))).toEqual(
      new Set(['5,0']),
    );
  });
});

describe('a run that cannot go on exits 1, names the element and the time, and leaves a sound dump', () => {
  async function expectStop(mesh, lines, reason, files) {
    const folder = await prepare(mesh, lines, files);
    const error = await failure(() => run(folder));
    expect(exitCodeOf(error)).toBe(1);
    expect(error.message).toMatch(
      /^at t = \S+ s, element \d+ of region \d, at \(.*\), .*The last state is in .*a\.001/,
    );
    expect(error.message).toMatch(reason);
    const [{ status, metrics }, dump] = [summaryIn(folder), readDump(folder, 'a.001')];
    expect([status, dump.time]).toEqual(['failed', metrics.time]);
    expect(Math.min(...dump.density)).toBeGreaterThan(0);
    expect(metrics.energyDrift).toBeLessThan(1e-10);
    return { time: dump.time, element: elementsOf(dump)[metrics.failedElement] };
  }
  const DUST = `Geometry Planar; TMax 1; Material 1 Gamma 1.4; HydInit 1 1 0; HydInit 2 1 0; ${TUBE}`;

  test('when the step collapses', async () => {
    const lines = `${DUST}; Viscosity 1 0; VelInit 1 Cart -1 0; VelInit 2 Cart -1 0; Region 4 Fixed`;
    const { time, element } = await expectStop(
      tube({ cells: 20, rows: 2, settings: MESHES.Right }),
      lines,
      /time step collapse/,
    );
    expectNear(time, 0.05, 1e-3);
    expect(element.x).toBeLessThan(1e-4);
  });

  test('when the step falls below DtMin', () =>
    expectStop(SMALL, `${SOD}; DtMin 0.005`, /time step collapse/));

  test('when shear tangles the mesh', async () => {
    const mesh = quadrant(1, 8, MESHES.Glass, ['Fill; Rectangle 0.25 0.25 0.75 0.75']);
    await expectStop(
      mesh,
      `Geometry Planar; TMax 5; Material 1 Gamma 1.4; HydInit 1 1e-9 0; HydInit 4 1 0; Viscosity 1 0; ${MIRRORS}; Region 4 Material 1; VelInit 4 Cart 1 0.3`,
      /tangle/,
    );
  });

  test('when two bodies meet across a gap', async () => {
    const mesh = meshScript('0 3 0.25', '0 1 0.25', MESHES.Right, [
      'Fill; Rectangle 0 0 1 1',
      'Fill; Rectangle 2 0 3 1',
    ]);
    const lines =
      'Geometry Planar; TMax 10; Material 1 Gamma 1.4; HydInit 1 1 0; HydInit 2 1 0; Region 1 Material 1; Region 2 Material 1; VelInit 1 Cart 1 0';
    const { time } = await expectStop(mesh, lines, /runs into another part/);
    expectNear(time, 1.1, 0.11);
  });

  test('when a ring crosses the axis', async () => {
    const mesh = meshScript('0 1 0.25', '1 2 0.25', MESHES.Right, ['Fill; Rectangle 0 1 1 2']);
    await expectStop(
      mesh,
      'Geometry Cylindrical; TMax 2; Material 1 Gamma 1.4; HydInit 1 1 0; Viscosity 1 0; Region 1 Material 1; VelInit 1 Cart 0 -1',
      /crosses the axis/,
    );
  });

  test('when a Shock material is compressed past its Hugoniot', async () => {
    const lines = `Geometry Planar; DUnit mm; TMax 1e-7; Material 1 Shock 2461 3.517 -8.81e-4; HydInit 1 1630 0; HydInit 2 1630 0; ${TUBE}; VelInit 1 Cart 9000 0`;
    await expectStop(SMALL, lines, /past the end of its Hugoniot/);
  });

  describe('ErrStatus', () => {
    // An ideal gas of γ = 1.4 and cv = 1.
    const table = (densities, temperatures) => ({
      'gas.kbt': `KBT 1\n${densities.flatMap((d) => temperatures.map((t) => `${d} ${t} ${0.4 * d * t} ${t}\n`)).join('')}EndFile\n`,
    });
    const lines = (status) => `${SOD.replace('Gamma 1.4', 'KBT gas')}; ErrStatus ${status}`;

    test('a table that covers the flow gives the answer of its formula', async () => {
      const [{ dump, warnings }, gas] = [
        await solve(SMALL, lines('All'), table([0.1, 2], [1, 4])),
        await solve(SMALL, SOD),
      ];
      expect(warnings).toEqual([]);
      dump.pressure.forEach((pressure, at) => expectNear(pressure, gas.dump.pressure[at], 1e-9));
    });

    test('a state that is too cold stops All, and Partial warns of it', async () => {
      const files = table([0.1, 2], [1.95, 4]);
      await expectStop(SMALL, lines('All'), /less energy than the coldest state/, files);
      const { warnings, dump } = await solve(SMALL, lines('Partial'), files);
      expect(warnings).toEqual([expect.stringContaining('colder than its table')]);
      expect(Math.min(...dump.temperature)).toBe(1.95);
    });

    test.each([
      [
        'density',
        table([0.1, 0.2, 1], [1, 4]),
        'HydInit 1 1 2.5; HydInit 2 0.125 2',
        'HydInit 1 1 2.5; HydInit 2 0.9 1',
      ],
      ['heat', table([0.1, 2], [1, 2.6]), '', ''],
    ])('too much %s stops Partial, and None warns of it', async (_, files, from, to) => {
      await expectStop(
        SMALL,
        lines('Partial').replace(from, to),
        /leaves the densities or temperatures/,
        files,
      );
      const { warnings, metrics } = await solve(SMALL, lines('None').replace(from, to), files);
      expect([warnings, metrics.offTable > 0]).toEqual([
        [expect.stringContaining('off its table')],
        true,
      ]);
    });
  });
});

describe('resuming', () => {
  const LINES =
    `Geometry Cylindrical; DUnit mm; TMax 1.2e-7; Material 1 KBT Copper; Material 2 Expl 2461 3.517 -8.81e-4 1e10 5.183e6 2.63; HydInit 2 1630 0; ${TUBE.replace('2 Material 1', '2 Material 2')}; ` +
    'VelInit 1 Cart 2500 0; Pressure 1 p.txt; Region 4 Material 1; Region 4 Pressure 1; DiagTime 0; DiagDt 3e-8; SetProbe 0.6 0.05; ProbeStep 7';
  const FILES = { 'p.txt': '0 0\n1e-6 1e10\n' };
  const results = (folder) =>
    Object.entries(snapshot(folder)).filter(([name]) => /\.(\d+|p\d+)$/.test(name));

  test('from a dump gives the same bytes as the run that never stopped, and keeps the earlier files', async () => {
    const folder = await prepare(SMALL, LINES, FILES);
    const whole = await run(folder);
    const before = results(folder);
    const { code, json } = await fieldline(folder, ['kb2', 'a', '--resume', 'a.003', '--json']);
    expect([code, json.writes.toSorted(), json.metrics]).toEqual([
      0,
      whole.writes.toSorted(),
      whole.metrics,
    ]);
    expect(results(folder)).toEqual(before);
    expect(whole.metrics.energyReleased * whole.metrics.driveWork).toBeGreaterThan(0);
  });

  test('after an interrupt, which says how, reaches the same end', async () => {
    const folder = await prepare(SMALL, LINES, FILES);
    const whole = await run(folder, { outDir: project() });
    const stop = new AbortController();
    const onProgress = (stage) => stage === 'stepping' && stop.abort();
    const error = await failure(() => run(folder, { signal: stop.signal, onProgress }));
    expect([exitCodeOf(error), summaryIn(folder).status]).toEqual([130, 'interrupted']);
    const resumed = await run(folder, { resume: /--resume (.*)/.exec(error.message)[1] });
    expect([resumed.dump, resumed.metrics]).toEqual([whole.dump, whole.metrics]);
  });

  test('may run longer or shorter, and drops the dumps that no longer belong', async () => {
    const folder = await prepare(SMALL, LINES.replace('1.2e-7', '${end}'), FILES);
    await run(folder, { set: { end: 1.2e-7 } });
    expect((await run(folder, { set: { end: 1.5e-7 }, resume: 'a.005' })).dump.run.dump).toBe(6);
    await run(folder, { set: { end: 6e-8 }, resume: 'a.002' });
    expect(['a.001', 'a.003', 'a.004'].map((name) => existsSync(join(folder, name)))).toEqual([
      true,
      true,
      false,
    ]);
  });

  test('refuses the dump of another problem, one at TMax, and other files', async () => {
    const folder = await prepare(SMALL, LINES, FILES);
    await run(folder);
    const refusal = async (resume) => (await failure(() => run(folder, { resume }))).reason;
    expect(await refusal('a.005')).toMatch(/not before TMax/);
    expect(await refusal('a.p01')).toMatch(/not a kb2 dump: it is a probe file/);
    expect(await refusal('a.009')).toMatch(/cannot find the dump/);
    for (const [from, to] of [
      ['1630', '1631'],
      ['2500', '2400'],
      ['2.63', '2.6'],
      ['Cylindrical', 'Planar'],
    ]) {
      writeFiles(folder, { 'a.kin': script(LINES.replace(from, to)) });
      expect(await refusal('a.002')).toMatch(/of another run/);
    }
  });
});
