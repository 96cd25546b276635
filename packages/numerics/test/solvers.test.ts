import { describe, expect, test } from 'vitest';
import { observedOrder, seededRandom } from '../../../test/support/index.ts';
import { Neighbours, solveSteady, TransientSolver } from '../src/index.ts';
import { Arena } from '../src/parallel/arena.ts';
import { gridNetwork, linksOf, problemOn, teamOf } from './networks.ts';

const OPTIONS = { tolerance: 1e-8, maxIterations: 200 };

/** Chooses the answer, and gives the held nodes and the source that lead to it. */
function manufacture(problem, exact) {
  const neighbours = new Neighbours(problem.network);
  for (let node = 0; node < problem.network.size; node++) {
    if (problem.held[node]) problem.u[node] = exact(node);
    let flow = 0;
    for (let at = neighbours.of(node) - 1; at >= 0; at--) {
      flow += neighbours.conductances[at] * (exact(node) - exact(neighbours.nodes[at]));
    }
    problem.source[node] = flow;
  }
}

async function solveGrid(threads, n, conductance) {
  const team = teamOf(threads);
  const problem = problemOn(
    team,
    gridNetwork(team.arena, [n, n, n], conductance),
    (node) => node % n === 0,
  );
  problem.source.fill(1, 0, n ** 3);
  return { ...(await solveSteady(problem, OPTIONS)), u: problem.u.slice() };
}

describe('steady solves', () => {
  test('the number of iterations does not grow with the grid', async () => {
    const counts = [];
    for (const n of [12, 24, 48]) counts.push((await solveGrid(2, n, () => 1)).iterations);
    expect(Math.max(...counts)).toBeLessThanOrEqual(15);
  });

  test('any number of threads gives the same bits', async () => {
    const conductance = (axis, i, j, k) => 1 + axis + ((i * 7 + j * 3 + k) % 5);
    const [one, three] = [await solveGrid(1, 40, conductance), await solveGrid(3, 40, conductance)];
    expect(one.converged).toBe(true);
    expect(Buffer.from(three.u.buffer).equals(Buffer.from(one.u.buffer))).toBe(true);
  });

  test.each([1e-15, 1, 1e12])(
    'conductances of order %d with random jumps give the chosen answer',
    async (size) => {
      const team = teamOf(1);
      const random = seededRandom(2);
      // Powers of two and whole temperatures make the single-precision source exact.
      const unit = 2 ** Math.round(Math.log2(size));
      const network = gridNetwork(
        team.arena,
        [20, 20, 20],
        () => unit * (random() < 0.3 ? 1024 : 1),
      );
      const problem = problemOn(team, network, (node) => node < 400);
      const exact = (node) => 1000 + ((node * 7) % 13);
      manufacture(problem, exact);
      expect((await solveSteady(problem, OPTIONS)).converged).toBe(true);
      expect(
        Math.max(
          ...problem.u.subarray(0, 8000).map((value, node) => Math.abs(value - exact(node))),
        ),
      ).toBeLessThan(1e-5);
    },
  );

  test('a hub with thousands of spokes, and no grid at all, is solved', async () => {
    const team = teamOf(1);
    const size = 6002;
    const spokes = Array.from({ length: 3000 }, (_, n) => [
      [1, 2 + 2 * n, 1],
      [2 + 2 * n, 3 + 2 * n, 1],
    ]).flat();
    const network = { size, links: linksOf(team.arena, size, [[0, 1, 0.125], ...spokes]) };
    const problem = problemOn(team, network, (node) => node === 0);
    problem.source.fill(1, 2, size);
    const { converged, iterations } = await solveSteady(problem, OPTIONS);
    expect([converged, iterations < 30]).toEqual([true, true]);
    expect(problem.u[size - 1]).toBeCloseTo(6000 / 0.125 + 2 + 1, 3);
  });

  test('running out of iterations is reported', async () => {
    const team = teamOf(1);
    const problem = problemOn(
      team,
      gridNetwork(team.arena, [20, 20, 20], () => 1),
      (node) => node === 0,
    );
    problem.source.fill(1, 0, 8000);
    expect(await solveSteady(problem, { ...OPTIONS, maxIterations: 2 })).toMatchObject({
      converged: false,
      iterations: 2,
    });
  });
});

describe('transient solves', () => {
  const N = 33;
  const mode = (node) => Math.sin((Math.PI * (node % N)) / (N - 1));
  const RATE = 2 - 2 * Math.cos(Math.PI / (N - 1));

  /** Lets one eigenvector decay for two time constants, and gives the error at its peak. */
  function decay(options) {
    const team = teamOf(1);
    const network = gridNetwork(team.arena, [N, 3, 3], () => 1);
    const problem = problemOn(team, network, (node) => node % N === 0 || node % N === N - 1);
    for (let node = 0; node < network.size; node++) problem.u[node] = mode(node);
    const solver = new TransientSolver(problem, { minStep: 0, maxStep: Infinity, ...options });
    const end = solver.time + 2 / RATE;
    while (solver.time < end) solver.advance(end);
    return { error: problem.u[16] - Math.exp(-2), solver };
  }

  test('equal steps converge at second order', () => {
    const steps = [40, 80, 160].map((count) => 2 / RATE / count);
    const errors = steps.map(
      (step) => decay({ tolerance: 1e-4, minStep: step, maxStep: step }).error,
    );
    expect(observedOrder(steps, errors)).toBeCloseTo(2, 1);
  });

  test('controlled steps converge at third order', () => {
    // So late a start has no easing of the tolerance.
    const runs = [1e-5, 1e-6, 1e-7].map((tolerance) => decay({ tolerance, startTime: 1e5 }));
    const order = observedOrder(
      runs.map(({ solver }) => 1 / solver.steps),
      runs.map(({ error }) => error),
    );
    expect(order).toBeGreaterThan(2.8);
  });

  test('controlled steps from time 0 are accurate, and land exactly', () => {
    const { error, solver } = decay({ tolerance: 1e-5 });
    expect(Math.abs(error)).toBeLessThan(2e-5);
    expect(solver.time).toBe(2 / RATE);
  });
});

test('an arena refuses what it cannot hold, and keeps earlier arrays as it grows', () => {
  const arena = new Arena();
  const first = arena.allocate(Float64Array, 4).fill(7);
  arena.allocate(Float32Array, 1e6);
  expect([...first]).toEqual([7, 7, 7, 7]);
  expect(() => arena.allocate(Float64Array, 6e8)).toThrow('4 GiB');
});
