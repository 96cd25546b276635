// The models of Rainsberger's paper, with counts and volumes worked out from their input.
import { boundsOfPoints, cellMeasures } from '@fieldline/mesh';
import { describe, expect, test } from 'vitest';
import {
  describeWith,
  HAS_SHARED,
  observedOrder,
  readText,
  SHARED,
} from '../../../test/support/index.ts';
import { BRICK_BEAM, DRAW, DRAW_BLOCKS, DRAW_CUT, DRAW_LOADS, run, SHELL_BEAM } from './decks.ts';

const onHole = (points) =>
  points.filter(([x, , z]) => Math.abs(Math.hypot(x - 1.5, z - 1.5) - 0.65) < 1e-12);

test('a single block has the nodes and the volume of its lists', async () => {
  const { metrics, mesh } = await run('block 1 5; 1 6; 1 7; 2 5; 1.4 7; 2 7;');
  expect(metrics).toMatchObject({ nodes: 210, hexahedra: 120, volume: expect.closeTo(84, 11) });
  expect(boundsOfPoints(mesh.points)).toEqual({ min: [2, 1.4, 2], max: [5, 7, 7] });
});

describe('the draw model', () => {
  test('has 13 blocks, whichever way two are deleted', async () => {
    const { metrics, set, text } = await run(DRAW_BLOCKS + DRAW_CUT + DRAW_LOADS);
    expect(metrics).toMatchObject({
      blocks: 13,
      elements: 11_664,
      nodes: 13_850,
      volume: expect.closeTo(0.1092, 12),
    });
    expect(['support1', 'displacement1', 'displacement2'].map((name) => set(name).length)).toEqual([
      340, 250, 250,
    ]);
    const other = await run(`${DRAW_BLOCKS}de 3 1 1 4 2 2\nde 3 3 1 4 4 2${DRAW_LOADS}`);
    expect(other.text('.vtu') === text('.vtu')).toBe(true);
  });

  test('has 13,450 nodes once merged, and prisms at the tips of its clamps', async () => {
    const { metrics, mesh, set, warnings } = await run(DRAW);
    expect(metrics).toMatchObject({
      nodes: 13_450,
      hexahedra: 11_280,
      prisms: 384,
      volume: expect.closeTo(0.102, 12),
    });
    const volumes = [1, 2].map((material) =>
      cellMeasures(mesh).filter((_, cell) => mesh.cellRegion[cell] === material),
    );
    expect(volumes.map(({ length }) => length)).toEqual([5520, 6144]);
    expect(volumes.map((own) => own.reduce((a, b) => a + b))).toEqual([
      expect.closeTo(0.05, 12),
      expect.closeTo(0.052, 12),
    ]);
    expect([set('support1').length, warnings]).toEqual([324, []]);
  });
});

describe('the shell I-beam', () => {
  test('has a hole of 24 equal arcs, and two thicknesses', async () => {
    const { metrics, points, mesh } = await run(SHELL_BEAM);
    expect(metrics).toMatchObject({
      quadrilaterals: 720,
      nodes: 792,
      area: expect.closeTo(19.687787, 6),
    });
    expect(onHole(points)).toHaveLength(24);
    const { values } = mesh.cellFields.find(({ name }) => name === 'thickness');
    expect(
      [0.2, 0.25].map((thickness) => values.filter((value) => value === thickness).length),
    ).toEqual([288, 432]);
  });

  test('is 12 long in four copies', async () => {
    const { metrics, mesh, warnings } = await run(
      `${SHELL_BEAM}lct 3 mx 3;repe 3;\nlrep 0:3;\nmerge\nstp .0001`,
    );
    expect(metrics).toMatchObject({ quadrilaterals: 2880, nodes: 3039, bodies: 1 });
    expect([boundsOfPoints(mesh.points).max[0], warnings]).toEqual([12, []]);
  });
});

describe('the brick I-beam', () => {
  test('has the volume that equal arcs give', async () => {
    const { metrics, points } = await run(BRICK_BEAM);
    expect(metrics).toMatchObject({
      hexahedra: 1584,
      nodes: 2604,
      volume: expect.closeTo(4.537557, 6),
    });
    expect(onHole(points)).toHaveLength(72);
    for (const at of [1.040381, 1.959619])
      expect(points).toContainEqual([expect.closeTo(at, 6), 0.1, expect.closeTo(at, 6)]);
  });

  test('nears the volume with a true circle at second order', async () => {
    const errors = [];
    for (const more of [0, 6, 18]) {
      const { metrics } = await run(`${BRICK_BEAM}mseq i 0 ${more}\nmseq k 0 0 ${more}`);
      errors.push(metrics.volume - (4.8 - 0.2 * Math.PI * 0.65 ** 2));
    }
    expect(observedOrder([4, 2, 1], errors)).toBeCloseTo(2, 2);
  });
});

describeWith('../shared', HAS_SHARED, 'the decks as the paper prints them', () => {
  /** The given ranges of lines, less the fences round them. */
  const printed = (...ranges) => {
    const lines = readText(SHARED, 'manuals', 'truegrid.txt').split('\n');
    return ranges
      .flatMap(([from, to = from]) => lines.slice(from - 1, to))
      .filter((line) => !line.startsWith('```'))
      .join('\n');
  };

  test.each([
    [1, '.inp', '*PLASTIC\n75000, 0\n174750, 0.994175\n'],
    [2, '.ans', 'TBDATA,1,7500000,100000\n'],
    [3, '.k', '         2    0.0007 300000000       0.3   7500000    100000\n'],
    [4, '.bdf', 'NLPARM*                3              10'],
  ])('the draw model is written for solver %i', async (outtyp, extension, line) => {
    const deck = printed(
      [86, 93],
      [111],
      [148, 149],
      [165],
      [173, 174],
      [182, 183],
      [261],
      [267, 271],
      [277, 278],
      [290, 376],
      [493, 496],
    );
    const { metrics, text } = await run(deck, { set: { outtyp } });
    expect(metrics.nodes).toBe(13_450);
    expect(text(extension)).toContain(line);
  });

  test('both I-beams are read', async () => {
    const shells = await run(
      printed([388, 400], [408], [418, 419], [427, 430], [436, 439], [447, 448], [493, 496]),
    );
    expect(shells.metrics.nodes).toBe(3039);
    const bricks = await run(printed([388, 390], [465, 475], [485], [493, 496]));
    expect(bricks.metrics.volume).toBeCloseTo(4.537557, 6);
  });
});
