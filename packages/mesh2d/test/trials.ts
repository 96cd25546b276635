import { expect } from 'vitest';
import { project, writeFiles } from '../../../test/support/index.ts';
import { randomGeometry } from './geometries.ts';
import { faultsOf } from './invariants.ts';
import { meshOf } from './meshing.ts';

/** Checks `count` random geometries, and gives the message and the cell size of each that was refused. */
export async function tryGeometries(engine, count) {
  const folder = project();
  const refusals = [];
  for (let seed = 1; seed <= count + refusals.length; seed++) {
    const { script, shapes, cell } = randomGeometry(seed, engine);
    writeFiles(folder, { 'case.min': script });
    const result = await meshOf(script, {}, folder).catch(
      (error) => void refusals.push([error.message, cell]),
    );
    if (!result) continue;
    expect([seed, faultsOf(result, shapes, cell)]).toEqual([seed, []]);
    const { minAngleAwayFromCorners: angle = 90, minScaledJacobianAwayFromCorners: sine = 1 } =
      result.metrics;
    expect([seed, angle >= 25, sine > 0.3]).toEqual([seed, true, true]);
  }
  return refusals;
}
