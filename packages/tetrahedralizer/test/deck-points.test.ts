import { describe, expect, test } from 'vitest';
import { CUBE, grid, near, pointsAfter } from './decks.ts';

const { hypot } = Math;

describe('points', () => {
  test('of rz have the published counts', async () => {
    const block = await pointsAfter('rz/xyz/5,3,10/0.,2.,0./5.,6.,2./1,1,1/');
    expect([block.length, block[1], block.at(-1)]).toEqual([150, [1.25, 2, 0], [5, 6, 2]]);
    const rings = 'rz/rtz/4,6,11/0.,0.,0./3.,360.,10./1,0,1/';
    const all = await pointsAfter(rings);
    expect([all.length, all[1], (await pointsAfter(rings, 'filter/1,0,0')).length]).toEqual([
      264,
      near([Math.sqrt(0.75), 0.5, 0]),
      209,
    ]);
  });

  test.each([
    [
      'rz/xyz/4,1,1/0,0,0/7,0,0/1,1,1/1,0,0/2,0,0',
      [
        [0, 0, 0],
        [1, 0, 0],
        [3, 0, 0],
        [7, 0, 0],
      ],
    ],
    [
      'rz/rtp/1,2,1/2,0,90/2,90,90/1,1,1',
      [
        [0, 0, 2],
        [0, 2, 0],
      ],
    ],
    [
      'coordsys/define/1,1,1/1,2,1/2,1,1; coordsys/save; coordsys/normal; coordsys/restore; rz/xyz/1,1,1/1,2,3/1,2,3/1,1,1',
      [[4, 2, 3]],
    ],
  ])('follow %s', async (line, points) => {
    expect(await pointsAfter(line)).toEqual(near(points));
  });

  test.each([
    [
      'trans/1,0,0/0.,0.,0./2.0,2.0,0./',
      [
        [3, 2, 0],
        [4, 2, 0],
      ],
    ],
    [
      'scale/2,2,1/relative/rtz/3,1,1/1,0,0',
      [
        [1, 0, 0],
        [4, 0, 0],
      ],
    ],
    [
      'scale/1,0,0/absolute/rtz/1,90,2',
      [
        [0, 2, 2],
        [0, 3, 2],
      ],
    ],
    [
      'rotateln/1,1,1/copy/0,0,0/0,0,1/90/0,1,0',
      [
        [1, 0, 0],
        [2, 0, 0],
        [1, 2, 0],
      ],
    ],
    [
      'rotatept/1,0,0/nocopy/0,0,0/90/0',
      [
        [0, 0, -1],
        [0, 0, -2],
      ],
    ],
    [
      'copypts/2,2,1; trans/0,0,0/0,0,0/0,0,1; rmpoint/1,1,1; rmpoint/remove; trans/1,1,1/0,0,0/1,0,0',
      [
        [3, 0, 0],
        [2, 0, 1],
      ],
    ],
    [
      'cmo/copy/b; copypts/b/3dmesh/1,1/1,0,0/yic/xic; copypts/b/3dmesh/0,0/2,2,1',
      [
        [1, 1, 0],
        [2, 2, 0],
        [2, 0, 0],
      ],
    ],
  ])('are moved by %s', async (line, points) => {
    expect(await pointsAfter('rz/xyz/2,1,1/1,0,0/2,0,0/1,1,1', line)).toEqual(near(points));
  });

  test.each([
    ['rm/xyz/1,0,0/0,0,0/1,1,1/0,0,0', 117],
    ['rm/rtz/1,0,0/0,0,-9/1,360,9/0,0,0', 100],
    ['rm/rtz/1,0,0/.5,-45,-9/9,45,9', 85],
    ['rmsphere/1/1.5/0,0,0', 107],
    ['rmsurf/cube/eq', 117],
    ['rmsurf/cube/lt', 125],
    ['region/r/gt cube; rmregion/r', 8],
    ['mregion/a/le cube; mregion/b/gt cube; setpts; rmmat/b', 8],
    [
      'pset/a/seq/1,10,1; pset/b/geom/xyz/1,0,0/-2,-2,-2/-2,2,2; pset/c/not/a/b; rmpoint/pset,get,c',
      117,
    ],
    [
      'pset/a/seq/1,0,2; pset/b/zq/zic/1,0,0/2; pset/c/inter/a/b; pset/d/union/c; pset/e/not/d; rmpoint/pset,get,e',
      13,
    ],
  ])('are removed by %s', async (line, count) => {
    expect(await pointsAfter(CUBE, grid(5, -2, 2), line)).toHaveLength(count);
  });

  test.each([
    ['regnpts/shell/1/1,1,1/rtp/0,0,0', [1.5, 2]],
    ['regnpts/shell/.3/1,1,1/rtp/0,0,0', [1.3, 1.6, 1.9, 2]],
    ['regnpts/shell/1/1,1,1/rtp/0,0,0/2,0', [Math.cbrt(4.5), 2]],
    ['surfpts/region/shell/inside/1,1,1/rtp/0,0,0', [1]],
    ['surfpts/surface/big//1,1,1/points/2,2,1', [-2, 2]],
  ])('lie along a ray with %s', async (line, xs) => {
    const shell = [
      'surface/big/reflect/sphere/0,0,0/2',
      'surface/small/intrface/sphere/0,0,0/1',
      'region/shell/le big and gt small',
    ];
    expect(
      (await pointsAfter(shell, 'rz/xyz/2,1,1/5,0,0/-5,0,0/1,1,1', line)).slice(2).map(([x]) => x),
    ).toEqual(near(xs));
  });

  test.each([
    [1, 98],
    [2, 92],
  ])('of rzs, type %i, lie on spheres', async (type, count) => {
    const radii = (await pointsAfter(`rzs/${type}/2,200,1,3/0,0,1/1`)).map(([x, y, z]) =>
      hypot(x, y, z - 1),
    );
    expect(radii).toEqual(near([...Array(count).fill(1), ...Array(count).fill(3)]));
  });
});
