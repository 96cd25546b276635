import { AXIS_NAMES, type Axis, type GridResult } from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import type { Canvas } from '@napi-rs/canvas';
import { findQuantity, meshBounds, meshUnit } from '../results.ts';
import { bandsFor } from './bands.ts';
import { DENSITY, drawLines, newPicture, type Pen, type Point2 } from './canvas.ts';
import { channels, INK, regionColour } from './colours.ts';
import {
  drawAxes,
  inside,
  MARGIN,
  toLayout,
  withUnit,
  type AxisSpan,
  type Frame,
} from './frame.ts';
import { drawColourBar, drawLegend } from './legend.ts';
import { ValueRaster, type Vertex } from './raster.ts';
import { cutSection, planeAxes, type Section, type Side } from './section.ts';
import type { PlacedView, SliceView } from './view.ts';

/** The longest side of the plotting area unless a size is given, and the least, in layout units. */
const LONG_SIDE = 640;
const SHORT_SIDE = 200;

export interface SlicePicture {
  readonly canvas: Canvas;
  /** The least and the greatest value that the picture shows. */
  readonly range: readonly [number, number];
}

/** A filled slice with region outlines, axes and a colour bar. */
export function drawSlice(result: GridResult, view: PlacedView, slice: SliceView): SlicePicture {
  const quantity = findQuantity(result, view.quantity, view.place('quantity'));
  const normal = AXIS_NAMES.indexOf(slice.normal ?? 'z') as Axis;
  const level = levelOf(result, normal, slice.at, view);
  const { canvas, pen, frame } = layOut(spansOf(result, normal, slice), view.size);
  const section = cutSection(result, quantity, normal, level);
  const raster = rasterise(section, frame);
  const range = rangeShown(section, raster, frame);
  if (range[0] > range[1]) {
    throw new InputError('nothing is solved in this part of the plane', view.place('slice'));
  }
  if (quantity.name === 'region') {
    const shown = [...new Set(raster.values)].filter((region) => region > 0).sort((a, b) => a - b);
    paint(pen, frame, raster, shown.map(regionColour), (region) => shown.indexOf(region));
    const label = (region: number): string =>
      `${region} ${result.grid.regionNames[region - 1] ?? ''}`;
    drawLegend(
      pen,
      frame,
      shown.map((r) => ({ colour: regionColour(r), label: label(r) })),
    );
  } else {
    const bands = bandsFor(range, view.limits, slice.colours);
    paint(pen, frame, raster, bands.colours, bands.bandOf);
    drawColourBar(pen, frame, bands, withUnit(quantity.label, quantity.unit));
  }
  drawEdges(pen, frame, section, slice.elements ?? quantity.name === 'region');
  const where = `${AXIS_NAMES[normal]} = ${brief(level)} ${meshUnit(result)}`.trimEnd();
  const when = result.time === undefined ? '' : `, t = ${brief(result.time)} s`;
  drawAxes(pen, frame, view.title ?? `${quantity.label} at ${where}${when}`);
  return { canvas, range };
}

function levelOf(
  result: GridResult,
  normal: Axis,
  at: number | undefined,
  view: PlacedView,
): number {
  const { min, max } = meshBounds(result);
  const [low, high] = [min[normal], max[normal]];
  const slack = 1e-6 * (high - low);
  if (at === undefined) return (low + high) / 2;
  if (at >= low - slack && at <= high + slack) return Math.min(high, Math.max(low, at));
  const extent = `${AXIS_NAMES[normal]} runs from ${brief(low)} to ${brief(high)}`;
  throw new InputError(`the plane is outside the mesh, where ${extent}`, view.place('slice', 'at'));
}

function spansOf(result: GridResult, normal: Axis, { window }: SliceView): AxisSpan[] {
  const { min, max } = meshBounds(result);
  const tidy = (value: number): number => Number(value.toPrecision(12));
  return planeAxes(normal).map((axis) => ({
    range: window?.[AXIS_NAMES[axis]] ?? [tidy(min[axis]), tidy(max[axis])],
    label: withUnit(AXIS_NAMES[axis], meshUnit(result)),
  }));
}

