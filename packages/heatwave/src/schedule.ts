import type { DynamicControl } from './model.ts';

/** A time that the run must land on. */
export interface Stop {
  readonly time: number;
  readonly dump: boolean;
}

/** The stops in order, ending at the end time. A run that asks for no data file gets one there. */
export function scheduleStops({ endTime, dumpTimes, dumpInterval }: DynamicControl): Stop[] {
  const count = Math.floor((endTime / dumpInterval) * (1 + 1e-9));
  const multiples = Array.from({ length: count }, (_, n) =>
    Number(((n + 1) * dumpInterval).toPrecision(15)),
  );
  const isSame = (a: number, b: number): boolean => Math.abs(a - b) <= 1e-9 * Math.max(a, b);
  const stops = [...dumpTimes.map(({ time }) => time), ...multiples]
    .map((time) => (isSame(time, endTime) ? endTime : time))
    .filter((time) => time <= endTime)
    .sort((a, b) => a - b)
    .filter((time, at, times) => at === 0 || !isSame(time, times[at - 1]))
    .map((time) => ({ time, dump: true }));
  if (stops.at(-1)?.time !== endTime) stops.push({ time: endTime, dump: stops.length === 0 });
  return stops;
}
