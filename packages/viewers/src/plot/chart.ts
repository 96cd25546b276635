import { roundRange } from './bands.ts';
import {
  DENSITY,
  drawDots,
  drawLines,
  inside,
  newDrawing,
  type Drawing,
  type Point2,
} from './drawing.ts';
import { seriesColour } from './colours.ts';
import {
  drawAxes,
  drawGrid,
  logTicks,
  MARGIN,
  toLayout,
  type AxisSpan,
  type Frame,
} from './frame.ts';
import { drawLegend } from './legend.ts';
import { InputError } from '@fieldline/script';
import type { Interval, PlacedView } from './view.ts';

export interface Series {
  readonly label: string;
  /** A point with NaN breaks the line. */
  readonly points: readonly Point2[];
  readonly isDotted?: boolean;
}

export interface Chart {
  readonly title: string;
  readonly horizontalLabel: string;
  readonly verticalLabel: string;
  readonly series: readonly Series[];
  readonly limits?: Interval;
  /** Lines by default. */
  readonly style?: 'dots' | 'both' | 'marked';
  /** Of the horizontal axis: linear by default; a list names the positions 0, 1, 2... */
  readonly scale?: 'log' | readonly string[];
  /** In pixels. */
  readonly size?: readonly [number, number];
}

/** The chart with the choices of a view. */
export function chartIn(
  { title, labels, limits, size, span, symbols, place }: PlacedView,
  chart: Chart,
): Chart {
  const [from, to] = span ?? [-Infinity, Infinity];
  const series = chart.series.map((own) => ({
    ...own,
    points: own.points.filter(([u]) => !(u < from || u > to)),
  }));
  if (series.every(({ points }) => points.every(([u, v]) => Number.isNaN(u + v))))
    throw new InputError('there are no samples to draw in this range', place('span'));
  const [horizontalLabel, verticalLabel] = labels ?? [chart.horizontalLabel, chart.verticalLabel];
  return {
    title: title ?? chart.title,
    horizontalLabel,
    verticalLabel,
    series,
    limits,
    size,
    style: symbols ? 'marked' : undefined,
  };
}

/** The least and greatest horizontal (0) or vertical (1) coordinate. */
export function extentOf(series: readonly Series[], axis: 0 | 1): [number, number] {
  const values = series.flatMap(({ points }) =>
    points.filter(([u, v]) => !Number.isNaN(u + v)).map((point) => point[axis]),
  );
  return [values.reduce((a, b) => Math.min(a, b)), values.reduce((a, b) => Math.max(a, b))];
}

export function drawChart(chart: Chart): Drawing {
  const { size = [1320, 780], style } = chart;
  const series = chart.series.map(({ label, points }) => ({
    label,
    points: chart.scale === 'log' ? points.map(([u, v]): Point2 => [Math.log10(u), v]) : points,
  }));
  const legend = series.flatMap(({ label }, index) =>
    label ? [{ colour: seriesColour(index), label }] : [],
  );
  const [width, height] = size.map((pixels) => pixels / DENSITY);
  const drawing = newDrawing(width, height);
  const frame: Frame = {
    left: MARGIN.left,
    top: MARGIN.top,
    width: Math.max(20, width - MARGIN.left - (legend.length > 0 ? MARGIN.right : 40)),
    height: Math.max(20, height - MARGIN.top - MARGIN.bottom),
    horizontal: horizontalSpan(chart, extentOf(series, 0)),
    vertical: {
      range: chart.limits ?? roundRange(...extentOf(series, 1), 8),
      label: chart.verticalLabel,
    },
  };
  const laidOut = series.map(({ points }) => points.map(([u, v]) => toLayout(frame, u, v)));
  drawGrid(drawing, frame);
  inside(drawing, frame, () => {
    laidOut.forEach((points, index) => {
      if (chart.series[index].isDotted) drawSamples(drawing, points, seriesColour(index), 2.2);
      else if (style !== 'dots') drawLines(drawing, [points], seriesColour(index), 2);
    });
  });
  drawAxes(drawing, frame, chart.title);
  laidOut.forEach((points, index) => {
    if (style && (style !== 'both' || points.length <= 60))
      drawSamples(drawing, points, seriesColour(index));
  });
  drawLegend(drawing, frame, legend);
  return drawing;
}

function horizontalSpan(
  { scale, horizontalLabel: label }: Chart,
  [least, greatest]: Interval,
): AxisSpan {
  if (scale === undefined) return { range: roundRange(least, greatest, 50), label };
  if (scale !== 'log') {
    const every = Math.ceil(scale.length / 8);
    const ticks = scale.flatMap((name, at): [number, string][] =>
      at % every === 0 ? [[at, name]] : [],
    );
    return { range: [-0.5, scale.length - 0.5], label, ticks };
  }
  return { range: [least, greatest], label, ticks: logTicks([least, greatest]) };
}

function drawSamples(
  drawing: Drawing,
  points: readonly Point2[],
  colour: string,
  radius = 4,
): void {
  drawDots(drawing, points, colour, points.length > 200 ? 1.5 : radius);
}
