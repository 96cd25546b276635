// A slice as flat geometry: what the picture shows, before any pixels.
import {
  AXIS_NAMES,
  coordinates,
  sliceGrid,
  valueAtCrossing,
  type Axis,
  type Crossing,
  type GridResult,
  type Quantity,
} from '@fieldline/mesh';
import { brief, InputError } from '@fieldline/script';
import { findQuantity, meshBounds, meshUnit } from '../results.ts';
import type { Interval, PlacedView, SliceView } from './view.ts';

/** Positions are horizontal, then vertical, in mesh units. */
export interface Section {
  /** The position and the quantity's value at each corner of each polygon in turn. */
  readonly corners: number[];
  /** Where each polygon ends in `corners`. */
  readonly ends: number[];
  /** The two ends of each side that lies between two regions. */
  readonly outlines: number[];
  /** Regions that have no elements: the two ends of each of their edges, and their lone nodes twice. */
  readonly marks?: ReadonlyMap<number, readonly number[]>;
}

/** All that a picture of a plane shows. */
export interface Scene {
  readonly section: Section;
  readonly quantity: Pick<Quantity, 'name' | 'label' | 'unit'>;
  /** The name and the range of the horizontal axis, then of the vertical. */
  readonly axes: readonly { readonly name: 'x' | 'y' | 'z'; readonly range: Interval }[];
  readonly unit: string;
  readonly title: string;
  regionName(region: number): string;
}

export function gridScene(result: GridResult, view: PlacedView, slice: SliceView): Scene {
  const quantity = findQuantity(result.quantities, view.quantity, view.place('quantity'));
  const normal = AXIS_NAMES.indexOf(slice.normal ?? 'z') as Axis;
  const level = levelOf(result, normal, slice.at, view);
  const { min, max } = meshBounds(result);
  const where = `${AXIS_NAMES[normal]} = ${brief(level)} ${meshUnit(result)}`.trimEnd();
  const when = result.time === undefined ? '' : `, t = ${brief(result.time)} s`;
  return {
    section: cutSection(result, quantity, normal, level),
    quantity,
    axes: planeAxes(normal).map((axis) => ({
      name: AXIS_NAMES[axis],
      range: [min[axis], max[axis]],
    })),
    unit: meshUnit(result),
    title: `${quantity.label} at ${where}${when}`,
    regionName: (region) => result.grid.regionNames[region - 1] ?? '',
  };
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

/** The horizontal and the vertical axis of a plane. z is always upward. */
function planeAxes(normal: Axis): readonly [Axis, Axis] {
  return [normal === 0 ? 1 : 0, normal === 2 ? 1 : 2];
}

function cutSection(result: GridResult, quantity: Quantity, normal: Axis, level: number): Section {
  const { grid, unitsPerMetre = 1 } = result;
  const [across, up] = planeAxes(normal).map((axis) => coordinates(grid)[axis]);
  const section: Section = { corners: [], ends: [], outlines: [] };
  for (const { cell, corners, beyond } of sliceGrid(grid, normal, level / unitsPerMetre)) {
    if (!result.isSolved(cell)) continue;
    const position = (crossing: Crossing): number[] =>
      [across, up].map(
        (values) => unitsPerMetre * valueAtCrossing(crossing, (node) => values[node]),
      );
    corners.forEach((crossing, at) => {
      section.corners.push(
        ...position(crossing),
        quantity.valueIn(cell, (valueAt) => valueAtCrossing(crossing, valueAt)),
      );
      if (beyond[at] === 0 || beyond[at] === grid.cellRegion[cell]) return;
      section.outlines.push(...position(crossing), ...position(corners[(at + 1) % corners.length]));
    });
    section.ends.push(section.corners.length);
  }
  return section;
}
