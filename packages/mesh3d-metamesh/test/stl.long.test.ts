import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  describeWith,
  failure,
  fieldline,
  HAS_SHARED,
  project,
  seededRandom,
  SHARED,
  writeFiles,
} from '../../../test/support/index.ts';
import { BACKGROUND, meshScript, part } from '../../../test/support/scripts.ts';
import { metamesh } from '../src/index.ts';
import { mendSurface } from '../src/triangles/mend.ts';
import { triangulatedSolid } from '../src/triangles/solid.ts';
import { ball, cube, meshOfFacets, reversed, stlOf, utmOf, volumeOf } from './facets.ts';
import { expectWithin, meshOf } from './meshing.ts';

const script = (type, lines = [], settings = '') =>
  meshScript(['-2 2 0.125'], [BACKGROUND, part(type, 2, 'Rotate 10 20 30', ...lines)], settings);
const meshFacets = (facets, lines = [], settings = '') =>
  meshOf(script('STL part', ['Surface Region 1', ...lines], settings), {
    'part.stl': stlOf(facets),
  });

describe('a cube of volume 8 meshes the same', () => {
  const sound = cube(2, [0, 0, 0], () => 2);
  const random = seededRandom(1);
  const [a, b] = sound[0];

  test.each([
    ['as it is', sound],
    ['inside out', reversed(sound)],
    ['with some facets reversed', sound.map((facet, at) => (at % 3 ? facet : facet.toReversed()))],
    ['with facets repeated', [...sound, sound[3], sound[9].toReversed()]],
    ['written twice', [...sound, ...sound]],
    [
      'with empty facets',
      [...sound, [a, a, b], [a, b, a.map((value, axis) => (value + b[axis]) / 2)]],
    ],
    [
      'with corners that miss each other',
      sound.map((facet) => facet.map((p) => p.map((value) => value + 2e-5 * random()))),
    ],
    ['with faces divided differently', cube(2, [0, 0, 0], (face) => face + 1)],
    [
      'as eight cubes that touch',
      [0, 1, 2, 3, 4, 5, 6, 7].flatMap((n) =>
        cube(
          1,
          [1, 2, 4].map((bit) => (n & bit ? 0.5 : -0.5)),
        ),
      ),
    ],
  ])('%s', async (_, facets) => {
    const { metrics, warnings } = await meshFacets(facets);
    expect(warnings).toEqual([]);
    expectWithin(metrics.region2Volume, 8, 3e-4);
    expectWithin(metrics.region2ModelVolume, 8, 3e-4);
    expectWithin(metrics.region2SharedArea, 24, 3e-3);
  });
});

describe('several bodies', () => {
  test('that overlap are joined', async () => {
    const { metrics } = await meshFacets([...cube(1.5, [-0.4, 0, 0]), ...cube(1, [0.5, 0, 0])]);
    expectWithin(metrics.region2Volume, 1.5 ** 3 + 0.65, 2e-3);
    expectWithin(metrics.region2ModelVolume, 1.5 ** 3 + 0.65, 5e-4);
  });

  test('make a cavity if one is inside the other, with a warning if it faces outward', async () => {
    const [proper, sloppy] = await Promise.all(
      [reversed(cube(1)), cube(1)].map((inner) => meshFacets([...cube(2), ...inner])),
    );
    for (const { metrics } of [proper, sloppy]) expectWithin(metrics.region2Volume, 7, 1e-3);
    expect([proper.warnings, sloppy.warnings]).toEqual([
      [],
      [expect.stringContaining('taken for a cavity')],
    ]);
  });
});

describe('a hole', () => {
  const holed = cube(2).slice(0, -2);

  test('is an error that says where it is', async () => {
    const { message, name } = await failure(() => meshFacets(holed));
    expect(name).toBe('InputError');
    expect(message).toMatch(
      /case.min:\d+:10: .*part.stl is not closed: 4 unpaired edges round 1 hole: 2.83 across at \(0, 0, 1\)/,
    );
  });

  test('is covered under STLMethod Proximity, for which a part may overrule the Global section', async () => {
    for (const [lines, settings] of [
      [[], 'STLMethod Proximity'],
      [['STLMethod = Proximity', 'Fab 1 0.6'], ''],
    ]) {
      const { metrics, warnings } = await meshFacets(holed, lines, settings);
      expectWithin(metrics.region2Volume, 8, 3e-4);
      expect(warnings).toEqual([expect.stringContaining('each hole has been covered')]);
    }
    expect(
      (await failure(() => meshFacets(holed, ['STLMethod Line'], 'STLMethod Proximity'))).name,
    ).toBe('InputError');
  });
});

test('fitting needs a Surface line, takes its strength from Fab, and stops at NoFit', async () => {
  const files = { 'slab.stl': stlOf(cube(9, [0, 0, -4.46]), 'text') };
  const topOf = async (type, ...lines) =>
    (await meshOf(meshScript(['-1 1 0.25'], [BACKGROUND, part(type, 2, ...lines)]), files)).metrics
      .region2Volume /
      4 -
    1;
  expect(await topOf('STL slab')).toBe(0);
  expect(await topOf('STL slab NoFit', 'Surface Region 1')).toBe(0);
  expect(await topOf('STL SLAB.STL Fit', 'Surface Region 1 0.1')).toBeCloseTo(0.04, 10);
  expect(await topOf('STL slab', 'Surface Region 1', 'Fab 0.8')).toBeCloseTo(0.032, 10);
});

