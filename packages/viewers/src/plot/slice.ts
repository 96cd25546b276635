import { InputError } from '@fieldline/script';
import { areasOf } from './areas.ts';
import {
  DENSITY,
  drawDots,
  drawLines,
  inside,
  newDrawing,
  type Drawing,
  type Point2,
} from './drawing.ts';
import { INK, markColours } from './colours.ts';
import { contourLines, drawContours } from './contour-lines.ts';
import { drawContourNumbers } from './contour-numbers.ts';
import {
  drawAxes,
  drawGrid,
  MARGIN,
  toLayout,
  withUnit,
  type AxisSpan,
  type Frame,
} from './frame.ts';
import { regionPalette, valuePalette } from './palette.ts';
import { paintRaster, ValueRaster } from './raster.ts';
import type { Section } from './section.ts';
import { forEachTriangle } from './sheet.ts';
import type { Interval, PlacedView, SliceView } from './view.ts';

/** The longest side of the plotting area unless a size is given, and the least, in layout units. */
const LONG_SIDE = 640;
const SHORT_SIDE = 200;
/** With fewer pixels than this to an element, edges would only hide the colours. */
const LEAST_PIXELS = 4;
/** The radius of a node's dot, unless they crowd. */
const DOT = 3;

export interface Picture {
  readonly drawing: Drawing;
  /** The least and the greatest value that the picture shows. */
  readonly range: Interval;
  /** For a slice: its plotting area in layout units, the two axes that it shows, and where the plane is. */
  readonly frame?: Frame;
  readonly axes?: Section['axes'];
  readonly level?: number;
}

/** Takes the point whose x is at `at` in a list of coordinates to its place in the picture. */
type Project = (coordinates: readonly number[], at?: number) => Point2;

/** A slice with region outlines, axes and a key. */
export function drawSlice(section: Section, view: PlacedView, slice: SliceView): Picture {
  const { sheet, quantity, axes } = section;
  const spans = axes.map(({ axis, range }) => ({
    range,
    label: withUnit(section.axisNames[axis], section.unit),
  }));
  const { drawing, frame } = layOut(spans, view.size);
  const project: Project = (values, at = 0) =>
    toLayout(frame, values[at + axes[0].axis], values[at + axes[1].axis]);
  const raster = rasterise(section, frame, project);
  const [isRegions, isNodes] = [quantity.name === 'region', slice.style === 'nodes'];
  const marks = [...section.marks]
    .map(([region, ends]) => ({ region, lines: segmentsOf(ends, project) }))
    .filter(({ lines }) => lines.flat().some((end) => isShown(frame, end)))
    .sort((a, b) => a.region - b.region);
  const marked = marks.map(({ region }) => region);
  const range: Interval = isNodes
    ? [marked[0] ?? Infinity, marked.at(-1) ?? -Infinity]
    : rangeShown(section, raster, frame, project);
  if (range[0] > range[1])
    throw new InputError(
      `${isNodes ? 'there are no nodes' : 'nothing is solved'} in this part of the plane`,
      view.place('slice'),
    );
  const palette = isRegions
    ? regionPalette(isNodes ? [] : raster.distinctValues(), marked, section.regionNames)
    : valuePalette(quantity, range, view, slice.colours);
  const isLines = (slice.style === 'lines' || slice.style === 'numbered') && !isRegions;
  const contours = isLines
    ? contourLines(section, view, slice, range, (ends) => segmentsOf(ends, project))
    : [];
  if (!isLines && !isNodes)
    paintRaster(drawing, frame, raster, palette, () => areasOf(sheet, frame, palette, project));
  if (slice.grid) drawGrid(drawing, frame);
  inside(drawing, frame, () => {
    if (slice.elements ?? isRegions) drawElements(drawing, frame, section, project);
    drawContours(drawing, contours, palette);
    const { arrows, lines } = section.flow;
    const paths = [...arrows, ...lines].map((path) => path.map((point) => project(point)));
    const overlay = section.overlay.flatMap(({ segments }) => segmentsOf(segments, project));
    drawOnAnyColour(drawing, [...overlay, ...paths], 0.8);
    drawOnAnyColour(drawing, segmentsOf(sheet.outlines, project), 1);
  });
  if (slice.style === 'numbered') drawContourNumbers(drawing, frame, contours);
  palette.drawKey(drawing, frame);
  drawAxes(drawing, frame, view.title ?? section.title);
  const shown = marks.flatMap(({ lines }) => lines.filter(([end]) => isShown(frame, end))).length;
  const radius = Math.min(
    DOT,
    Math.max(0.7, 0.3 * Math.sqrt((frame.width * frame.height) / shown)),
  );
  const colourOf = markColours(marked);
  for (const { region, lines } of marks) drawMarks(drawing, frame, lines, colourOf(region), radius);
  return { drawing, range, frame, axes, level: section.level };
}

