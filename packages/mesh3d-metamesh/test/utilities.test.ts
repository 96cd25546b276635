import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { fieldline, project, readText } from '../../../test/support/index.ts';
import { volumeFile } from '../../formats/test/files.ts';
import {
  arcPoints,
  arcValues,
  linePoints,
  lineValues,
  placementOf,
} from '../src/utilities/line-and-arc.ts';
import { cube, stlOf, utmOf } from './facets.ts';
import { distanceTo } from './meshing.ts';

const metricsOf = async (folder, ...args) =>
  (await fieldline(folder, [...args, '--json'])).json.metrics;

describe('fieldline stl', () => {
  const block = () => project({ 'BLOCK.STL': stlOf(cube(21.75, [1, 2, 5.875]), 'text') });

  test('measures a file, and writes nothing', async () => {
    const folder = block();
    expect(await metricsOf(folder, 'stl', 'block')).toMatchObject({
      binary: 0,
      facets: 12,
      holes: 0,
      minZ: -5,
      maxZ: 16.75,
      centroidY: expect.closeTo(2, 9),
    });
    expect(readdirSync(folder)).toEqual(['BLOCK.STL']);
  });

  test('scales about a point or the centroid, mirrors, moves and converts, each to a new name', async () => {
    const folder = block();
    const original = readText(folder, 'BLOCK.STL');
    expect(
      (await metricsOf(folder, 'stl', 'block', '--scale', '0.45977', '--about', '0,0,-5')).maxZ,
    ).toBeCloseTo(5, 4);
    await metricsOf(folder, 'stl', 'block', '--scale', '-1,1,0.5', '--about', 'centroid');
    expect(await metricsOf(folder, 'stl', 'BLOCKS')).toMatchObject({
      volume: expect.closeTo(21.75 ** 3 / 2, 6),
      centroidZ: expect.closeTo(5.875, 9),
    });
    expect(readText(folder, 'BLOCKS.STL')).toMatch(/^solid part\nfacet normal 1 0 0\n/);
    expect((await metricsOf(folder, 'stl', 'block', '--shift', '-1,0,5')).minZ).toBe(0);
    await metricsOf(folder, 'stl', 'block', '--binary');
    expect(readFileSync(join(folder, 'BLOCKB.STL'))).toHaveLength(84 + 12 * 50);
    expect(readdirSync(folder).filter((name) => name.endsWith('.STL'))).toEqual([
      'BLOCK.STL',
      'BLOCKB.STL',
      'BLOCKM.STL',
      'BLOCKS.STL',
    ]);
    expect(readText(folder, 'BLOCK.STL')).toBe(original);
  });

  test('locates a hole, and gives no volume for an open surface', async () => {
    const { json } = await fieldline(project({ 'cup.stl': stlOf(cube(2).slice(2)) }), [
      'stl',
      'cup',
      '--json',
    ]);
    expect([json.metrics.holes, json.metrics.volume, json.warnings]).toEqual([
      1,
      undefined,
      [expect.stringContaining('at (-1, 0, 0)')],
    ]);
  });
});

test('fieldline utm gives the size, limits and volume of a mesh', async () => {
  expect(await metricsOf(project({ 'cube.utm': utmOf(cube(2)) }), 'utm', 'cube')).toMatchObject({
    nodes: 9,
    elements: 12,
    minX: -1,
    maxZ: 1,
    volume: expect.closeTo(8, 12),
    area: 24,
  });
});

test('fieldline mmi converts a header and its voxels, named by either', async () => {
  const { header, voxels } = volumeFile([3, 2, 2], [0.5, 1, 2], (at) => at - 2);
  const folder = project({ 'head.hdr': header, 'HEAD.IMG': voxels, 'lone.hdr': header });
  expect(await metricsOf(folder, 'mmi', 'head.img')).toEqual({
    samples: 12,
    minValue: -2,
    maxValue: 9,
  });
  expect(readText(folder, 'head.mmi')).toMatch(
    /^\* From head.hdr\n\* VoxUnits: mm\n2 1 1\n-0.5 -0.5 -1 0.5 0.5 1\n-2\n-1\n0\n/,
  );
  expect(await fieldline(folder, ['mmi', 'lone'])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('cannot find the voxels'),
  });
});

