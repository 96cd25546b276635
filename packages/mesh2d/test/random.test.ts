import { expect, test } from 'vitest';
import { project, writeFiles } from '../../../test/support/index.ts';
import { randomGeometry } from './geometries.ts';
import { faultsOf } from './invariants.ts';
import { ENGINES, meshOf } from './meshing.ts';

test.each(ENGINES)(
  '%s meshes keep the invariants on 200 random geometries, at scales from 1e-6 to 1e6',
  async (engine) => {
    const folder = project();
    const refusals = [];
    for (let seed = 1; seed <= 200 + refusals.length; seed++) {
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
    // Outlines that cross by chance can leave slivers of a few hundredths of a cell, which no fixed grid can follow.
    expect(refusals.length).toBeLessThanOrEqual(engine === 'Structured' ? 5 : 0);
    for (const [message, cell] of refusals)
      expect(/they need cells of (\S+) or less/.exec(message)[1] / cell).toBeLessThan(0.1);
  },
);

test.each(ENGINES)('%s meshes keep them for one geometry at each scale', async (engine) => {
  for (let power = -6; power <= 6; power += 2) {
    const { script, shapes, cell } = randomGeometry(3, engine, 10 ** power);
    expect([power, faultsOf(await meshOf(script), shapes, cell)]).toEqual([power, []]);
  }
});
