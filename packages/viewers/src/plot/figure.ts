// A view in three dimensions as geometry, for any renderer.
import {
  cutByPlane,
  cutCells,
  facesBetween,
  polygonOfFace,
  twinOf,
  type Face,
  type Polygon,
  type Quantity,
  type Result,
} from '@fieldline/fem';
import { AXIS_NAMES } from '@fieldline/mesh';
import { InputError } from '@fieldline/script';
import { findQuantity, findRegion, isFlatAlong, meshBounds, meshUnit } from '../results.ts';
import { clipSegments } from './clip-chain.ts';
import { clipSheet } from './clip.ts';
import { flowOf, type Path } from './flow.ts';
import {
  describeMirrors,
  folded,
  mirroredBounds,
  mirroredFlow,
  mirroredSheet,
  symmetryOf,
  type Mirror,
} from './mirror.ts';
import { titleOf } from './section.ts';
import {
  extentOfSheet,
  meansAtCorners,
  nodalValues,
  placingOf,
  planeOf,
  sampleSheet,
  wholeCells,
  type Sheet,
} from './sheet.ts';
import type { Interval, PlacedView, SurfaceView } from './view.ts';

/** Positions are in mesh units. */
export interface Figure {
  readonly sheet: Sheet;
  readonly quantity: Quantity;
  readonly range: Interval;
  /** Arrows and field lines: x, y and z of both ends of each piece. */
  readonly paths: readonly number[];
  /** The box drawn round it all. */
  readonly box: readonly Interval[];
  /** The axis along which the quantity raises the sheet. */
  readonly raisedAlong: number | undefined;
  readonly unit: string;
  readonly title: string;
}

/** The height of a raised sheet, as a share of its width. */
const RELIEF = 0.45;

export function figureOf(result: Result, view: PlacedView, surface: SurfaceView): Figure {
  const quantity = findQuantity(result.quantities, view.quantity, view.place('quantity'));
  const placing = placingOf(result, surface, view.place('surface', 'deform'));
  const { min, max } = meshBounds(result);
  const [plane] = surface.planes ?? [];
  const normal = plane ? AXIS_NAMES.indexOf(plane.normal ?? 'z') : undefined;
  const { mirrors, signsOf, place } = symmetryOf(
    result,
    view,
    surface,
    surface.raised ? normal : undefined,
  );
  if (surface.isosurfaces) {
    const { quantity: name = quantity.name } = surface.isosurfaces;
    if (
      signsOf(
        findQuantity(result.quantities, name, view.place('surface', 'isosurfaces')).name,
      ).includes(-1)
    )
      throw new InputError('the quantity of the isosurfaces changes sign in the mirror', place);
  }
  const bounds = mirroredBounds(result, surface.mirror);
  const whole = AXIS_NAMES.map((name, axis) => surface.window?.[name] ?? bounds[axis]);
  // The slack keeps the caps on the walls of the window.
  const walls = AXIS_NAMES.map((name, axis): Interval => {
    const [low, high] = surface.window?.[name] ?? [-Infinity, Infinity];
    const slack = 1e-8 * (max[axis] - min[axis]);
    return [low - slack, high + slack];
  });
  const polygons = polygonsOf(result, view, surface, quantity, mirrors);
  const sampled = mirroredSheet(
    sampleSheet(result, polygons, quantity, placing),
    mirrors,
    signsOf(quantity.name),
  );
  const sheet = surface.window ? clipSheet(sampled, walls) : sampled;
  const level = (axis: number): number =>
    plane.layer === undefined
      ? (plane.at ?? (min[axis] + max[axis]) / 2)
      : planeOf(result, plane, place).level;
  const extent = whole.map((ends, axis): Interval =>
    axis === normal ? [level(axis), level(axis)] : ends,
  );
  const part = folded(result, extent, mirrors);
  const flow = flowOf(result, surface, extent, (key) => view.place('surface', key), part);
  const { arrows, lines } = mirroredFlow(flow, mirrors);
  const paths = clipSegments(segmentsOf([...arrows, ...lines]), walls);
  if (sheet.ends.length === 0)
    throw new InputError('nothing is solved on these surfaces', view.place('surface'));
  const range = extentOfSheet(sheet, 3);
  if (
    surface.raised &&
    (result.domain.dimension === 3 ? surface.planes?.length !== 1 : !isFlatAlong(result, 2))
  )
    throw new InputError(
      'only a flat mesh, or one plane, can be raised',
      view.place('surface', 'raised'),
    );
  const raisedAlong = surface.raised ? (normal ?? 2) : undefined;
  if (raisedAlong !== undefined) raise(sheet, raisedAlong, view.limits ?? range, whole);
  const fitsSheet = surface.raised || (!plane && !surface.isosurfaces && paths.length === 0);
  return {
    sheet,
    quantity,
    range,
    paths,
    box: fitsSheet ? [0, 1, 2].map((axis) => extentOfSheet(sheet, axis)) : whole,
    raisedAlong,
    unit: meshUnit(result),
    title: titleOf(result, quantity, describeMirrors(result, mirrors), placing),
  };
}

