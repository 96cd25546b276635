import { expect, test } from 'vitest';
import { randomGeometry } from './geometries.ts';
import { faultsOf } from './invariants.ts';
import { ENGINES, meshOf } from './meshing.ts';
import { tryGeometries } from './trials.ts';

test.each(ENGINES)('%s meshes keep the invariants on 20 random geometries', async (engine) => {
  expect(await tryGeometries(engine, 20)).toEqual([]);
});

test.each(ENGINES)('%s meshes keep them for one geometry at each scale', async (engine) => {
  for (let power = -6; power <= 6; power += 2) {
    const { script, shapes, cell } = randomGeometry(3, engine, 10 ** power);
    expect([power, faultsOf(await meshOf(script), shapes, cell)]).toEqual([power, []]);
  }
});
