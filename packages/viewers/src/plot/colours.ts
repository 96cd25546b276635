import {
  interpolateInferno,
  interpolateRdBu,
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

export function regionColour(region: number): string {
  if (region < 1) return FAINT_INK;
  return schemeSet3[(region - 1) % schemeSet3.length];
}

/** Red, green and blue of a colour written `#rrggbb` or `rgb(r, g, b)`. */
export function channels(colour: string): number[] {
  if (!colour.startsWith('#')) return (colour.match(/\d+/g) ?? []).map(Number);
  return [1, 3, 5].map((at) => parseInt(colour.slice(at, at + 2), 16));
}

const MARK_COLOURS = ['#d7191c', '#1f4fd1', '#1a8a3a', '#8e24aa', '#e66100', '#00838f', '#6d4c41'];

/** For a region that is only lines or nodes, which must stand out from the pale fills. */
export function markColour(region: number): string {
  return MARK_COLOURS[region % MARK_COLOURS.length];
}
