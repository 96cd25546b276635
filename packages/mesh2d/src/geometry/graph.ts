// The boundaries of all regions as one plane graph, which either engine then meshes.
import { gap2, type Point2 } from '@fieldline/mesh';
import { brief, briefPoint, InputError, type Place } from '@fieldline/script';
import { describeRegion, type Region, type Vector } from '../model.ts';
import { arrange, fansOf, type Edge } from './arrangement.ts';
import { refuseSelfCrossings } from './crossings.ts';
import type { Frame } from './frame.ts';
import { joinEnds, type Step } from './loops.ts';
import { pathAlong, type Path } from './path.ts';
import { findSides } from './sides.ts';
import { Snapper } from './snapper.ts';
import { partTangents } from './tangents.ts';
import { BOX, isPoint, onSides, traceVector, type Trace } from './trace.ts';

/** A vector that turns by more than about 25° at one point has a corner there. */
const SMOOTH_COSINE = 0.9;

export interface Corner {
  readonly point: Point2;
  /** The paths that meet here, anticlockwise: 2 × path for its start, and 1 more for its end. */
  readonly ends: number[];
  /** The open regions that have a point here. */
  readonly marks: Trace[];
}

export interface Graph {
  readonly frame: Frame;
  readonly regions: readonly Region[];
  readonly corners: readonly Corner[];
  readonly paths: readonly Path[];
  /** By region: its vectors in order round each loop, if it is filled. */
  readonly loops: readonly (readonly (readonly Step[])[])[];
}

export interface Tolerances {
  /** Between the ends of one region's vectors, and from the sides of the box. */
  readonly closing: number;
  /** Between any two boundaries. */
  readonly merging: number;
}

/** With `boxPlace`, the sides of the box are paths too. */
export function buildGraph(
  regions: readonly Region[],
  frame: Frame,
  { closing, merging }: Tolerances,
  boxPlace?: Place,
): Graph {
  const traced = regions.map((region, owner) =>
    traceRegion(region, owner, frame, merging / 4, closing),
  );
  const traces = [
    ...(boxPlace ? boxTraces(frame, boxPlace) : []),
    ...traced.flatMap((one) => one.traces),
  ];
  const snapper = new Snapper(merging);
  const pinned = new Set(
    traces.flatMap((trace) => pinsOf(trace).map((point) => snapper.snap(point))),
  );
  const { points } = snapper;
  const all = arrange(traces, snapper, merging, (point) => onSides(frame.box, point, merging));
  const proper = all.filter(({ a, b }) => a !== b);
  const edges = partTangents(proper, points, pinned, merging).filter((edge) =>
    isBoundary(edge, regions),
  );
  const fans = fansOf(edges, points);
  refuseSelfCrossings(fans, regions, (point) => frame.back(points[point]));
  const marks = all.flatMap(({ a, b, passes }) =>
    a === b
      ? passes
          .filter(({ trace }) => !regions[trace.owner].filled)
          .map(({ trace }) => ({ a, trace }))
      : [],
  );
  const marked = new Set(marks.map(({ a }) => a));
  const isCorner = (id: number): boolean =>
    marked.has(id) || (fans[id].length > 0 && (pinned.has(id) || !runsOn(fans[id], points)));
  const numbers = new Map([...points.keys()].filter(isCorner).map((id, number) => [id, number]));
  const corners = [...numbers.keys()].map((id): Corner => ({
    point: points[id],
    ends: [],
    marks: [],
  }));
  for (const { a, trace } of marks) corners[numbers.get(a) as number].marks.push(trace);
  const paths = walkPaths(fans, points, numbers, corners);
  findSides(paths, regions);
  requireAreas(
    regions,
    paths,
    traced.map((one) => one.traces),
    merging,
  );
  return { frame, regions, corners, paths, loops: traced.map(({ loops }) => loops) };
}

function traceRegion(
  region: Region,
  owner: number,
  frame: Frame,
  sag: number,
  closing: number,
): { traces: Trace[]; loops: Graph['loops'][0] } {
  const traces = region.vectors.map((vector) => traceVector(vector, owner, frame, sag, closing));
  if (!region.filled) return { traces, loops: [] };
  const point = region.vectors.find(isPoint);
  if (point)
    throw new InputError(
      'a filled region cannot have a point',
      point.place,
      'Give the point an open region of its own.',
    );
  const { ends, loops, loose } = joinEnds(
    traces.map(({ points }) => [points[0], points[points.length - 1]]),
    closing,
  );
  if (loose) {
    const [first, second] = loose.map(({ index, point: at }) => ({
      place: region.vectors[index].place,
      at: frame.back(at),
    }));
    throw new InputError(
      `the outline of ${describeRegion(region)} is open: nothing joins this vector at ${briefPoint(first.at)}`,
      first.place,
      `The nearest loose end is ${brief(gap2(first.at, second.at), 3)} away, at ${briefPoint(second.at)} on line ${second.place.line}; Tolerance is ${brief(closing, 3)}.`,
    );
  }
  traces.forEach(({ points }, index) => ([points[0], points[points.length - 1]] = ends[index]));
  return { traces, loops };
}

