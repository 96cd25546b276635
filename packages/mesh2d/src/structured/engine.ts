import { clamp, gridTriangles, type Point2 } from '@fieldline/mesh';
import type { Progress } from '@fieldline/toolkit';
import type { Graph } from '../geometry/graph.ts';
import type { Settings } from '../model.ts';
import { cellCentre, planeMesh, type PlaneMesh } from '../plane-mesh.ts';
import { improvePoorCells, smooth } from '../smoothing.ts';
import { fitCorners } from './corners.ts';
import { Fitting } from './fitting.ts';
import { layFoundation, type Foundation } from './foundation.ts';
import { fitRim, isOnRim } from './rim.ts';
import { bandOf, routePath, type Band } from './route.ts';
import { tooFine } from './too-fine.ts';
import { dragNeighbours, untangle } from './untangle.ts';

/** A larger mesh gets fewer attempts. */
const [FEWEST_ATTEMPTS, MOST_ATTEMPTS, NODE_ATTEMPTS] = [40, 150, 2e7];
/** So many failures at once will not be mended by chance. */
const HOPELESS = 200;

export interface StructuredMesh {
  readonly mesh: PlaneMesh;
  readonly kMax: number;
  readonly lMax: number;
  /** By cell, its number in the grid. */
  readonly numbers: Int32Array;
}

export async function structuredMesh(
  graph: Graph,
  settings: Settings,
  progress: Progress,
): Promise<StructuredMesh> {
  const foundation = layFoundation(graph.frame, settings);
  const { kMax, lMax } = foundation;
  const { numbers, nodes } = gridTriangles(foundation);
  const count = kMax * lMax;
  const state = {
    x: new Float64Array(count),
    y: new Float64Array(count),
    anchor: new Int32Array(count),
    along: new Float64Array(count),
  };
  const mesh = planeMesh(graph, state, new Int32Array(graph.corners.length), nodes, 3);
  await fitGraph(new Fitting(mesh, foundation), settings, progress);
  await progress('smoothing');
  const slides = (path: number): boolean => !(settings.fixBound && isOnRim(graph.paths[path]));
  const usual = leastQualityOf(foundation);
  smooth(mesh, { cycles: settings.smooth, goodEnough: 0.45 * usual, slides });
  if (settings.smooth > 0 && settings.autoCorrect) improvePoorCells(mesh, 0.45 * usual, slides);
  return { mesh, kMax, lMax, numbers };
}

/** That of a right triangle in the most drawn-out cell. */
function leastQualityOf({ axes }: Foundation): number {
  const [widths, heights] = axes.map((axis) =>
    axis
      .subarray(1)
      .map((upper, at) => upper - axis[at])
      .sort(),
  );
  const aspect = Math.min(
    widths[0] / heights[heights.length - 1],
    heights[0] / widths[widths.length - 1],
  );
  return Math.sin(Math.atan(aspect));
}

/** Tries again, differently wherever it failed, until every path has its edges and no triangle is inverted. */
async function fitGraph(
  fitting: Fitting,
  { relax, autoCorrect }: Settings,
  progress: Progress,
): Promise<void> {
  const { mesh, foundation, urgency } = fitting;
  const { paths } = mesh.graph;
  const bands = new Map<number, Band>();
  for (const [number, path] of paths.entries())
    if (!isOnRim(path)) bands.set(number, bandOf(foundation, path));
  const attempt = (): Point2[] => {
    fitting.restart();
    const unplaced = fitRim(fitting);
    const homeless = unplaced ? [unplaced] : fitCorners(fitting);
    if (homeless.length > 0) return homeless;
    const order = [...bands].sort(
      ([a], [b]) => urgency[b] - urgency[a] || paths[a].length - paths[b].length,
    );
    const blocked = order.flatMap(([number, band]) => {
      const point = routePath(fitting, number, band);
      if (point) urgency[number]++;
      return point ? [point] : [];
    });
    if (blocked.length > 0) return blocked;
    dragNeighbours(fitting, relax);
    return autoCorrect ? untangle(fitting, () => true).map((cell) => cellCentre(mesh, cell)) : [];
  };
  for (let round = 0; ; round++) {
    await progress('fitting boundaries');
    const failures = attempt();
    if (failures.length === 0) return;
    if (
      round >= clamp(NODE_ATTEMPTS / mesh.x.length, FEWEST_ATTEMPTS, MOST_ATTEMPTS) ||
      failures.length > HOPELESS
    )
      throw tooFine(mesh.graph, foundation, failures[0]);
    for (const point of failures) fitting.shake(point, 1 + (round % 16) / 2);
  }
}
