import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts', 'packages/*/test/**/*.test.ts'],
    setupFiles: ['test/support/setup.ts'],
    // No test measures time; this only stops one that hangs.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    // One more than two cores, since the runner's tests mostly wait.
    maxWorkers: 3,
    isolate: false,
  },
});
