import { expect, test } from 'vitest';
import { ENGINES } from './meshing.ts';
import { tryGeometries } from './trials.ts';

test.each(ENGINES)(
  '%s meshes keep the invariants on 200 random geometries, at scales from 1e-6 to 1e6',
  async (engine) => {
    const refusals = await tryGeometries(engine, 200);
    // Outlines that cross by chance can leave slivers of a few hundredths of a cell, which no fixed grid can follow.
    expect(refusals.length).toBeLessThanOrEqual(engine === 'Structured' ? 5 : 0);
    for (const [message, cell] of refusals)
      expect(/they need cells of (\S+) or less/.exec(message)[1] / cell).toBeLessThan(0.1);
  },
);
