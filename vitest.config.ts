import { configDefaults, defineConfig } from 'vitest/config';

const LONG = '**/*.long.test.ts';

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test', 'packages/*/test'].map(
      (folder) => `${folder}/${mode === 'long' ? LONG : '**/*.test.ts'}`,
    ),
    exclude: [...configDefaults.exclude, ...(mode === 'long' ? [] : [LONG])],
    setupFiles: ['test/support/setup.ts'],
    // No test measures time; this only stops one that hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than two cores, since the runner's tests mostly wait.
    maxWorkers: 3,
    isolate: false,
  },
}));
