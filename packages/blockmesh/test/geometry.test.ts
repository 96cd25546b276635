import { boundaryOf, cellMeasures, cross, distance, pointAt, subtract } from '@fieldline/mesh';
import { expect, test } from 'vitest';
import { failure, observedOrder, seededRandom } from '../../../test/support/index.ts';
import { CUBE, run } from './decks.ts';

const total = (values) => values.reduce((a, b) => a + b, 0);

test('a ball of seven blocks nears its volume at second order', async () => {
  const errors = [];
  for (const n of [4, 8, 16]) {
    const list = `1 3 ${3 + n} ${5 + n};`;
    // The arms of a cross, whose ends are drawn together.
    const { metrics, warnings } = await run(`
      block ${list.repeat(3)} ${'-.3 -.3 .3 .3;'.repeat(3)}
      dei 1 2 0 3 4; 1 2 0 3 4; ;
      dei 1 2 0 3 4; ; 1 2 0 3 4;
      dei ; 1 2 0 3 4; 1 2 0 3 4;
      sd 1 sp 0 0 0 1
      sfi -1 -4; -1 -4; -1 -4; sd 1
      stp 1e-6`);
    expect([metrics.blocks, metrics.nodes, warnings]).toEqual([
      7,
      (n + 1) ** 3 + 2 * (6 * n * n + 2),
      [],
    ]);
    errors.push(metrics.volume - (4 * Math.PI) / 3);
  }
  expect(observedOrder([4, 2, 1], errors)).toBeCloseTo(2, 1);
});

test.each([1e-9, 1, 1e9])(
  'an edge of two projected faces is evenly spaced where they meet, at a scale of %d',
  async (s) => {
    const { points, set } = await run(`para s ${s};
    block 1 3; 1 7; 1 3; [.2*%s] %s; [-.3*%s] [.3*%s]; 0 %s;
    sfi -2;;; sd 1
    sfi ;;-2; sd 2
    nset 2 1 2 2 2 2 = edge
    sd 1 cn2p 0 0 0 0 0 1 %s 0 [.8*%s] %s
    sd 2 plan 0 0 %s 0 1 2`);
    const edge = set('edge')
      .map((node) => points[node].map((value) => value / s))
      .sort((a, b) => a[1] - b[1]);
    for (const [x, y, z] of edge)
      expect([Math.hypot(x, y) + 0.2 * z, y + 2 * z]).toEqual([
        expect.closeTo(1, 11),
        expect.closeTo(2, 11),
      ]);
    const chords = edge.slice(1).map((point, at) => distance(point, edge[at]));
    expect(Math.max(...chords) / Math.min(...chords)).toBeCloseTo(1, 9);
  },
);

test.each([
  ['lp3 0 0 0 .5 -.5 0 1 0 0', 1.25],
  ['arc3 seqnc rt 0 0 0 rt .5 -.5 0 rt 1 0 0', 1.25],
  ['arc3 cmplt rt 0 0 0 rt .5 .5 0 rt 1 0 0', 1.25],
])('an edge follows the curve %s', async (curve, area) => {
  const { metrics } = await run(
    `block 1 3; 1 3; -1; 0 1; 0 1; 0; curd 1 ${curve}; curs 1 1 1 2 1 1 1`,
  );
  expect(metrics.area).toBeCloseTo(area, 12);
});

test('a block with moved corners keeps its volume at any density', async () => {
  const random = seededRandom(3);
  for (let trial = 0; trial < 10; trial++) {
    const moves = ['1 1 1', '2 1 2', '1 2 2', '2 2 1'].map(
      (at) => `mb ${at} ${at} xyz ${[0, 0, 0].map(() => 0.3 * random() - 0.15).join(' ')}`,
    );
    const volumeOf = async (lists) =>
      (await run(`block ${lists} 0 1; 0 1; 0 1; ${moves.join(' ')}`)).metrics.volume;
    expect(await volumeOf('1 4; 1 6; 1 3;')).toBeCloseTo(await volumeOf('1 2; 1 2; 1 2;'), 12);
  }
});