/** Both axes have one scale, unless that would leave too thin a strip to read. */
function layOut(
  [horizontal, vertical]: readonly AxisSpan[],
  size: PlacedView['size'],
): { canvas: Canvas; pen: Pen; frame: Frame } {
  const margins = [MARGIN.left + MARGIN.right, MARGIN.top + MARGIN.bottom];
  const room = [0, 1].map((a) => (size ? Math.max(20, size[a] / DENSITY - margins[a]) : LONG_SIDE));
  const extents = [horizontal, vertical].map(({ range }) => range[1] - range[0]);
  const scale = Math.min(room[0] / extents[0], room[1] / extents[1]);
  const [width, height] = [0, 1].map((a) =>
    Math.round(Math.max(scale * extents[a], Math.min(SHORT_SIDE, room[a]))),
  );
  const whole = [width, height].map((side, a) => (size ? size[a] / DENSITY : side + margins[a]));
  const left = MARGIN.left + Math.max(0, Math.round((whole[0] - margins[0] - width) / 2));
  const top = MARGIN.top + Math.max(0, Math.round((whole[1] - margins[1] - height) / 2));
  return {
    ...newPicture(whole[0], whole[1]),
    frame: { left, top, width, height, horizontal, vertical },
  };
}

/** Each polygon is a fan of triangles about its centre. */
function rasterise({ polygons }: Section, frame: Frame): ValueRaster {
  const raster = new ValueRaster(
    Math.ceil(frame.width * DENSITY),
    Math.ceil(frame.height * DENSITY),
  );
  const pixels = { ...frame, left: 0, top: 0, width: raster.width, height: raster.height };
  for (const polygon of polygons) {
    const corners = polygon
      .flat()
      .map(([u, v, value]): Vertex => [...toLayout(pixels, u, v), value]);
    const mean = (part: number): number =>
      corners[0][part] +
      corners.reduce((sum, c) => sum + c[part] - corners[0][part], 0) / corners.length;
    const centre: Vertex = [mean(0), mean(1), mean(2)];
    for (let at = 0; at < corners.length; at += 2)
      raster.fillTriangle(centre, corners[at], corners[at + 1]);
  }
  return raster;
}

/** Over the vertices in the window, where the extremes are, or over the pixels if there are few. */
function rangeShown({ polygons }: Section, raster: ValueRaster, frame: Frame): [number, number] {
  const range: [number, number] = [Infinity, -Infinity];
  const include = (value: number): void => {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  };
  raster.values.forEach(include);
  for (const [u, v, value] of polygons.flat(2)) {
    const [x, y] = toLayout(frame, u, v);
    const [across, down] = [x - frame.left, y - frame.top];
    if (Math.min(across, down, frame.width - across, frame.height - down) > -1e-3) include(value);
  }
  return range;
}

function paint(
  pen: Pen,
  frame: Frame,
  { width, height, values }: ValueRaster,
  colours: readonly string[],
  indexOf: (value: number) => number,
): void {
  const palette = colours.map((colour) => [...channels(colour), 255]);
  const image = pen.createImageData(width, height);
  image.data.fill(255);
  values.forEach((value, pixel) => {
    if (!Number.isNaN(value)) image.data.set(palette[indexOf(value)], 4 * pixel);
  });
  pen.putImageData(image, Math.round(frame.left * DENSITY), Math.round(frame.top * DENSITY));
}

function drawEdges(pen: Pen, frame: Frame, section: Section, withElements: boolean): void {
  const lines = (sides: readonly Side[]): Point2[][] =>
    sides.map((side) => side.map(([u, v]) => toLayout(frame, u, v)));
  inside(pen, frame, () => {
    if (withElements)
      drawLines(pen, lines(section.polygons.flat()), 'rgba(110, 115, 125, 0.7)', 0.5);
    // A dark line on a pale one shows against any colour.
    drawLines(pen, lines(section.outlines), 'rgba(255, 255, 255, 0.7)', 2.2);
    drawLines(pen, lines(section.outlines), INK, 1);
  });
}
