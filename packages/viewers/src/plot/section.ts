// A slice as flat geometry.
import { type Polygon, type Quantity, type Result } from '@fieldline/fem';
import { AXIS_NAMES } from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import { axisNamesOf, findQuantity, meshBounds, meshUnit } from '../results.ts';
import { contoursOf, type Contour } from './contours.ts';
import { flowOf, type Flow } from './flow.ts';
import { nodeMarks, openRegionMarks, type Marks } from './marks.ts';
import {
  describeMirrors,
  folded,
  mirroredBounds,
  mirroredFlow,
  mirroredPoints,
  mirroredSheet,
  symmetryOf,
} from './mirror.ts';
import {
  extentOfSheet,
  flatten,
  placingOf,
  planeOf,
  sampleSheet,
  wholeCells,
  type Placing,
  type Sheet,
} from './sheet.ts';
import type { Interval, PlacedView, SliceView } from './view.ts';

/** All that a picture of a plane shows. */
export interface Section {
  readonly sheet: Sheet;
  readonly quantity: Quantity;
  /** The horizontal axis, then the vertical, each with the range to show. */
  readonly axes: readonly { readonly axis: number; readonly range: Interval }[];
  readonly level: number;
  readonly axisNames: readonly string[];
  /** Of the quantity in `contours`. */
  readonly overlay: readonly Contour[];
  readonly flow: Flow;
  /** Both ends of each line. A node is a line of no length. */
  readonly marks: Marks;
  readonly unit: string;
  readonly title: string;
  readonly regionNames: ReadonlyMap<number, string>;
}

export const DEFAULT_LEVELS = 20;

export function titleOf(
  { time, title }: Result,
  { name, label }: Quantity,
  where: string,
  { factor }: Placing,
): string {
  const when = time === undefined ? '' : `, t = ${brief(time)} s`;
  const shape = factor === 0 ? '' : `, displacement × ${brief(factor)}`;
  return `${title ? `${title}: ` : ''}${name === 'region' ? 'Regions' : label}${where}${when}${shape}`;
}

export function sectionOf(result: Result, view: PlacedView, slice: SliceView): Section {
  const quantity = findQuantity(result.quantities, view.quantity, view.place('quantity'));
  const placing = placingOf(result, slice, view.place('slice', 'deform'));
  const { axis: normal, level, where, polygons, nodes } = cutOf(result, view, slice);
  const { mirrors, signsOf } = symmetryOf(result, view, slice, normal);
  const sheetOf = (own: Quantity, signs?: readonly number[]): Sheet =>
    mirroredSheet(sampleSheet(result, polygons(), own, placing), mirrors, signs);
  const sheet = sheetOf(quantity, signsOf(quantity.name));
  if (slice.style === 'cells') flatten(sheet);
  const bounds = mirroredBounds(result, slice.mirror);
  // z is always upward.
  const axes = [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2].map((axis) => {
    const whole = placing.factor === 0 ? bounds[axis] : extentOfSheet(sheet, axis);
    const [from, to] =
      slice.window?.[AXIS_NAMES[axis]] ?? whole.map((end) => Number(end.toPrecision(12)));
    return { axis, range: [from, to] as const };
  });
  const extent = [0, 1, 2].map(
    (n): Interval => axes.find(({ axis }) => axis === n)?.range ?? [level, level],
  );
  const overlay: Contour[] = [];
  const isPlain =
    ['filled', 'cells'].includes(slice.style ?? 'filled') && !slice.fieldLines && !slice.arrows;
  const usual = result.quantities.find(({ name }) => isPlain && name === result.contours);
  const contours = slice.contours ?? usual?.name;
  if (contours !== undefined && contours !== 'none') {
    const other = findQuantity(result.quantities, contours, view.place('slice', 'contours'));
    // Lines that are only counted have no values to be wrong, and their shape is the same for either sign.
    const own = sheetOf(other, Array.isArray(slice.levels) ? signsOf(other.name) : undefined);
    overlay.push(...contoursOf(own, slice.levels ?? DEFAULT_LEVELS, extentOfSheet(own, 3)));
  }
  const hasOpenRegions = quantity.name === 'region' && result.domain.dimension === 2;
  const marks =
    slice.style === 'nodes'
      ? nodeMarks(result, nodes, view.place('slice', 'style'))
      : hasOpenRegions
        ? openRegionMarks(result)
        : [];
  const part = folded(result, extent, mirrors);
  const flow = flowOf(result, slice, extent, (key) => view.place('slice', key), part);
  return {
    sheet,
    quantity,
    axes,
    level,
    axisNames: axisNamesOf(result),
    overlay,
    flow: mirroredFlow(flow, mirrors),
    marks: new Map([...marks].map(([region, ends]) => [region, mirroredPoints(ends, mirrors)])),
    unit: meshUnit(result),
    title: titleOf(result, quantity, where + describeMirrors(result, mirrors), placing),
    regionNames: result.domain.regionNames,
  };
}

function cutOf(
  result: Result,
  view: PlacedView,
  slice: SliceView,
): {
  axis: number;
  level: number;
  where: string;
  polygons: () => Iterable<Polygon>;
  nodes?: readonly number[];
} {
  if (result.domain.dimension === 3) {
    const { layer } = slice;
    const place = view.place('slice', layer === undefined ? 'at' : 'layer');
    const { axis, level, polygons, nodes } = planeOf(result, slice, place);
    const plane = `${AXIS_NAMES[axis]} = ${brief(level)} ${meshUnit(result)}`.trimEnd();
    const where = layer === undefined ? ` at ${plane}` : ` on layer ${layer}, near ${plane}`;
    return { axis, level, where, nodes, polygons: () => polygons };
  }
  if ((slice.normal ?? 'z') !== 'z' || (slice.at ?? slice.layer) !== undefined)
    throw new InputError(
      'this mesh has two dimensions, so there is no plane to choose',
      view.place('slice'),
    );
  return {
    axis: 2,
    level: meshBounds(result).min[2],
    where: '',
    polygons: () => wholeCells(result),
  };
}
