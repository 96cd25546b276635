import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fieldline, project, readText } from '../../../test/support/index.ts';
import { CONNECT, grid, inclusion, LAYERS, near } from './decks.ts';
import { bytesOf, cubes, meshIn, pointsOf, run, runDeck, runPoints } from './meshes.ts';

/** By zone: its title, and its numbers in rows. */
function zonesIn(text, width) {
  return [...text.matchAll(/^(\d{5} .*)\nnnum\n +(\d+)\n((?: .*\n)*)/gm)].map(
    ([, title, count, body]) => {
      const numbers = body
        .trim()
        .split(/[\s,]+/)
        .map(Number);
      expect(numbers).toHaveLength(width * count);
      return {
        title,
        rows: Array.from({ length: count }, (_, at) => numbers.slice(width * at, width * (at + 1))),
      };
    },
  );
}

describe('the files for FEHM', () => {
  test('give each outer node of a graded box the rectangles that are nearest to it', async () => {
    const axes = [
      [0, 1, 4],
      [0, 2],
      [0, 3, 5],
    ];
    const points = axes[2].flatMap((z) => axes[1].flatMap((y) => axes[0].map((x) => [x, y, z])));
    const { folder, mesh } = await runPoints(points, { voronoi: true });
    const widthAt = (value, axis) => {
      const [all, at] = [axes[axis], axes[axis].indexOf(value)];
      return ((all[at + 1] ?? value) - (all[at - 1] ?? value)) / 2;
    };
    const areaAt = (point) =>
      point.map((value, axis) => {
        const way = value === 0 ? -1 : Number(value === axes[axis].at(-1));
        return (
          way *
          point.reduce((product, other, n) => product * (n === axis ? 1 : widthAt(other, n)), 1)
        );
      });
    const lists = zonesIn(readText(folder, 'in_outside.zone'), 1);
    const areas = zonesIn(readText(folder, 'in_outside_vor.area'), 3);
    expect(areas.map(({ rows }) => rows)).toEqual(
      lists.map(({ rows }) => near(rows.map(([node]) => areaAt(pointsOf(mesh)[node - 1])))),
    );
    expect(areas.map(({ title }) => title.split(/ +/)[1])).toEqual([
      'top',
      'bottom',
      'left_w',
      'front_s',
      'right_e',
      'back_n',
    ]);
    expect(areas[0].title).toMatch(/ Sum VORONOI vectors: +4.0+E\+00 +8.0+E\+00 +8.0+E\+00$/);
  });

  test('give the outer nodes of a flat mesh lengths', async () => {
    const { folder } = await runDeck(
      'rzbrick/xyz/3,2,1/0,0,0/4,1,0/1,1,1',
      'hextotet',
      'dump/zone/a',
    );
    const north = zonesIn(readText(folder, 'a_outside_vor.area'), 3).at(-1);
    expect(north.rows).toEqual(
      near([
        [-0.5, 1, 0],
        [0, 2, 0],
        [0.5, 1, 0],
      ]),
    );
  });

  test('list each edge between two materials from both its ends', async () => {
    const { folder, mesh } = await runDeck(LAYERS, 'dump/zone/a');
    const [upper, lower] = zonesIn(readText(folder, 'a_multi_mat.zone'), 2);
    const { nodes } = mesh.blocks[0];
    const crossing = new Set(
      [...nodes].flatMap((node, at) =>
        [...nodes.subarray(at & ~3, (at & ~3) + 4)]
          .filter((other) => mesh.nodeRegion[node] === 1 && mesh.nodeRegion[other] === 2)
          .map((other) => `${node + 1},${other + 1}`),
      ),
    );
    expect(crossing.size).toBeGreaterThanOrEqual(25);
    expect(upper.title).toBe('00001   multi-material connections');
    expect(upper.rows.map(String).sort()).toEqual([...crossing].sort());
    expect(lower.rows.map((pair) => pair.toReversed().join()).sort()).toEqual([...crossing].sort());
    expect(upper.rows).toEqual(upper.rows.toSorted((a, b) => a[0] - b[0]));
  });
});

describe('a curved material', () => {
  const BALL = ['sphere/.5,.5,.5/.3', (4 / 3) * Math.PI * 0.3 ** 3];
  const ROD = ['cylinder/.5,.5,.2/.5,.5,.8/.3', Math.PI * 0.3 ** 2 * 0.6];

  test.each([
    [...BALL, 5],
    [...BALL, 9],
    [...ROD, 4],
  ])(
    '%s of volume %d on a grid of %i has its loss estimated, and told if over 5%',
    async (shape, volume, n) => {
      const { metrics, warnings } = await runDeck(inclusion(shape), grid(n), CONNECT);
      const loss = 1 - metrics.region1Volume / volume;
      expect(Math.abs(metrics.maxVolumeError / loss - 1)).toBeLessThan(0.2);
      expect(
        warnings.filter((text) => /:\d+:1: the material in is about \d+% too small/.test(text)),
      ).toHaveLength(Number(loss > 0.05));
    },
  );

  test('is judged by the last search alone', async () => {
    const { warnings } = await runDeck(
      inclusion(BALL[0]),
      grid(4),
      CONNECT,
      grid(11, 0.15, 0.85),
      CONNECT,
    );
    expect(warnings).toEqual([]);
  });
});

test('a deck writes and reads GMV files', async () => {
  const first = await runDeck(LAYERS, 'dump/gmv/gmv.out');
  expect(meshIn(first.folder, 'gmv.out').regionNames).toEqual(first.mesh.regionNames);
  const { metrics } = await run({
    'a.x3d': 'read/gmv/gmv.out\nfinish\n',
    'gmv.out': readText(first.folder, 'gmv.out'),
  });
  expect([metrics.nodes, metrics.region1Volume, metrics.region2Volume]).toEqual(
    near([250, 0.5, 0.5]),
  );
});

test('the last step of a series is split, with a warning', async () => {
  const { folder } = await runDeck('rzbrick/xyz/2,2,2/0,0,0/1,2,3/1,1,1');
  const steps = [0, 1].map((time) => `<DataSet timestep="${time}" file="${folder}/deck.vtu"/>`);
  const { metrics, warnings } = await run({
    'a.pvd': `<VTKFile type="Collection"><Collection>${steps.join('')}</Collection></VTKFile>`,
  });
  expect([metrics.volume, warnings]).toEqual([
    expect.closeTo(6, 12),
    [expect.stringMatching(/last of its 2 steps/)],
  ]);
});

test('--embed looks in the search folders, then the current one, then beside the mesh', async () => {
  const places = ['found', '.', 'meshes'];
  const box = (size, from) =>
    bytesOf(cubes(1, { place: (point) => point.map((x) => from + size * x) }));
  const folder = project({
    'meshes/host.vtu': box(5, 0),
    ...Object.fromEntries(places.map((place, at) => [`${place}/guest.vtu`, box(at + 1, 1)])),
  });
  for (const [at, place] of places.entries()) {
    const { stdout } = await fieldline(folder, [
      'tetrahedralizer',
      'meshes/host.vtu',
      '--embed',
      'guest.vtu',
      '--search',
      'found',
      '--json',
    ]);
    expect(JSON.parse(stdout).metrics.region2Volume).toBeCloseTo((at + 1) ** 3, 9);
    rmSync(join(folder, place, 'guest.vtu'));
  }
});
