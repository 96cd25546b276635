import { gap2, type Point2 } from '@fieldline/mesh';
import { Snapper } from './snapper.ts';

/** One of a region's vectors, as its outline runs along it. */
export interface Step {
  readonly index: number;
  readonly isReversed: boolean;
}

export interface Joined {
  /** Where each vector starts and ends, once ends within the tolerance are made one. */
  readonly ends: readonly (readonly Point2[])[];
  /** In order round each loop. */
  readonly loops: readonly (readonly Step[])[];
  /** An end that no other meets, and the nearest other such end. */
  readonly loose?: readonly { readonly index: number; readonly point: Point2 }[];
}

/** Sorts vectors, given by their two ends, into closed loops. */
export function joinEnds(given: readonly (readonly Point2[])[], tolerance: number): Joined {
  const snapper = new Snapper(tolerance);
  const joints = given.map((pair) => pair.map((point) => snapper.snap(point)));
  const { points } = snapper;
  const leaving = points.map((): Step[] => []);
  joints.forEach((pair, index) =>
    pair.forEach((joint, end) => leaving[joint].push({ index, isReversed: end === 1 })),
  );
  const ends = joints.map((pair) => pair.map((joint) => points[joint]));
  const odd = leaving.flatMap((steps, joint) =>
    steps.length & 1 ? [{ index: steps[steps.length - 1].index, point: points[joint] }] : [],
  );
  if (odd.length > 0) {
    const gapTo = ({ point }: (typeof odd)[0]): number => gap2(point, odd[0].point);
    return {
      ends,
      loops: [],
      loose: [odd[0], odd.slice(1).reduce((a, b) => (gapTo(b) < gapTo(a) ? b : a))],
    };
  }
  const isUsed = new Uint8Array(given.length);
  const loops = joints.flatMap((_, index) => {
    const loop: Step[] = [];
    let step: Step | undefined = isUsed[index] ? undefined : { index, isReversed: false };
    while (step) {
      isUsed[step.index] = 1;
      loop.push(step);
      const joint: number = joints[step.index][step.isReversed ? 0 : 1];
      step = leaving[joint].find((next) => !isUsed[next.index]);
    }
    return loop.length > 0 ? [loop] : [];
  });
  return { ends, loops };
}
