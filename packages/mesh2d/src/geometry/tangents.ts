// Curves that touch lie within the tolerance of each other for a short way, and are merged there.
// This parts them again, so that they meet at one point and keep their true shapes.
import { gapToSegment, type Point2 } from '@fieldline/mesh';
import { fansOf, merged, reversed, type Edge } from './arrangement.ts';

/** Where three curves touch at a point, one fork lies behind another. */
const ROUNDS = 3;
/** A merged stretch that bows by more tolerances than this is a shared boundary. */
const MOST_BOW = 4;

/** `pinned` are the points that must stay. Those at which curves touch are added to it. */
export function partTangents(
  given: readonly Edge[],
  points: readonly Point2[],
  pinned: Set<number>,
  tolerance: number,
): readonly Edge[] {
  let edges = given;
  for (let round = 0; round < ROUNDS; round++) {
    const fans = fansOf(edges, points);
    const stemAt = (id: number): Edge | undefined => {
      const passes = fans[id].reduce((sum, edge) => sum + edge.passes.length, 0);
      return pinned.has(id) || fans[id].length < 3
        ? undefined
        : fans[id].find((edge) => 2 * edge.passes.length === passes);
    };
    /** By point of a stretch: the stretch's last edge, which ends where the curves touch. */
    const arrivals = new Map<number, Edge>();
    for (const fork of points.keys()) {
      const stem = stemAt(fork);
      if (!stem) continue;
      const stretch = [stem];
      let last = stem;
      for (; !pinned.has(last.b) && fans[last.b].length === 2; stretch.push(last)) {
        const [one, other] = fans[last.b];
        last = one.b === last.a ? other : one;
      }
      if (stemAt(last.b)?.b === last.a) last = stretch[(stretch.length - 1) >> 1];
      else if (!pinned.has(last.b)) continue;
      const ids = stretch.slice(0, stretch.indexOf(last) + 1).map(({ a }) => a);
      const bowOf = (id: number): number => gapToSegment(points[fork], points[last.b], points[id]);
      if (ids.some((id) => bowOf(id) > MOST_BOW * tolerance)) continue;
      pinned.add(last.b);
      for (const id of ids) arrivals.set(id, last);
    }
    if (arrivals.size === 0) break;
    const rooted = (edge: Edge): Edge => {
      const arrival = arrivals.get(edge.a);
      if (!arrival) return edge;
      const passes = edge.passes.map((pass) => ({
        ...pass,
        from: arrival.passes.find(({ trace }) => trace === pass.trace)?.to ?? pass.from,
      }));
      return { a: arrival.b, b: edge.b, passes };
    };
    edges = merged(
      edges.map((edge) => rooted(reversed(rooted(edge)))).filter(({ a, b }) => a !== b),
    );
  }
  return edges;
}