test('a point is inside a faceted cube just when it is inside the cube, on grid lines and at any scale', () => {
  const coordinate = fc.integer({ min: -5, max: 5 }).filter((n) => Math.abs(n) !== 4);
  fc.assert(
    fc.property(
      fc.integer({ min: -9, max: 9 }),
      fc.tuple(coordinate, coordinate, coordinate),
      (power, point) => {
        const unit = 10 ** power;
        const solid = triangulatedSolid(
          mendSurface(meshOfFacets(cube(8 * unit, [0, 0, 0], () => 4)), 'f'),
          { strength: 1 },
        );
        expect(solid.contains(...point.map((n) => n * unit))).toBe(
          point.every((n) => Math.abs(n) < 4),
        );
      },
    ),
  );
});

test('--check passes before the file exists, and a pipeline reruns when it is edited', async () => {
  const pipeline = 'version: 1\nsteps:\n  mesh: { tool: metamesh, script: case.min }\n';
  const folder = project({
    'case.min': script('STL part', ['Surface Region 1']),
    'p.yaml': pipeline,
  });
  expect((await metamesh(join(folder, 'case.min'), { check: true })).status).toBe('ok');
  const steps = [];
  for (const side of [1, 1, 2]) {
    writeFiles(folder, { 'part.stl': stlOf(cube(side)) });
    steps.push((await fieldline(folder, ['run', 'p.yaml', '--json'])).json.steps[0]);
  }
  expect(steps.map(({ status }) => status)).toEqual(['ran', 'cached', 'ran']);
  expect([steps[2].reason, steps[2].metrics.region2ModelVolume]).toEqual([
    expect.stringContaining('part.stl'),
    expect.closeTo(8, 12),
  ]);
});

describe('a sphere of tetrahedra', () => {
  const facets = ball(0.5, 4);
  const meshIn = async (cell, type = 'UTM ball') =>
    meshOf(meshScript([`-0.6 0.6 ${cell}`], [BACKGROUND, part(type, 2)]), {
      'ball.utm': utmOf(facets),
    });

  test('is fitted unasked, within the published 0.34% and 0.04%', async () => {
    expectWithin((await meshIn(0.05)).metrics.region2Volume, volumeOf(facets), 0.0034);
    const { metrics } = await meshIn(0.025);
    expectWithin(metrics.region2Volume, volumeOf(facets), 0.0004);
    expectWithin(metrics.region2ModelVolume, volumeOf(facets), 1e-9);
  });

  test('stays a staircase with NoFit', async () => {
    expect((await meshIn(0.1, 'UTM ball NoFit')).metrics.distortedElements).toBe(0);
  });
});

describeWith('the public files', HAS_SHARED, 'STL files written by other programs', () => {
  const meshFile = (name, cell, min, max) => {
    const zones = min.map((low, axis) => `${low - 1.3 * cell} ${max[axis] + 1.4 * cell} ${cell}`);
    return meshOf(
      meshScript(zones, [
        BACKGROUND,
        part(`STL "${join(SHARED, 'corpus/stl', name)}"`, 2, 'Surface Region 1'),
      ]),
    );
  };

  test.each([
    ['featuretype.STL', 3476, 11.6277, 0.125, [-2.5, -1.25, 0], [2.5, 1.25, 1.375]],
    ['plate_holes.STL', 1252, 767362, 12.7, [0, 0, 0], [203.2, 304.8, 12.7]],
    // Two bars of 0.07 × 0.112 × 0.188 and 0.08 × 0.1003 × 0.739, with their facets facing both ways.
    ['multibody.stl', 32, 0.00742, 0.07, [-0.52, -0.72, -0.06], [0.13, 0.37, 0.29]],
    ['two_objects_mixed_case_names.stl', 24, 2, 1, [0, 0, 0], [6, 1, 1]],
    ['unit_sphere.STL', 1280, 4.15274, 1, [-1, -1, -1], [1, 1, 1]],
  ])(
    '%s is within 0.5% with four cells to its wall',
    async (name, facets, volume, wall, min, max) => {
      const { metrics, warnings, listing } = await meshFile(name, wall / 4, min, max);
      expect([warnings, listing]).toEqual([[], expect.stringMatching(`Facets +${facets}\n`)]);
      expectWithin(metrics.region2ModelVolume, volume, 5e-4);
      expectWithin(metrics.region2Volume, volume, 0.005);
    },
  );

  test('teapot.stl is reported as open, and where', async () => {
    const { message } = await failure(() => meshFile('teapot.stl', 2, [-29, -20, 0], [35, 20, 31]));
    expect(message).toMatch(
      /teapot.stl is not closed: 64 unpaired edges round 6 holes: 38.9 across at \(0.62/,
    );
  });
});
