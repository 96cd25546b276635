import type { Point2 } from '@fieldline/mesh';
import { briefPoint, InputError } from '@fieldline/script';
import { describeRegion, type Region } from '../model.ts';
import type { Edge } from './arrangement.ts';
import { BOX } from './trace.ts';

/**
 * Refuses a vector that another of its region passes through. `fans` has the edges that leave each
 * point, anticlockwise. Vectors may touch, and may meet at their ends.
 */
export function refuseSelfCrossings(
  fans: readonly (readonly Edge[])[],
  regions: readonly Region[],
  positionOf: (point: number) => Point2,
): void {
  for (const [point, fan] of fans.entries()) {
    if (fan.length < 4) continue;
    const spokes = fan.flatMap(({ passes }, turn) => passes.map((pass) => ({ ...pass, turn })));
    for (const first of spokes) {
      const { trace } = first;
      const second = spokes.find(
        (other) =>
          other.trace === trace &&
          other.turn > first.turn &&
          Math.abs(other.from - first.from) < 1e-3,
      );
      if (!second || trace.owner === BOX) continue;
      const region = regions[trace.owner];
      const others = spokes.filter(
        (other) => other.trace.owner === trace.owner && other !== first && other !== second,
      );
      if (others.some(({ turn }) => turn === first.turn || turn === second.turn)) continue;
      const between = others.filter(({ turn }) => turn > first.turn && turn < second.turn);
      const crosser = region.filled
        ? between.length & 1
          ? between[0]
          : undefined
        : between.find((one) =>
            others.some((other) => other.trace === one.trace && !between.includes(other)),
          );
      if (!crosser) continue;
      const [earlier, later] = [trace, crosser.trace]
        .map(({ vector }) => vector.place)
        .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
      const whom = earlier.line === later.line ? 'itself' : `the one on line ${earlier.line}`;
      throw new InputError(
        `this vector of ${describeRegion(region)} crosses ${whom} at ${briefPoint(positionOf(point))}`,
        later,
      );
    }
  }
}
