import { MAX_REGION } from '@fieldline/mesh';
import {
  InputError,
  integer,
  readArguments,
  real,
  type Place,
  type Range,
  type ScriptReader,
} from '@fieldline/script';
import type { Interval } from './part-type.ts';

/** Reads `low high region` lines up to End. Only on a circle may `low` be the greater. */
export function readIntervals(
  reader: ScriptReader,
  opening: Place,
  range: Range,
  isCircular = false,
): Interval[] {
  const args = [
    real('low', range),
    real('high', range),
    integer('region', { min: 1, max: MAX_REGION }),
  ] as const;
  const intervals = Array.from(reader.block('interval', opening), (line) => {
    const [low, high, region] = readArguments(line, '', args);
    const { place } = line[0];
    if (low > high && !isCircular)
      throw new InputError('an interval must end above its start', place);
    return { low, high, region, place };
  });
  if (intervals.length > 0) return intervals;
  throw new InputError('this block has no intervals', opening, 'An interval is: low high region');
}

/** The index of the first interval that holds `value`, or −1. */
export function intervalOf(intervals: readonly Interval[], value: number): number {
  for (let index = 0; index < intervals.length; index++) {
    const { low, high } = intervals[index];
    if (low <= high ? value >= low && value <= high : value >= low || value <= high) return index;
  }
  return -1;
}
