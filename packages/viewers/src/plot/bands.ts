import { nice, ticks } from 'd3-array';
import { COLOUR_MAPS, type ColourMapName } from './colours.ts';
import type { Interval } from './view.ts';

const BAND_COUNT = 20;

/** The steps of a filled contour plot. Band n lies between `edges[n]` and `edges[n + 1]`. */
export interface Bands {
  readonly edges: readonly number[];
  readonly colours: readonly string[];
  /** Whether the edges are logarithms. */
  readonly isLog?: boolean;
  /** The values at which `bandOf` goes up by one. */
  readonly steps: readonly number[];
  /** Values beyond the ends take the end bands. */
  bandOf(value: number): number;
}

/** A range with round ends that holds `least` to `greatest`, even if they are equal. */
export function roundRange(least: number, greatest: number, steps: number): Interval {
  const size = Math.max(Math.abs(least), Math.abs(greatest));
  if (greatest - least <= 1e-9 * size)
    return roundRange(least - (size || 10) / 10, least + (size || 10) / 10, steps);
  // Round-off just past a round number should not cost a whole extra step.
  const slack = 1e-6 * (greatest - least);
  const [low, high] = nice(least + slack, greatest - slack, steps);
  return [low, high];
}

export function bandsFor(data: Interval, limits: Interval | undefined, map?: ColourMapName): Bands {
  const reach = Math.max(-data[0], data[1]);
  const centred = map === 'diverging' ? ([-reach, reach] as const) : data;
  const [low, high] = limits ?? roundRange(centred[0], centred[1], BAND_COUNT);
  const margin = 1e-6 * (high - low);
  const inner = ticks(low, high, BAND_COUNT).filter(
    (edge) => edge > low + margin && edge < high - margin,
  );
  const edges = [low, ...inner, high];
  const colourAt = COLOUR_MAPS[map ?? 'inferno'];
  // The nudge keeps a constant that equals an edge from flickering between two bands.
  const thresholds = inner.map((edge) => edge - margin);
  return {
    edges,
    colours: edges.slice(1).map((_, band) => colourAt(band / Math.max(1, inner.length))),
    steps: thresholds,
    bandOf(value) {
      let band = 0;
      while (band < thresholds.length && value >= thresholds[band]) band++;
      return band;
    },
  };
}

/** Unless limits are given, a log scale spans at most this ratio. */
const LOG_SPAN = 1e6;

export function logBandsFor(
  [least, greatest]: Interval,
  limits: Interval | undefined,
  map?: ColourMapName,
): Bands {
  const logs = ([low, high]: Interval): Interval => [Math.log10(low), Math.log10(high)];
  const data = logs(limits ?? [Math.max(least, greatest / LOG_SPAN), greatest]);
  const bands = bandsFor(data, limits ? data : roundRange(...data, BAND_COUNT), map);
  return {
    ...bands,
    isLog: true,
    steps: bands.steps.map((step) => 10 ** step),
    bandOf: (value) => bands.bandOf(Math.log10(value)),
  };
}
