// Draws a figure with a depth buffer.
import { cross, norm, subtract, type Vector3 } from '@fieldline/mesh';
import { axisLabels, boxEdges } from './box-labels.ts';
import { cameraFor, seen } from './camera.ts';
import { DENSITY, drawLines, drawText, newDrawing, textWidth, type Point2 } from './drawing.ts';
import { INK } from './colours.ts';
import { edgesOf, type Figure } from './figure.ts';
import { MARGIN, type Frame } from './frame.ts';
import { regionPalette, valuePalette } from './palette.ts';
import { paintRaster, ValueRaster } from './raster.ts';
import { forEachTriangle, type Sheet } from './sheet.ts';
import type { Picture } from './slice.ts';
import type { PlacedView, SurfaceView } from './view.ts';

const SIZE = [1260, 960] as const;
/** A line shows if it is less than this many pixels behind a surface. */
const LINE_LIFT = 4;
const LIGHT: Vector3 = [-0.35, -0.45, 0.82];

/** Takes a point to its column, its row and its nearness, all in pixels of the raster. */
type Project = (point: readonly number[]) => Vector3;

export function drawFigure(
  figure: Figure,
  regionNames: ReadonlyMap<number, string>,
  view: PlacedView,
  surface: SurfaceView,
): Picture {
  const [width, height] = (view.size ?? SIZE).map((pixels) => pixels / DENSITY);
  const drawing = newDrawing(width, height);
  const span = { range: [0, 1], label: '' } as const;
  const frame: Frame = {
    left: 10,
    top: MARGIN.top,
    width: Math.max(20, width - 10 - MARGIN.right),
    height: Math.max(20, height - MARGIN.top - 20),
    horizontal: span,
    vertical: span,
  };
  const raster = new ValueRaster(
    Math.ceil(frame.width * DENSITY),
    Math.ceil(frame.height * DENSITY),
  );
  const camera = cameraFor(figure.box, surface.camera);
  const reach = Math.min(raster.width, raster.height) / 2;
  const project: Project = (point) => {
    const [right, up, near] = seen(camera, point);
    return [raster.width / 2 + reach * right, raster.height / 2 - reach * up, reach * near];
  };
  const { sheet, quantity, range } = figure;
  fill(raster, sheet, project);
  const isRegions = quantity.name === 'region';
  const palette = isRegions
    ? regionPalette(raster.distinctValues(), [], regionNames)
    : valuePalette(quantity, range, view, surface.colours);
  paintRaster(drawing, frame, raster, palette);
  const stroke = (ends: readonly number[], colour: string, thickness: number): void =>
    drawLines(drawing, visibleParts(ends, raster, frame, project), colour, thickness);
  stroke(edgesOf(sheet, surface.elements ?? isRegions), 'rgba(70, 75, 85, 0.55)', 0.5);
  stroke(
    boxEdges(figure.box).flatMap(({ from, to }) => [...from, ...to]),
    '#9aa1ad',
    0.8,
  );
  stroke(sheet.outlines, INK, 1);
  stroke(figure.paths, 'rgba(255, 255, 255, 0.7)', 2);
  stroke(figure.paths, INK, 0.9);
  for (const {
    text,
    at: [x, y],
    size,
  } of axisLabels(figure, (point) => toLayout(frame, project(point)))) {
    const isInside =
      x > frame.left && x < frame.left + frame.width && y > frame.top && y < height - 8;
    if (isInside) drawText(drawing, text, Math.max(x, textWidth(text, size) / 2 + 2), y, { size });
  }
  palette.drawKey(drawing, { ...frame, top: frame.top + 10, height: frame.height - 30 });
  drawText(drawing, view.title ?? figure.title, frame.left + frame.width / 2, frame.top - 24, {
    size: 16,
    maxWidth: frame.width,
  });
  return { drawing, range };
}

function fill(raster: ValueRaster, sheet: Sheet, project: Project): void {
  forEachTriangle(sheet, (...corners) => {
    const [a, b, c] = corners.map(project);
    const normal = cross(subtract(b, a), subtract(c, a));
    const lit =
      Math.abs(normal[0] * LIGHT[0] + normal[1] * LIGHT[1] + normal[2] * LIGHT[2]) / norm(normal);
    const [first, second, third] = [a, b, c].map(
      ([x, y, near], at) => [x, y, corners[at][3], near] as const,
    );
    if (lit >= 0) raster.fillTriangle(first, second, third, Math.min(1, 0.62 + 0.42 * lit));
  });
}

function toLayout({ left, top }: Frame, [x, y]: readonly number[]): Point2 {
  return [left + x / DENSITY, top + y / DENSITY];
}

/** The stretches of some segments that no surface hides. */
function* visibleParts(
  ends: readonly number[],
  raster: ValueRaster,
  frame: Frame,
  project: Project,
): Generator<Point2[]> {
  const { width, height, nearness } = raster;
  for (let at = 0; at < ends.length; at += 6) {
    const [from, to] = [at, at + 3].map((start) => project(ends.slice(start, start + 3)));
    const steps = Math.min(4000, Math.ceil(Math.hypot(to[0] - from[0], to[1] - from[1]) / 2));
    const along = (step: number): number[] =>
      from.map((part, n) => part + (step / steps) * (to[n] - part));
    let start: number | undefined;
    for (let step = 0; step <= steps; step++) {
      const [x, y, near] = along(step + 0.5);
      const isInside = step < steps && x >= 0 && y >= 0 && x < width && y < height;
      if (isInside && near + LINE_LIFT >= nearness[Math.floor(y) * width + Math.floor(x)])
        start ??= step;
      else if (start !== undefined) {
        yield [start, step].map((end) => toLayout(frame, along(end)));
        start = undefined;
      }
    }
  }
}
