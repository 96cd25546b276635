import { blend2, clamp, countBelow, gap2, type Point2 } from '@fieldline/mesh';
import type { Edge, Pass } from './arrangement.ts';
import type { Trace } from './trace.ts';

/** A smooth stretch of boundary between two corners, with nothing that meets it on the way. */
export interface Path {
  readonly from: number;
  readonly to: number;
  /** A fine chain along it, and the distance to each point. */
  readonly points: readonly Point2[];
  readonly distances: readonly number[];
  readonly length: number;
  /** Every vector that runs along it, with its parameter at the two corners. */
  readonly passes: readonly Pass[];
  /** The vector that gives its exact shape, and the parameter at each of `points`. */
  readonly trace: Trace;
  readonly ts: readonly number[];
  /** The filled regions on either side, rising. */
  left: readonly number[];
  right: readonly number[];
}

/** `edges` follow on from one another, and have the same traces. */
export function pathAlong(
  edges: readonly Edge[],
  positions: readonly Point2[],
  from: number,
  to: number,
): Path {
  const [first, last] = [edges[0], edges[edges.length - 1]];
  const passOf = (edge: Edge, trace: Trace): Pass =>
    edge.passes.find((pass) => pass.trace === trace) as Pass;
  const passes = first.passes.map((pass) => ({
    ...pass,
    to: edges.length > 1 ? passOf(last, pass.trace).to : pass.to,
  }));
  const { trace } = passes.find((pass) => pass.trace.points.length === 2) ?? passes[0];
  const points = [first.a, ...edges.map(({ b }) => b)].map((id) => positions[id]);
  const distances = [0];
  for (let at = 1; at < points.length; at++)
    distances.push(distances[at - 1] + gap2(points[at - 1], points[at]));
  const ts = [passOf(first, trace).from, ...edges.map((edge) => passOf(edge, trace).to)];
  return {
    from,
    to,
    points,
    distances,
    length: distances[edges.length],
    passes,
    trace,
    ts,
    left: [],
    right: [],
  };
}

export function isStraight({ trace }: Path): boolean {
  return trace.points.length === 2 && trace.vector.curve.kind === 'line';
}

/** The piece of the chain that holds a distance, and the share of the way along that piece. */
function pieceAt({ distances }: Path, distance: number): [number, number] {
  const at = clamp(countBelow(distances, distance) - 1, 0, distances.length - 2);
  return [at, (distance - distances[at]) / (distances[at + 1] - distances[at])];
}

export function parameterAt(path: Path, distance: number): number {
  const [at, share] = pieceAt(path, distance);
  return path.ts[at] + share * (path.ts[at + 1] - path.ts[at]);
}

/** On the true curve, except where it has to reach a corner that was moved to meet others. */
export function pointOnPath(path: Path, distance: number): Point2 {
  const { points, ts, trace, length } = path;
  const last = points.length - 1;
  if (distance <= 0 || distance >= length) return points[distance <= 0 ? 0 : last];
  if (isStraight(path)) return blend2(points[0], points[last], distance / length);
  const [at, share] = pieceAt(path, distance);
  let [x, y] = trace.at(ts[at] + share * (ts[at + 1] - ts[at]));
  for (const [end, weight] of [
    [0, at === 0 ? 1 - share : 0],
    [last, at === last - 1 ? share : 0],
  ]) {
    if (weight === 0) continue;
    const exact = trace.at(ts[end]);
    x += weight * (points[end][0] - exact[0]);
    y += weight * (points[end][1] - exact[1]);
  }
  return [x, y];
}

/** The unit vector along the chain. */
export function headingAt(path: Path, distance: number): Point2 {
  const [at] = pieceAt(path, distance);
  const [a, b] = [path.points[at], path.points[at + 1]];
  const length = path.distances[at + 1] - path.distances[at];
  return [(b[0] - a[0]) / length, (b[1] - a[1]) / length];
}
