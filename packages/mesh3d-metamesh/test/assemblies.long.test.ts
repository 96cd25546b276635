import { expect, test } from 'vitest';
import { observedOrder } from '../../../test/support/index.ts';
import { randomAssembly } from './assemblies.ts';
import { meshOf } from './meshing.ts';

/** The volume that the parts have too much or too little, as a share of the solution volume. */
function volumeError(metrics) {
  const [volumes, models] = ['Volume', 'ModelVolume'].map((name) =>
    [1, 2, 3, 4].map((region) => metrics[`region${region}${name}`] ?? 0),
  );
  const sum = (values) => values.reduce((a, b) => a + b);
  return (
    sum(volumes.map((volume, at) => (at > 0 ? Math.abs(volume - models[at]) : 0))) / sum(volumes)
  );
}

test('200 random assemblies have no inverted element, and their volumes converge at second order', async () => {
  const counts = [16, 32];
  const totals = counts.map(() => 0);
  for (let seed = 1; seed <= 200; seed++) {
    for (const [level, cells] of counts.entries()) {
      const { metrics } = await meshOf(randomAssembly(seed)(cells));
      const error = volumeError(metrics);
      expect([seed, metrics.invertedElements, metrics.minScaledJacobian > 0]).toEqual([
        seed,
        0,
        true,
      ]);
      expect(error * cells ** 2, `assembly ${seed} in ${cells} cells`).toBeLessThan(3);
      totals[level] += error;
    }
  }
  expect(
    observedOrder(
      counts.map((cells) => 1 / cells),
      totals,
    ),
  ).toBeGreaterThan(1.9);
});
