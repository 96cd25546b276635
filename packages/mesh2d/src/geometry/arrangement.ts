// Cuts the traces of all regions where they meet, and makes one of those that run together.
import { blend2, BoxTree, footShare, gap2, gapToSegment, type Point2 } from '@fieldline/mesh';
import type { Snapper } from './snapper.ts';
import type { Trace } from './trace.ts';

const MAX_ROUNDS = 12;

/** A trace along an edge, with its parameter at the two ends. */
export interface Pass {
  readonly trace: Trace;
  readonly from: number;
  readonly to: number;
}

/** A straight piece between two of the snapper's points; for a point, they are the same. */
export interface Edge {
  readonly a: number;
  readonly b: number;
  readonly passes: Pass[];
}

export function reversed({ a, b, passes }: Edge): Edge {
  return {
    a: b,
    b: a,
    passes: passes.map(({ trace, from, to }) => ({ trace, from: to, to: from })),
  };
}

/** By point, the edges that leave it, anticlockwise. */
export function fansOf(edges: readonly Edge[], points: readonly Point2[]): Edge[][] {
  const fans = points.map((): Edge[] => []);
  for (const edge of edges) {
    fans[edge.a].push(edge);
    fans[edge.b].push(reversed(edge));
  }
  const bearing = ({ a, b }: Edge): number =>
    Math.atan2(points[b][1] - points[a][1], points[b][0] - points[a][0]);
  return fans.map((fan) => (fan.length > 2 ? fan.sort((p, q) => bearing(p) - bearing(q)) : fan));
}

export function segmentTree(segments: readonly (readonly Point2[])[]): BoxTree {
  const boxes = new Float64Array(6 * segments.length);
  segments.forEach(([a, b], at) => boxes.set(boxRound(a, b, 0), 6 * at));
  return new BoxTree(boxes);
}

function boxRound(a: Point2, b: Point2, margin: number): number[] {
  return [
    Math.min(a[0], b[0]) - margin,
    Math.min(a[1], b[1]) - margin,
    0,
    Math.max(a[0], b[0]) + margin,
    Math.max(a[1], b[1]) + margin,
    0,
  ];
}

/** `settle` may move a new point a little, as onto a side of the box. */
export function arrange(
  traces: readonly Trace[],
  snapper: Snapper,
  tolerance: number,
  settle: (point: Point2) => Point2,
): Edge[] {
  let edges = merged(
    traces.flatMap((trace) => {
      const ids = trace.points.map((point) => snapper.snap(point));
      const pieces = ids.slice(1).map((b, at): Edge => ({
        a: ids[at],
        b,
        passes: [{ trace, from: trace.ts[at], to: trace.ts[at + 1] }],
      }));
      const proper = pieces.filter(({ a, b }) => a !== b);
      return proper.length > 0 ? proper : pieces.slice(0, 1);
    }),
  );
  const { points } = snapper;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const tree = segmentTree(edges.map(({ a, b }) => [points[a], points[b]]));
    let isCut = false;
    const pieces = edges.flatMap((edge) => {
      const [a, b] = [points[edge.a], points[edge.b]];
      const stops = new Set<number>();
      tree.overlapping(boxRound(a, b, tolerance), (item) => {
        const other = edges[item];
        const [c, d] = [points[other.a], points[other.b]];
        const touching = [other.a, other.b].filter(
          (end) => gapToSegment(a, b, points[end]) <= tolerance,
        );
        for (const end of touching) stops.add(end);
        if (
          touching.length > 0 ||
          gapToSegment(c, d, a) <= tolerance ||
          gapToSegment(c, d, b) <= tolerance
        )
          return;
        const crossing = crossingOf(a, b, c, d);
        if (crossing) stops.add(snapper.snap(settle(crossing)));
      });
      stops.delete(edge.a);
      stops.delete(edge.b);
      const cuts = [...stops]
        .map((id) => ({ id, share: footShare(a, b, points[id]) }))
        .filter(({ share }) => share > 0 && share < 1);
      isCut ||= cuts.length > 0;
      return cuts.length > 0 && gap2(a, b) > 0 ? cut(edge, cuts) : [edge];
    });
    if (!isCut) break;
    edges = merged(pieces);
  }
  return edges;
}

function crossingOf(a: Point2, b: Point2, c: Point2, d: Point2): Point2 | undefined {
  const side = (p: Point2, q: Point2, r: Point2): number =>
    (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0]);
  const [first, second] = [side(c, d, a), side(c, d, b)];
  if (!(first * second < 0 && side(a, b, c) * side(a, b, d) < 0)) return undefined;
  const [x, y] = blend2(a, b, first / (first - second));
  // A line along an axis keeps its coordinate exactly.
  return [c[0] === d[0] ? c[0] : x, c[1] === d[1] ? c[1] : y];
}

function cut({ a, b, passes }: Edge, cuts: { id: number; share: number }[]): Edge[] {
  const stops = [
    { id: a, share: 0 },
    ...cuts.sort((p, q) => p.share - q.share),
    { id: b, share: 1 },
  ];
  return stops.slice(1).map((end, at) => ({
    a: stops[at].id,
    b: end.id,
    passes: passes.map(({ trace, from, to }) => {
      const [first, last] = [stops[at], end].map(({ share }) =>
        share === 1 ? to : from + share * (to - from),
      );
      return { trace, from: first, to: last };
    }),
  }));
}

/** Makes one of the edges that have the same ends. */
export function merged(edges: readonly Edge[]): Edge[] {
  const byEnds = new Map<number, Edge>();
  for (const given of edges) {
    const edge = given.a <= given.b ? given : reversed(given);
    const key = edge.a * 2 ** 26 + edge.b;
    if (!byEnds.get(key)?.passes.push(...edge.passes))
      byEnds.set(key, { ...edge, passes: [...edge.passes] });
  }
  return [...byEnds.values()];
}
