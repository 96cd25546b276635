// The contour lines of the quantity that a slice shows.
import { ticks } from 'd3-array';
import type { DrawnContour } from './contour-numbers.ts';
import { contoursOf } from './contours.ts';
import { drawLines, type Drawing, type Lines } from './drawing.ts';
import type { Palette } from './palette.ts';
import { DEFAULT_LEVELS, type Section } from './section.ts';
import type { Interval, PlacedView, SliceView } from './view.ts';

export function contourLines(
  { sheet }: Section,
  view: PlacedView,
  slice: SliceView,
  range: Interval,
  linesOf: (segments: readonly number[]) => Lines,
): DrawnContour[] {
  const levels = levelsOf(view, slice, range);
  const contours = contoursOf(sheet, levels, range);
  return contours.map(({ level, segments }) => ({ level, lines: linesOf(segments) }));
}

/** With `contours`, the levels are those of the other quantity. */
function levelsOf(
  view: PlacedView,
  { levels, contours, style }: SliceView,
  range: Interval,
): readonly number[] {
  const own = (contours === undefined ? levels : undefined) ?? DEFAULT_LEVELS;
  if (typeof own !== 'number') return own;
  const [low, high] = view.limits ?? range;
  if (style === 'numbered' && view.scale !== 'log')
    return ticks(low, high, own).filter((level) => low < level && level < high);
  const least = view.limits ? low : Math.max(low, 1e-6 * high);
  return Array.from({ length: own }, (_, at) => (at + 0.5) / own).map((share) =>
    view.scale === 'log' ? least * (high / least) ** share : low + (high - low) * share,
  );
}

export function drawContours(
  drawing: Drawing,
  contours: readonly DrawnContour[],
  palette: Palette,
): void {
  for (const { level, lines } of contours) {
    drawLines(drawing, lines, 'rgba(31, 36, 48, 0.35)', 2.2);
    drawLines(drawing, lines, palette.colours[palette.indexOf(level)], 1.5);
  }
}
