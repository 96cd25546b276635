import { ticks } from 'd3-array';
import {
  drawLines,
  drawText,
  rimOf,
  textWidth,
  type Box,
  type Drawing,
  type Point2,
} from './drawing.ts';
import { FAINT_INK, INK } from './colours.ts';
import type { Interval } from './view.ts';

/** Room round the plotting area, in layout units. The right margin holds the legend. */
export const MARGIN = { left: 88, right: 150, top: 48, bottom: 58 } as const;

export interface AxisSpan {
  readonly range: Interval;
  readonly label: string;
  /** Replaces the round values, for a horizontal axis that is not linear. */
  readonly ticks?: readonly [number, string][];
}

/** The plotting area, and the data ranges that fill it. */
export interface Frame extends Box {
  readonly horizontal: AxisSpan;
  readonly vertical: AxisSpan;
}

export function toLayout(
  { left, top, width, height, horizontal, vertical }: Frame,
  u: number,
  v: number,
): Point2 {
  return [left + width * share(horizontal.range, u), top + height * (1 - share(vertical.range, v))];
}

export function share([low, high]: Interval, value: number): number {
  return (value - low) / (high - low);
}

export function withUnit(label: string, unit: string): string {
  return unit ? `${label} (${unit})` : label;
}

/** Round values in a range, as many as suit `length`, each with its label. */
export function labelledTicks(
  range: Interval,
  length: number,
  spacing: number,
): [number, string][] {
  const values = ticks(range[0], range[1], Math.max(2, Math.round(length / spacing)));
  const size = Math.max(...range.map(Math.abs));
  return values.map((value) => [value, tickLabel(value, size)]);
}

/** The same for a range of logarithms. */
export function logTicks([least, greatest]: Interval): [number, string][] {
  const decades = Array.from(
    { length: Math.ceil(greatest) - Math.floor(least) + 1 },
    (_, n) => Math.floor(least) + n,
  );
  const every = Math.ceil(decades.length / 8);
  const steps = greatest - least <= 2.5 ? [1, 2, 5] : [1];
  const values =
    greatest - least < 0.7
      ? ticks(10 ** least, 10 ** greatest, 5)
      : decades
          .filter((decade) => decade % every === 0)
          .flatMap((decade) => steps.map((step) => step * 10 ** decade));
  return values
    .map((value): [number, string] => [Math.log10(value), tickLabel(value)])
    .filter(([at]) => at > least - 1e-9 && at < greatest + 1e-9);
}

/** `size` is that of the largest value on the axis. */
export function tickLabel(value: number, size = Math.abs(value)): string {
  const exact = Number(value.toPrecision(12));
  const plain = exact === 0 || (size >= 1e-3 && size < 1e6);
  return (plain ? String(exact) : exact.toExponential().replace('e+', 'e')).replaceAll('-', '−');
}

export function drawGrid(drawing: Drawing, frame: Frame): void {
  const { left, top, width, height } = frame;
  const lines = [
    ...acrossTicks(frame).map(([x]): Point2[] => [
      [x, top],
      [x, top + height],
    ]),
    ...upTicks(frame).map(([y]): Point2[] => [
      [left, y],
      [left + width, y],
    ]),
  ];
  drawLines(drawing, lines, FAINT_INK, 1);
}

/** The border, ticks, axis labels and title. */
export function drawAxes(drawing: Drawing, frame: Frame, title: string): void {
  const { left, top, width, height } = frame;
  const bottom = top + height;
  const marks = [rimOf(frame)];
  const across = acrossTicks(frame);
  for (const [x, text] of across) {
    marks.push([
      [x, bottom],
      [x, bottom + 5],
    ]);
    drawText(drawing, text, x, bottom + 17, { maxWidth: Math.max(30, width / across.length - 4) });
  }
  const up = upTicks(frame);
  const labelsWidth = Math.min(54, Math.max(0, ...up.map(([, text]) => textWidth(text))));
  for (const [y, text] of up) {
    marks.push([
      [left - 5, y],
      [left, y],
    ]);
    drawText(drawing, text, left - 9, y, { align: 'right', maxWidth: 54 });
  }
  drawLines(drawing, marks, INK, 1);
  drawText(drawing, frame.horizontal.label, left + width / 2, bottom + 41, { size: 14 });
  drawText(drawing, frame.vertical.label, left - labelsWidth - 24, top + height / 2, {
    size: 14,
    upward: true,
  });
  drawText(drawing, title, left + width / 2, top - 24, {
    size: 16,
    maxWidth: width + 2 * MARGIN.left - 20,
  });
}

function acrossTicks(frame: Frame): [number, string][] {
  const all = frame.horizontal.ticks ?? labelledTicks(frame.horizontal.range, frame.width, 90);
  return all.map(([value, text]) => [toLayout(frame, value, 0)[0], text]);
}

function upTicks(frame: Frame): [number, string][] {
  const all = labelledTicks(frame.vertical.range, frame.height, 70);
  return all.map(([value, text]) => [toLayout(frame, 0, value)[1], text]);
}
