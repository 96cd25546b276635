// The colours of a picture, and the key that explains them.
import type { Quantity } from '@fieldline/fem';
import { InputError } from '@fieldline/script';
import { bandsFor, logBandsFor } from './bands.ts';
import type { Drawing } from './drawing.ts';
import { FAINT_INK, markColours, regionColours, type ColourMapName } from './colours.ts';
import { withUnit, type Frame } from './frame.ts';
import { drawColourBar, drawLegend } from './legend.ts';
import type { Interval, PlacedView } from './view.ts';

export interface Palette {
  readonly colours: readonly string[];
  indexOf(value: number): number;
  /** The values at which the index goes up by one. Regions have none. */
  readonly steps?: readonly number[];
  drawKey(drawing: Drawing, frame: Frame): void;
}

export function valuePalette(
  { label, unit, display }: Quantity,
  range: Interval,
  view: PlacedView,
  map: ColourMapName | undefined,
): Palette {
  if (view.scale === 'log' && !view.limits && !(range[1] > 0))
    throw new InputError(
      'a log scale needs positive values, and there are none',
      view.place('scale'),
    );
  const bands = (view.scale === 'log' ? logBandsFor : bandsFor)(range, view.limits, map);
  return {
    colours: bands.colours,
    indexOf: bands.bandOf,
    steps: bands.steps,
    drawKey: (drawing, frame) =>
      drawColourBar(drawing, frame, bands, withUnit(label, display?.unit ?? unit)),
  };
}

/** `marked` regions are only lines or nodes. */
export function regionPalette(
  filled: readonly number[],
  marked: readonly number[],
  names: ReadonlyMap<number, string>,
): Palette {
  const [regionColour, markColour] = [regionColours(filled), markColours(marked)];
  const entries = [...new Set([...filled, ...marked])]
    .sort((a, b) => a - b)
    .map((region) => ({
      colour: filled.includes(region) ? regionColour(region) : markColour(region),
      label: `${region} ${names.get(region) ?? ''}`,
    }));
  const indices = new Map(filled.map((region, at) => [region, at]));
  return {
    // The last is for a region that is too thin to have a pixel, and so is not in the key.
    colours: [...filled.map(regionColour), FAINT_INK],
    indexOf: (region) => indices.get(region) ?? filled.length,
    drawKey: (drawing, frame) => drawLegend(drawing, frame, entries),
  };
}
