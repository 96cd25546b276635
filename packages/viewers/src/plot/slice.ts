import { InputError } from '@fieldline/script';
import type { Canvas } from '@napi-rs/canvas';
import { bandsFor } from './bands.ts';
import { DENSITY, drawLines, newPicture, type Pen, type Point2 } from './canvas.ts';
import { channels, INK, markColour, regionColour } from './colours.ts';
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
import type { Scene, Section } from './section.ts';
import type { PlacedView, SliceView } from './view.ts';

/** The longest side of the plotting area unless a size is given, and the least, in layout units. */
const LONG_SIDE = 640;
const SHORT_SIDE = 200;
/** With fewer pixels than this to an element, edges would only hide the colours. */
const LEAST_PIXELS = 4;

export interface SlicePicture {
  readonly canvas: Canvas;
  /** The least and the greatest value that the picture shows. */
  readonly range: readonly [number, number];
}

/** A filled slice with region outlines, axes and a colour bar. */
export function drawSlice(scene: Scene, view: PlacedView, slice: SliceView): SlicePicture {
  const { section, quantity } = scene;
  const spans = scene.axes.map(({ name, range }): AxisSpan => {
    const [from, to] = slice.window?.[name] ?? range.map((value) => Number(value.toPrecision(12)));
    return { range: [from, to], label: withUnit(name, scene.unit) };
  });
  const { canvas, pen, frame } = layOut(spans, view.size);
  const raster = rasterise(section, frame);
  const range = rangeShown(section, raster, frame);
  if (range[0] > range[1]) {
    throw new InputError('nothing is solved in this part of the plane', view.place('slice'));
  }
  const isRegions = quantity.name === 'region';
  const marks = isRegions
    ? [...(section.marks ?? [])].filter(([, sides]) =>
        linesOf(frame, sides)
          .flat()
          .some((end) => isShown(frame, end)),
      )
    : [];
  if (isRegions) {
    const filled = [...new Set(raster.values)].filter((region) => region >= 0);
    paint(pen, frame, raster, filled.map(regionColour), (region) => filled.indexOf(region));
    const entries = [...new Set([...filled, ...marks.map(([region]) => region)])]
      .sort((a, b) => a - b)
      .map((region) => ({
        colour: filled.includes(region) ? regionColour(region) : markColour(region),
        label: `${region} ${scene.regionName(region)}`,
      }));
    drawLegend(pen, frame, entries);
  } else {
    const bands = bandsFor(range, view.limits, slice.colours);
    paint(pen, frame, raster, bands.colours, bands.bandOf);
    drawColourBar(pen, frame, bands, withUnit(quantity.label, quantity.unit));
  }
  drawEdges(pen, frame, section, slice.elements ?? isRegions);
  drawAxes(pen, frame, view.title ?? scene.title);
  for (const [region, sides] of marks) drawMarks(pen, frame, sides, markColour(region));
  return { canvas, range };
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
function rasterise({ corners, ends }: Section, frame: Frame): ValueRaster {
  const raster = new ValueRaster(
    Math.ceil(frame.width * DENSITY),
    Math.ceil(frame.height * DENSITY),
  );
  const pixels = { ...frame, left: 0, top: 0, width: raster.width, height: raster.height };
  ends.forEach((end, polygon) => {
    const own: Vertex[] = [];
    for (let at = ends[polygon - 1] ?? 0; at < end; at += 3) {
      const [x, y] = toLayout(pixels, corners[at], corners[at + 1]);
      own.push([x, y, corners[at + 2]]);
    }
    if (own.length === 3) return raster.fillTriangle(own[0], own[1], own[2]);
    const mean = (part: number): number =>
      own[0][part] + own.reduce((sum, c) => sum + c[part] - own[0][part], 0) / own.length;
    const centre: Vertex = [mean(0), mean(1), mean(2)];
    own.forEach((corner, at) => raster.fillTriangle(centre, corner, own[(at + 1) % own.length]));
  });
  return raster;
}

function isShown(frame: Frame, [x, y]: Point2): boolean {
  const [across, down] = [x - frame.left, y - frame.top];
  return Math.min(across, down, frame.width - across, frame.height - down) > -1e-3;
}

/** Over the vertices in the window, where the extremes are, or over the pixels if there are few. */
function rangeShown({ corners }: Section, raster: ValueRaster, frame: Frame): [number, number] {
  const range: [number, number] = [Infinity, -Infinity];
  const include = (value: number): void => {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  };
  raster.values.forEach(include);
  for (let at = 0; at < corners.length; at += 3) {
    if (isShown(frame, toLayout(frame, corners[at], corners[at + 1]))) include(corners[at + 2]);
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

function linesOf(frame: Frame, sides: readonly number[]): Point2[][] {
  return Array.from({ length: sides.length / 4 }, (_, side) =>
    [0, 2].map((end) => toLayout(frame, sides[4 * side + end], sides[4 * side + end + 1])),
  );
}

/** The polygons that reach into the window. */
function* visiblePolygons({ corners, ends }: Section, frame: Frame): Generator<Point2[]> {
  for (const [polygon, end] of ends.entries()) {
    const own: Point2[] = [];
    for (let at = ends[polygon - 1] ?? 0; at < end; at += 3)
      own.push(toLayout(frame, corners[at], corners[at + 1]));
    const [xs, ys] = [own.map(([x]) => x), own.map(([, y]) => y)];
    const [left, right, top, bottom] = [
      Math.min(...xs),
      Math.max(...xs),
      Math.min(...ys),
      Math.max(...ys),
    ];
    if (
      right < frame.left ||
      left > frame.left + frame.width ||
      bottom < frame.top ||
      top > frame.top + frame.height
    )
      continue;
    yield [...own, own[0]];
  }
}

function drawEdges(pen: Pen, frame: Frame, section: Section, withElements: boolean): void {
  const outlines = linesOf(frame, section.outlines);
  inside(pen, frame, () => {
    const polygons = withElements ? [...visiblePolygons(section, frame)] : [];
    if (polygons.length * LEAST_PIXELS < frame.width * frame.height * DENSITY ** 2) {
      drawLines(pen, polygons, 'rgba(90, 95, 105, 0.5)', 0.5);
    }
    // A dark line on a pale one shows against any colour.
    drawLines(pen, outlines, 'rgba(255, 255, 255, 0.7)', 2.2);
    drawLines(pen, outlines, INK, 1);
  });
}

/** These often lie along the border, so they are not clipped to it. */
function drawMarks(pen: Pen, frame: Frame, sides: readonly number[], colour: string): void {
  const lines = linesOf(frame, sides);
  inside(
    pen,
    {
      ...frame,
      left: frame.left - 3,
      top: frame.top - 3,
      width: frame.width + 6,
      height: frame.height + 6,
    },
    () => {
      const isDot = ([from, to]: Point2[]): boolean => from[0] === to[0] && from[1] === to[1];
      drawLines(
        pen,
        lines.filter((line) => !isDot(line)),
        colour,
        2.5,
      );
      drawLines(
        pen,
        lines.filter(isDot).map(([[x, y]]) => [
          [x, y],
          [x + 0.01, y],
        ]),
        colour,
        6,
      );
    },
  );
}
