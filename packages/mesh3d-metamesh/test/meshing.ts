import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readMdf, sourceOfBytes } from '@fieldline/formats';
import { expect } from 'vitest';
// The bundle runs twice as fast as the sources do under the test runner.
import { metamesh } from '../../../dist/lib/metamesh.js';
import { project, readText } from '../../../test/support/index.ts';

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

/** A Type with the block under it. */
export function block(type, ...rows) {
  return `${type}\n${rows.flat().join('\n')}\nEnd`;
}

/** The sides of a polygon whose corners are given as 'u v'. */
export function sides(...corners) {
  return corners.map((from, at) => `${from} ${corners[(at + 1) % corners.length]}`);
}

export function distanceTo(a, b) {
  return Math.hypot(...a.map((value, axis) => value - b[axis]));
}

/** The node of a region that is furthest in some direction. */
export function furthest(grid, region, direction) {
  const along = (point) => point.reduce((sum, value, axis) => sum + value * direction[axis], 0);
  return nodesOf(grid, region).reduce((a, b) => (along(b) > along(a) ? b : a));
}

/** The text of an .MMI image, or with two axes of an elevation table. Each axis is [from, to, cells]. */
export function table(axes, formula) {
  const [xs, ys, zs = [0]] = axes.map(([from, to, cells]) =>
    Array.from({ length: cells + 1 }, (_, at) => from + ((to - from) * at) / cells),
  );
  const column = (n) => axes.map((axis) => axis[n]).join(' ');
  const values = zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => formula(x, y, z))));
  return `* A table\n${column(2)}\n${column(0)} ${column(1)}\n${values.join('\n')}\n`;
}
