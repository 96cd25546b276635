// Lays the sides of the box, and the corners on them, on the ring of nodes round the grid.
import { gap2, type Point2 } from '@fieldline/mesh';
import type { Path } from '../geometry/path.ts';
import { BOX } from '../geometry/trace.ts';
import { PINNED, putOnPath } from '../plane-mesh.ts';
import type { Fitting } from './fitting.ts';
import { cellSizeAt, squaredMove, type Foundation } from './foundation.ts';

/** How many nodes round the ring a corner may look, each way. */
const REACH = 4;

export function isOnRim({ passes }: Path): boolean {
  return passes.some(({ trace }) => trace.owner === BOX);
}

/** Anticlockwise from node 0, and back to it. */
function ringOf({ kMax, lMax }: Foundation): number[] {
  const ring = [0];
  for (const [step, count] of [
    [1, kMax],
    [kMax, lMax],
    [-1, kMax],
    [-kMax, lMax],
  ]) {
    for (let n = 1; n < count; n++) ring.push(ring[ring.length - 1] + step);
  }
  return ring;
}

/** Gives the point of a corner that could not be placed, if there is one. */
export function fitRim(fitting: Fitting): Point2 | undefined {
  const { mesh, foundation } = fitting;
  const {
    corners,
    paths,
    frame: {
      box: { min, max },
    },
  } = mesh.graph;
  const [width, height] = [max[0] - min[0], max[1] - min[1]];
  const roundTo = ([x, y]: Point2): number =>
    y === min[1]
      ? x - min[0]
      : x === max[0]
        ? width + y - min[1]
        : y === max[1]
          ? width + height + max[0] - x
          : 2 * width + height + max[1] - y;
  const ring = ringOf(foundation);
  const distances = ring.map((node, at) =>
    at === ring.length - 1
      ? 2 * (width + height)
      : roundTo([foundation.x[node], foundation.y[node]]),
  );
  const legs = paths.flatMap((path, number) => {
    const pass = path.passes.find(({ trace }) => trace.owner === BOX);
    const isForward = pass && pass.to > pass.from;
    return pass ? [{ number, path, isForward, corner: isForward ? path.from : path.to }] : [];
  });
  const stops = legs
    .map((leg) => ({ ...leg, distance: roundTo(corners[leg.corner].point) }))
    .sort((a, b) => a.distance - b.distance);
  const places = choosePlaces(fitting, ring, distances, stops);
  if (places.length < stops.length) return corners[stops[places.length].corner].point;
  stops.forEach(({ corner }, at) => fitting.pin(corner, ring[places[at]]));
  stops.forEach(({ number, path, isForward, distance }, at) => {
    const end = places[at + 1] ?? ring.length - 1 + places[0];
    const between = Array.from({ length: end - places[at] - 1 }, (_, n) => places[at] + 1 + n);
    const nodeAt = (place: number): number => ring[place % (ring.length - 1)];
    // A corner of the grid with a single triangle cannot lie along a side: that triangle would be flat.
    const used = between.filter((place) => degreeOf(fitting, nodeAt(place)) > 2);
    for (const node of between.filter((place) => !used.includes(place)).map(nodeAt)) {
      fitting.spares.add(node);
      mesh.anchor[node] = PINNED;
    }
    const alongs = spreadOut(
      used.map((place) => (distances[place] ?? Infinity) - distance),
      path.length,
    );
    used.forEach((place, n) =>
      putOnPath(
        mesh,
        mesh.graph,
        nodeAt(place),
        number,
        isForward ? alongs[n] : path.length - alongs[n],
      ),
    );
    const chain = [places[at], ...used, end].map(nodeAt);
    fitting.firstSteps[2 * number + (isForward ? 0 : 1)] = chain[1];
    fitting.firstSteps[2 * number + (isForward ? 1 : 0)] = chain[chain.length - 2];
  });
  return undefined;
}

function degreeOf(fitting: Fitting, node: number): number {
  return fitting.neighbours(node).filter((other) => other >= 0).length;
}

/** The rising places in the ring that cost least in all, by dynamic programming; fewer if there is no room. */
function choosePlaces(
  fitting: Fitting,
  ring: readonly number[],
  distances: readonly number[],
  stops: readonly { corner: number; distance: number }[],
): number[] {
  const {
    foundation,
    mesh: { graph },
  } = fitting;
  type Choice = { place: number; cost: number; before?: Choice };
  let choices: Choice[] = [{ place: -1, cost: 0 }];
  let nearest = 0;
  for (const [index, { corner, distance }] of stops.entries()) {
    const { point, ends } = graph.corners[corner];
    const size = cellSizeAt(foundation, point);
    while (distances[nearest] < distance) nearest++;
    const next: Choice[] = [];
    for (
      let place = Math.max(0, nearest - REACH);
      place < Math.min(nearest + REACH, ring.length - 1);
      place++
    ) {
      const node = ring[place];
      const earlier = choices.filter((choice) => choice.place < place);
      if (earlier.length === 0 || degreeOf(fitting, node) < ends.length) continue;
      const before = earlier.reduce((a, b) => (b.cost < a.cost ? b : a));
      const isHome =
        gap2(point, [foundation.x[node], foundation.y[node]]) === 0 &&
        degreeOf(fitting, node) === 2;
      next.push({
        place,
        before,
        cost:
          before.cost +
          (isHome
            ? -9
            : squaredMove(foundation, node, point, size) + (fitting.noise.get(node) ?? 0)),
      });
    }
    if (next.length === 0) return Array.from({ length: index }, () => 0);
    choices = next;
  }
  const places: number[] = [];
  for (
    let choice = choices.reduce((a, b) => (b.cost < a.cost ? b : a));
    choice.before;
    choice = choice.before
  )
    places.push(choice.place);
  return places.reverse();
}

/** Moves rising values as little as will keep them apart, and inside 0 to `length`. */
function spreadOut(values: readonly number[], length: number): number[] {
  const spread = [...values];
  const least = (at: number): number => {
    const steps = [values[at] - values[at - 1], values[at + 1] - values[at]].filter(
      (step) => step > 0,
    );
    return 0.4 * Math.min(length / (values.length + 1), ...steps);
  };
  for (let at = 0; at < spread.length; at++)
    spread[at] = Math.max(spread[at], (spread[at - 1] ?? 0) + least(at));
  for (let at = spread.length - 1; at >= 0; at--)
    spread[at] = Math.min(spread[at], (spread[at + 1] ?? length) - least(at));
  return spread;
}
