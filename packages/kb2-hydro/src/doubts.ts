// What a run that has ended should tell its user, though it is no fault.
import { brief, briefPoint, counted, type Warn } from '@fieldline/script';
import type { Pair } from './model.ts';
import type { Problem } from './problem.ts';
import type { Stepper } from './stepper.ts';

/** Rounding leaves speeds of less than this, in m/s, in a body at rest. */
const AT_REST = 1e-9;

export function warnOfDoubts(
  problem: Problem,
  { account, rate }: Stepper,
  maxVelocity: number,
  warn: Warn,
): void {
  const { tableErrors, steps } = problem.script;
  if (account.offTable > 0) {
    const fault = tableErrors === 'None' ? 'off its table' : 'colder than its table';
    warn(
      `a zone was ${fault} ${counted(account.offTable, 'time')}, and took the state at the table's edge`,
    );
  }
  if (account.time < steps.endTime) return;
  if (maxVelocity < AT_REST)
    warn('nothing moves: no pressure, velocity or explosive starts a flow');
  else if (rate > 0 && rate * steps.endTime < 1)
    warn(
      `sound crosses less than one element in the ${brief(steps.endTime)} s of the run: check DUnit and TMax`,
    );
  warnOfPassedWalls(problem, warn);
}

/** A sliding line with the whole mesh on one side may be meant as a mirror, but it holds only its own nodes. */
function warnOfPassedWalls({ script, mesh, boundaries, system }: Problem, warn: Warn): void {
  const rim = boundaries.rim.map((side) => mesh.nodes[side]);
  for (const [region, { sliding }] of script.regions) {
    const own = rim.filter((node) => mesh.nodeRegion[node] === region);
    if (!sliding || own.length < 2) continue;
    const across = (points: Float64Array, node: number): number =>
      points[2 * node + 1] * sliding.value[0] - points[2 * node] * sliding.value[1];
    const extent = (points: Float64Array, nodes: Int32Array): Pair =>
      nodes.reduce<Pair>(
        ([low, high], node) => [
          Math.min(low, across(points, node)),
          Math.max(high, across(points, node)),
        ],
        [Infinity, -Infinity],
      );
    const [[low, high], [first, last]] = [extent(mesh.points, rim), extent(mesh.points, own)];
    const slack = 1e-3 * (high - low);
    const [{ position }] = system.states;
    const stray = rim.find((node) => {
      const at = across(position, node);
      return (
        (first < low + slack && at < low - slack) || (last > high - slack && at > high + slack)
      );
    });
    if (stray === undefined) continue;
    const where = briefPoint(
      [0, 1].map((axis) => position[2 * stray + axis] * script.unitsPerMetre),
    );
    warn(
      `the mesh has passed the line of region ${region}, at ${where}: beyond its nodes it is no wall or mirror`,
      sliding.place,
    );
  }
}