/** Both axes have one scale, unless that would leave too thin a strip to read. */
function layOut(
  [horizontal, vertical]: readonly AxisSpan[],
  size: PlacedView['size'],
): { drawing: Drawing; frame: Frame } {
  const margins = [MARGIN.left + MARGIN.right, MARGIN.top + MARGIN.bottom];
  const room = [0, 1].map((a) => (size ? Math.max(20, size[a] / DENSITY - margins[a]) : LONG_SIDE));
  const extents = [horizontal, vertical].map(({ range }) => range[1] - range[0]);
  const scale = Math.min(room[0] / extents[0], room[1] / extents[1]);
  const [width, height] = [0, 1].map((a) =>
    Math.round(Math.max(scale * extents[a] || 0, Math.min(SHORT_SIDE, room[a]))),
  );
  const whole = [width, height].map((side, a) => (size ? size[a] / DENSITY : side + margins[a]));
  const left = MARGIN.left + Math.max(0, Math.round((whole[0] - margins[0] - width) / 2));
  const top = MARGIN.top + Math.max(0, Math.round((whole[1] - margins[1] - height) / 2));
  return {
    drawing: newDrawing(whole[0], whole[1]),
    frame: { left, top, width, height, horizontal, vertical },
  };
}

function rasterise({ sheet }: Section, frame: Frame, project: Project): ValueRaster {
  const raster = new ValueRaster(
    Math.ceil(frame.width * DENSITY),
    Math.ceil(frame.height * DENSITY),
  );
  const vertex = (corner: readonly number[]): [number, number, number] => {
    const [x, y] = project(corner);
    const across = ((x - frame.left) * raster.width) / frame.width;
    return [across, ((y - frame.top) * raster.height) / frame.height, corner[3]];
  };
  forEachTriangle(sheet, (a, b, c) => raster.fillTriangle(vertex(a), vertex(b), vertex(c)));
  return raster;
}

function isShown(frame: Frame, [x, y]: Point2): boolean {
  const [across, down] = [x - frame.left, y - frame.top];
  return Math.min(across, down, frame.width - across, frame.height - down) > -1e-3;
}

/** Over the vertices in the window, where the extremes are, or over the pixels if there are few. */
function rangeShown(
  { sheet: { corners } }: Section,
  raster: ValueRaster,
  frame: Frame,
  project: Project,
): Interval {
  const range: [number, number] = [Infinity, -Infinity];
  const include = (value: number): void => {
    if (value < range[0]) range[0] = value;
    if (value > range[1]) range[1] = value;
  };
  for (let pixel = 0; pixel < raster.values.length; pixel++) include(raster.values[pixel]);
  for (let at = 0; at < corners.length; at += 4)
    if (isShown(frame, project(corners, at))) include(corners[at + 3]);
  return range;
}

function segmentsOf(ends: readonly number[], project: Project): Point2[][] {
  return Array.from({ length: ends.length / 6 }, (_, n) => [
    project(ends, 6 * n),
    project(ends, 6 * n + 3),
  ]);
}

function drawElements(
  drawing: Drawing,
  frame: Frame,
  { sheet: { corners, ends } }: Section,
  project: Project,
): void {
  const polygons: Point2[][] = [];
  const most = (frame.width * frame.height * DENSITY ** 2) / LEAST_PIXELS;
  for (const [polygon, end] of ends.entries()) {
    const own: Point2[] = [];
    for (let at = ends[polygon - 1] ?? 0; at < end; at += 4) own.push(project(corners, at));
    const isBeyond =
      own.every(([x]) => x < frame.left) ||
      own.every(([x]) => x > frame.left + frame.width) ||
      own.every(([, y]) => y < frame.top) ||
      own.every(([, y]) => y > frame.top + frame.height);
    if (!isBeyond && polygons.push([...own, own[0]]) >= most) return;
  }
  drawLines(drawing, polygons, 'rgba(90, 95, 105, 0.5)', 0.5);
}

/** A dark line on a pale one. */
function drawOnAnyColour(drawing: Drawing, lines: readonly Point2[][], width: number): void {
  drawLines(drawing, lines, 'rgba(255, 255, 255, 0.7)', 2.2 * width);
  drawLines(drawing, lines, INK, width);
}

/** These often lie along the border, so they are not clipped to it. */
function drawMarks(
  drawing: Drawing,
  frame: Frame,
  lines: readonly Point2[][],
  colour: string,
  radius: number,
): void {
  const { left, top, width, height } = frame;
  const wider = { ...frame, left: left - 3, top: top - 3, width: width + 6, height: height + 6 };
  const isDot = ([from, to]: Point2[]): boolean => from[0] === to[0] && from[1] === to[1];
  const dots = lines
    .filter(isDot)
    .map(([dot]) => dot)
    .filter((dot) => isShown(frame, dot));
  inside(drawing, wider, () => {
    drawLines(
      drawing,
      lines.filter((line) => !isDot(line)),
      colour,
      2.5,
    );
    drawDots(drawing, dots, colour, radius);
  });
}