function boxTraces(frame: Frame, place: Place): Trace[] {
  const { min, max } = frame.box;
  const corners: Point2[] = [min, [max[0], min[1]], max, [min[0], max[1]]];
  const flat: Frame = { ...frame, into: (point) => point };
  return corners.map((start, at) => {
    const vector: Vector = { curve: { kind: 'line', start, end: corners[(at + 1) % 4] }, place };
    return traceVector(vector, BOX, flat, Infinity, 0);
  });
}

/** The points of a trace that must be nodes: its ends, and its quarters if it is a loop. */
function pinsOf({ points, ts }: Trace): Point2[] {
  const [first, last] = [points[0], points[points.length - 1]];
  const quarters =
    gap2(first, last) < gap2(first, points[points.length >> 1]) / 2 ? [0.25, 0.5, 0.75] : [];
  return [
    first,
    last,
    ...quarters.map((quarter) => points[ts.findIndex((t) => t > quarter - 1e-9)]),
  ];
}

/** Where a filled region's outline runs there and back, as along a slit to a hole, it bounds nothing. */
function isBoundary({ passes }: Edge, regions: readonly Region[]): boolean {
  return passes.some(
    ({ trace: { owner } }) =>
      !regions[owner]?.filled || passes.filter((pass) => pass.trace.owner === owner).length & 1,
  );
}

/** Whether the same vectors pass smoothly through a point. */
function runsOn(fan: readonly Edge[], points: readonly Point2[]): boolean {
  if (fan.length !== 2 || fan[0].passes.length !== fan[1].passes.length) return false;
  if (
    !fan.every(({ passes }, at) =>
      passes.every(({ trace }) => fan[1 - at].passes.some((pass) => pass.trace === trace)),
    )
  )
    return false;
  if (fan[0].passes.some(({ trace }) => trace.vector.curve.kind !== 'spline')) return true;
  const [here, before, after] = [fan[0].a, fan[0].b, fan[1].b].map((id) => points[id]);
  const product =
    (here[0] - before[0]) * (after[0] - here[0]) + (here[1] - before[1]) * (after[1] - here[1]);
  return product > SMOOTH_COSINE * gap2(before, here) * gap2(here, after);
}

function walkPaths(
  fans: readonly (readonly Edge[])[],
  points: readonly Point2[],
  numbers: ReadonlyMap<number, number>,
  corners: readonly Corner[],
): Path[] {
  const paths: Path[] = [];
  const arrivals = new Map<string, number>();
  for (const [id, corner] of numbers) {
    for (const first of fans[id]) {
      const arrival = arrivals.get(`${id} ${first.b}`);
      corners[corner].ends.push(arrival ?? 2 * paths.length);
      if (arrival !== undefined) continue;
      const edges = [first];
      let last = first;
      while (!numbers.has(last.b)) {
        const [one, other] = fans[last.b];
        edges.push((last = one.b === last.a ? other : one));
      }
      arrivals.set(`${last.b} ${last.a}`, 2 * paths.length + 1);
      paths.push(pathAlong(edges, points, corner, numbers.get(last.b) as number));
    }
  }
  return paths;
}

function requireAreas(
  regions: readonly Region[],
  paths: readonly Path[],
  traces: readonly (readonly Trace[])[],
  tolerance: number,
): void {
  const present = new Set(paths.flatMap(({ left, right }) => [...left, ...right]));
  for (const [owner, region] of regions.entries()) {
    if (!region.filled || present.has(owner)) continue;
    const [first] = traces[owner][0].points;
    const extents = traces[owner]
      .flatMap(({ at }) => [gap2(at(0), at(0.5))])
      .filter((length) => length > 0);
    throw new InputError(
      `${describeRegion(region)}, near ${briefPoint(first)}, encloses nothing wider than the tolerance of ${brief(tolerance, 3)}`,
      region.place,
      `If it is meant to have an area, it needs cells of ${brief(Math.min(tolerance, ...extents), 2)} or less.`,
    );
  }
  if (present.size === 0)
    throw new InputError(
      'no region is filled, so the mesh would have no elements',
      regions[0].place,
      'Write Region Fill.',
    );
}