describe('fieldline tabulate', () => {
  const GRID = 'x: { from: 0, to: 2, cells: 2 }\ny: { from: 1, to: 2, cells: 1 }\n';
  const folderWith = (formula, grid = GRID) =>
    project({ 'f.yaml': `version: 1\nparams: { a: 1 }\nformula: ${formula}\n${grid}` });

  test('writes an elevation table for two axes and an image for three, x varying fastest', async () => {
    const flat = folderWith('a * x + 10 * Y');
    await fieldline(flat, ['tabulate', 'f', '--set', 'a=2']);
    expect(readText(flat, 'f.dat')).toBe('* From f.yaml\n2 1\n0 1 2 2\n10\n12\n14\n20\n22\n24\n');
    const deep = folderWith('max(z, 0) ^ 2', `${GRID}z: { from: -1, to: 3, cells: 1 }`);
    await fieldline(deep, ['tabulate', 'f.yaml']);
    expect(readText(deep, 'f.mmi')).toBe(
      `* From f.yaml\n2 1 1\n0 1 -1 2 2 3\n${'0\n'.repeat(6)}${'9\n'.repeat(6)}`,
    );
  });

  test.each([
    ['1 / x', /f.yaml:3:10: the formula has no finite value at \(0, 1\)/],
    ['x + z', /f.yaml:3:14: the parameter "z" has no value/],
  ])('refuses %s', async (formula, message) => {
    expect(await fieldline(folderWith(formula), ['tabulate', 'f'])).toMatchObject({
      code: 2,
      stderr: expect.stringMatching(message),
    });
  });
});

describe('fieldline place', () => {
  const point = fc.tuple(...[0, 1, 2].map(() => fc.integer({ min: -3, max: 3 })));

  test('takes any line or arc to its part values and back', () => {
    fc.assert(
      fc.property(point, point, point, (start, way, centre) => {
        fc.pre(distanceTo(start, way) > 0);
        const line = lineValues(start, way);
        const ends = linePoints(line.fab, placementOf(line.rotate, 'XYZ', line.shift));
        expect(
          distanceTo(ends.start, start) + distanceTo(ends.end, way) + line.rotate[0],
        ).toBeLessThan(1e-12);
        // Swapping coordinates round keeps the distance from the centre.
        fc.pre(new Set(start.map(Math.abs)).size > 1);
        const [from, to] = [start, [start[1], start[2], start[0]]].map((p) =>
          p.map((value, a) => value + centre[a]),
        );
        const arc = arcValues(from, to, centre);
        const points = arcPoints(arc.fab, placementOf(arc.rotate, 'XYZ', arc.shift));
        expect(distanceTo(points.start, from) + distanceTo(points.end, to)).toBeLessThan(1e-12);
      }),
    );
  });

  test.each([
    ['line --start 0,0,0.3 --end 2.6,0,0.3', 0, 'Fab 2.6\nRotate 0 90 0\nShift 1.3 0 0.3\n'],
    ['line --fab 2 --rotate 90,0,90 --order zx', 0, 'Start 0 1 0\nEnd 0 -1 0\n'],
    ['arc --start 2,0,1 --end 0,2,1 --centre 0,0,1', 0, 'Fab 2 0 90\nRotate 0 0 0\nShift 0 0 1\n'],
    ['arc --start 2,0,0 --end -2,0,0 --centre 0,0,0', 2, 'fix no plane'],
    ['arc --start 2,0,0 --end 0,3,0 --centre 0,0,0', 2, 'starts 2 from its centre and ends 3'],
    ['line --start 0,0,0 --fab 1', 2, '--start does not go with the other flags'],
    ['line --start 0,0,0', 2, '--end is missing'],
  ])('%s', async (words, code, text) => {
    const result = await fieldline(project(), ['place', ...words.split(' ')]);
    expect([result.code, result.stdout + result.stderr]).toEqual([
      code,
      expect.stringContaining(text),
    ]);
  });
});
