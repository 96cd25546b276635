import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMdf, sourceOfBytes } from '@fieldline/formats';
import { expect } from 'vitest';
import { project, readText } from '../../../test/support/index.ts';
import { metamesh } from '../src/index.ts';

/** Meshes a script, with any other files beside it, and reads the mesh back. */
export async function meshOf(script, files = {}) {
  const folder = project({ 'case.min': script, ...files });
  const { metrics, warnings, reads } = await metamesh(join(folder, 'case.min'));
  const bytes = readFileSync(join(folder, 'case.mdf'));
  const grid = readMdf(sourceOfBytes('case.mdf', bytes));
  return { metrics, warnings, reads, grid, bytes, listing: readText(folder, 'case.mls') };
}

export function expectWithin(value, exact, share) {
  expect(Math.abs(value / exact - 1), `${value} against ${exact}`).toBeLessThanOrEqual(share);
}

/** The positions of the nodes of a region. */
export function nodesOf(grid, region) {
  return [...grid.nodeRegion.keys()]
    .filter((n) => grid.nodeRegion[n] === region)
    .map((n) => [grid.x[n], grid.y[n], grid.z[n]]);
}
