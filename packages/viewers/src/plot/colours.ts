import {
  interpolateInferno,
  interpolateRdBu,
  interpolateSinebow,
  interpolateViridis,
  schemeSet3,
  schemeTableau10,
} from 'd3-scale-chromatic';

/** Each takes 0 to 1 to a CSS colour. The first two are even in lightness, also in grey print. */
export const COLOUR_MAPS = {
  inferno: (t: number): string => interpolateInferno(0.04 + 0.96 * t),
  viridis: (t: number): string => interpolateViridis(t),
  diverging: (t: number): string => interpolateRdBu(1 - t),
} as const;

export type ColourMapName = keyof typeof COLOUR_MAPS;

export const INK = '#1f2430';
export const FAINT_INK = '#e1e4ea';

export function seriesColour(index: number): string {
  return schemeTableau10[index % schemeTableau10.length];
}

export type Colouring = (region: number) => string;

/**
 * Colours for regions that are shown together. Each has a colour of its own number in `scheme`. Where two share
 * one the lower keeps it, and the other takes one that is free, or else a new hue mixed with `tint`, a grey level.
 */
function colouring(
  regions: Iterable<number>,
  scheme: readonly string[],
  first: number,
  tint: number,
): Colouring {
  const sorted = [...new Set(regions)].filter((region) => region > 0).sort((a, b) => a - b);
  const free = new Set(scheme);
  const colours = new Map<number, string>();
  for (const region of sorted) {
    const own = scheme[(region - first) % scheme.length];
    if (free.delete(own)) colours.set(region, own);
  }
  const spare = [...free];
  sorted
    .filter((region) => !colours.has(region))
    .forEach((region, at) => colours.set(region, spare[at] ?? newHue(at - spare.length, tint)));
  return (region) => colours.get(region) ?? FAINT_INK;
}

/** Steps of an irrational share of the circle and of the tint keep each far from those before it. */
function newHue(count: number, tint: number): string {
  const share = 0.15 + 0.35 * ((0.5698403 * count) % 1);
  const mixed = channels(interpolateSinebow(0.381966 * count)).map((part) =>
    Math.round(part + share * (tint - part)),
  );
  return `rgb(${mixed.join(', ')})`;
}

export function regionColours(regions: Iterable<number>): Colouring {
  return colouring(regions, schemeSet3, 1, 255);
}

/** Red, green and blue of a colour written `#rrggbb` or `rgb(r, g, b)`. */
export function channels(colour: string): number[] {
  if (!colour.startsWith('#')) return (colour.match(/\d+/g) ?? []).map(Number);
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

const MARK_COLOURS = ['#d7191c', '#1f4fd1', '#1a8a3a', '#8e24aa', '#e66100', '#00838f', '#6d4c41'];

/** For lines and nodes, which must stand out from the pale fills. */
export function markColours(regions: Iterable<number>): Colouring {
  return colouring(regions, MARK_COLOURS, 0, 0);
}
