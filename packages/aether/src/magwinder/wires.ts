// Thin wires, from which every part is built. Lengths are in the script's unit, and angles in degrees.
import { blend, cosSin, distance, type Vector3 } from '@fieldline/mesh';

export interface Wire {
  readonly elements: number;
  /** Of the coil's current. */
  readonly share: number;
  /** The end of element `index`; 0 gives the start of the wire. */
  point(index: number): Vector3;
}

const PER_TURN = 12;

/** How many pieces no longer than `step` make a length. */
export function pieces(length: number, step: number, least = 1): number {
  return Math.max(least, Math.ceil((Math.abs(length) / step) * (1 - 1e-9)));
}

export function polar(radius: number, degrees: number, z = 0): Vector3 {
  const [cos, sin] = cosSin(degrees);
  return [radius * cos, radius * sin, z];
}

/** `at` takes the fraction of the way along. */
export function curve(elements: number, at: (fraction: number) => Vector3, share = 1): Wire {
  return { elements, share, point: (index) => at(index / elements) };
}

export function straight(
  from: Vector3,
  to: Vector3,
  step: number,
  share = 1,
  elements = pieces(distance(from, to), step, 2),
): Wire {
  return curve(elements, (fraction) => blend(from, to, fraction), share);
}

/** For a curve of some length that turns through an angle. */
export function curvedPieces(length: number, degrees: number, step: number): number {
  return pieces(length, step, pieces(degrees, 360 / PER_TURN, 2));
}

export function arcPieces(radius: number, degrees: number, step: number): number {
  return curvedPieces((radius * degrees * Math.PI) / 180, degrees, step);
}

export function polygon(
  corners: readonly Vector3[],
  step: number,
  share = 1,
  perSide?: number,
): Wire[] {
  return corners.map((corner, at) =>
    straight(corner, corners[(at + 1) % corners.length], step, share, perSide),
  );
}

/** The middles of the boxes into which a rectangle is cut, and the share of each. */
export function* rectangleFill(
  [low, high]: readonly [number, number],
  height: number,
  step: number,
  across = pieces(high - low, step),
  up = pieces(height, step),
): Generator<[number, number, number]> {
  for (let a = 0; a < across; a++) {
    for (let b = 0; b < up; b++)
      yield [
        low + ((high - low) * (a + 0.5)) / across,
        height * ((b + 0.5) / up - 0.5),
        1 / (across * up),
      ];
  }
}

/** The points of a hexagonal lattice that lie in a disc, and the share of each. */
export function* discFill(radius: number, step: number): Generator<[number, number, number]> {
  const rowStep = (step * Math.sqrt(3)) / 2;
  const rows = pieces(radius, rowStep) - 1;
  /** Odd rows are set off by half a step, and so have an even number of points. */
  const countIn = (row: number): number => {
    const reach = (Math.sqrt(radius ** 2 - (row * rowStep) ** 2) / step) * (1 - 1e-9);
    return row % 2 === 0 ? 2 * Math.floor(reach) + 1 : 2 * Math.floor(reach + 0.5);
  };
  // So many rows are refused for their elements long before the share matters.
  let total = rows > 1e4 ? Infinity : 0;
  for (let row = -rows; row <= rows && total < Infinity; row++) total += countIn(row);
  for (let row = -rows; row <= rows; row++) {
    for (let at = 0, count = countIn(row); at < count; at++)
      yield [(at - (count - 1) / 2) * step, row * rowStep, 1 / total];
  }
}

/** An arc from the x axis for each radius, height and share of the current. */
export function* arcs(
  section: Iterable<[number, number, number]>,
  degrees: number,
  step: number,
  elements?: number,
): Generator<Wire> {
  for (const [radius, z, share] of section)
    yield curve(
      elements ?? arcPieces(radius, degrees, step),
      (along) => polar(radius, degrees * along, z),
      share,
    );
}