function segmentsOf(paths: readonly Path[]): number[] {
  return paths.flatMap((path) => path.slice(1).flatMap((point, at) => [...path[at], ...point]));
}

function* polygonsOf(
  result: Result,
  view: PlacedView,
  surface: SurfaceView,
  drawn: Quantity,
  mirrors: readonly Mirror[],
): Generator<Polygon> {
  const { domain, unitsPerMetre = 1 } = result;
  const { planes = [], isosurfaces, regions, window = {} } = surface;
  const chosen = regions?.map((name, at) =>
    findRegion(result, name, view.place('surface', 'regions', at)),
  );
  const hasCuts = planes.length > 0 || isosurfaces !== undefined;
  const isShown = (cell: number): boolean =>
    cell >= 0 && result.isSolved(cell) && (chosen?.includes(domain.cellRegion[cell]) ?? !hasCuts);
  if (domain.dimension < 3) {
    if (hasCuts)
      throw new InputError('planes and isosurfaces need a mesh of solids', view.place('surface'));
    for (const polygon of wholeCells(result)) if (isShown(polygon.cell)) yield polygon;
    return;
  }
  for (const face of facesBetween(domain, isShown, (cell) => !isShown(cell)))
    yield polygonOfFace(domain, drawn.name === 'region' ? face : fieldSideOf(result, face));
  for (const [axis, name] of AXIS_NAMES.entries()) {
    const { min, max } = domain.bounds;
    // A wall of the window that cuts a copy is capped where it falls on the original.
    const mirror = mirrors.find((own) => own.axis === axis);
    const walls =
      window[name]?.flatMap((end) => (mirror ? [end, 2 * mirror.level - end] : [end])) ?? [];
    for (const level of walls.map((end) => end / unitsPerMetre)) {
      if (level > min[axis] && level < max[axis])
        yield* cutByPlane(domain, axis, level).filter(({ cell }) => isShown(cell));
    }
  }
  for (const [at, plane] of planes.entries())
    yield* planeOf(result, plane, view.place('surface', 'planes', at)).polygons;
  if (!isosurfaces) return;
  const place = view.place('surface', 'isosurfaces');
  const own = findQuantity(result.quantities, isosurfaces.quantity ?? drawn.name, place);
  const values = nodalValues(result, own);
  for (const level of isosurfaces.values) {
    for (const polygon of cutCells(domain, values, level / (own.display?.factor ?? 1)))
      yield { ...polygon, beyond: [] };
  }
}

/** A held region, such as metal, has no field of its own, so it shows the one just outside it. */
function fieldSideOf({ domain, isHeld, isSolved }: Result, face: Face): Face {
  const other = domain.neighbour(face.cell, face.side);
  return isHeld?.(face.cell) && other >= 0 && isSolved(other) && !isHeld(other)
    ? twinOf(domain, face)
    : face;
}

function raise(sheet: Sheet, axis: number, [low, high]: Interval, box: readonly Interval[]): void {
  const { corners, outlines } = sheet;
  const width = Math.max(...box.map(([from, to], other) => (other === axis ? 0 : to - from)));
  // A quantity that jumps between elements would tear the sheet, so corners that meet take their mean.
  const means = meansAtCorners(sheet);
  for (let at = 0; at < corners.length; at += 4) {
    const share = (means[at / 4] - low) / (high - low || 1);
    corners[at + axis] = RELIEF * width * Math.min(1, Math.max(0, share));
  }
  outlines.length = 0;
}

/** Finer than this, the edges would only hide the colours. */
const MOST_ELEMENTS = 60_000;

/** x, y and z of the ends of each side of each polygon, if they are wanted. */
export function edgesOf({ corners, ends }: Sheet, isWanted: boolean): number[] {
  if (!isWanted || ends.length > MOST_ELEMENTS) return [];
  return ends.flatMap((end, polygon) => {
    const start = ends[polygon - 1] ?? 0;
    const own: number[] = [];
    for (let at = start; at < end; at += 4) {
      const next = at + 4 < end ? at + 4 : start;
      own.push(...corners.slice(at, at + 3), ...corners.slice(next, next + 3));
    }
    return own;
  });
}