test.each([
  ['prisms', 'pb 1 1 2 2 2 2 x 0', 1 / 2],
  ['prisms', 'pb 2 1 1 2 2 2 y 0', 1 / 2],
  ['prisms', 'pb 1 1 1 2 1 2 z 1', 1 / 2],
  ['pyramids', 'pb 1 1 2 2 2 2 xy .5 .5', 1 / 3],
  ['tetrahedra', 'pb 1 2 1 2 2 1 x 0 pb 1 1 2 2 2 2 xy 0 0', 1 / 6],
])('a pinched brick and its mirror image become %s: %s', async (kind, moves, volume) => {
  const { metrics, mesh } = await run(
    `block 1 2; 1 2; 1 2; 0 1; 0 1; 0 1; ${moves} fseti ;;; = skin lct 1 ryz mx -1; lrep 0 1; stp 1e-6`,
  );
  expect(metrics).toMatchObject({ [kind]: 2, volume: expect.closeTo(2 * volume, 12) });
  expect(total(cellMeasures(mesh).subarray(2))).toBeCloseTo(
    total(cellMeasures(boundaryOf(mesh))),
    12,
  );
});

test('a pinched shell has triangles, and a folded one is tangled', async () => {
  const { metrics } = await run('block 1 3; 1 3; -1; 0 1; 0 1; 0; pb 1 2 1 2 2 1 x 0 stp 1e-6');
  expect(metrics).toMatchObject({ triangles: 2, quadrilaterals: 2, area: expect.closeTo(0.5, 12) });
  expect((await failure(() => run('block 1 2 3; 1 2; -1; 0 2 1; 0 1; 0;'))).name).toBe(
    'ComputationError',
  );
});

test('falling coordinates give cells the right way out', async () => {
  expect((await run('block 1 3; 1 3; 1 3; 2 0; 0 1; 0 1;')).metrics).toMatchObject({
    volume: 2,
    minScaledJacobian: 1,
  });
});

test('shells face along rising i, j and k', async () => {
  const { mesh } = await run('block -1 2; -1 2; -1 2; 0 1; 0 1; 0 1;');
  const normals = [0, 4, 8].map((first) => {
    const [a, b, c] = [0, 1, 2].map((corner) =>
      pointAt(mesh.points, mesh.blocks[0].nodes[first + corner]),
    );
    return cross(subtract(b, a), subtract(c, a)).join();
  });
  expect(normals.sort()).toEqual(['0,0,1', '0,1,0', '1,0,0']);
});

test('the operations of a transformation act from left to right', async () => {
  const { points, set } = await run(
    `${CUBE}nset 2 2 2 2 2 2 = far\nlct 2 mx 2 rz 90; csca 2 v 0 0 5 rx 90;\nlrep 1 2;`,
  );
  expect(set('far').map((node) => points[node])).toEqual([
    [-1, 3, 1],
    [2, -7, 2],
  ]);
});

test('sets are joined, intersected and reduced', async () => {
  const { set } = await run(`block 1 3 5; 1 3; 1 3; 0 1 2; 0 1; 0 1;
    nseti -1;;; = a  nseti ;-1;; or a
    nseti -1;;; = b  nseti ;-1;; and b
    eseti ;;; d  eset 1 0 0 2 0 0 - d
    fseti ;;; = skin  fseti -2;;; = cut`);
  expect(['a', 'b', 'd', 'skin', 'cut'].map((name) => set(name).length)).toEqual([21, 3, 8, 40, 4]);
});

test.each([
  ['block 1 3; 1 3; 1 3; 1 2; 0 1; 0 1;', 'will not be joined'],
  ['block 1 3; 1 4; 1 3; 1 2; 0 1; 0 1; stp 1e-6', 'leaves a crack'],
  ['block 1 3; 1 4; 1 4; 1 2; 0 1.5; 0 1.1; stp 1e-6', 'leaves a crack'],
  ['block 1 3; 1 3; 1 3; 1.01 2; 0 1; 0 1; stp 1e-6', '2 separate bodies'],
  ['block 1 3; 1 3; 1 3; .5 1.5; 0 1; 0 1; stp 1e-6', 'blocks overlap'],
  ['block 1 4; 1 4; 1 4; .6 1.5; .6 1.3; .6 1.2;', 'blocks overlap'],
  ['fci -2;;; 1 1 1 0 0 lct 1 mx 2 rz 90; lrep 0 1;', 'does not turn'],
])('a doubtful model is warned of: %s', async (more, warning) => {
  expect((await run(CUBE + more)).warnings).toEqual([expect.stringContaining(warning)]);
});
