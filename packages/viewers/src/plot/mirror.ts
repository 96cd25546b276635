// Mirrored copies of a symmetric model. Positions are in mesh units.
import type { Result } from '@fieldline/fem';
import { AXIS_NAMES, type Vector3 } from '@fieldline/mesh';
import { brief, InputError, quote, type Place } from '@fieldline/script';
import { axisNamesOf, findQuantity, isFlatAlong, meshBounds } from '../results.ts';
import type { Flow, Path } from './flow.ts';
import type { Sheet } from './sheet.ts';
import { isPolar, signAcross } from './parity.ts';
import type { FieldView, Interval, PlacedView } from './view.ts';

export interface Mirror {
  readonly axis: number;
  readonly level: number;
}

/** The planes of a view's `mirror`, and what is known of its result in them. */
export interface Symmetry {
  readonly mirrors: readonly Mirror[];
  /** For each plane, what a quantity is multiplied by in the copy. Throws if the file cannot tell. */
  signsOf(quantity: string): number[];
  readonly place: Place;
}

/** A copy across `normal`, or across a flat mesh, would only lie on the original, and is left out. */
export function symmetryOf(
  result: Result,
  view: PlacedView,
  field: FieldView,
  normal?: number,
): Symmetry {
  const place = view.place(view.surface ? 'surface' : 'slice', 'mirror');
  const { min, max } = meshBounds(result);
  const mirrors = AXIS_NAMES.flatMap((name, axis): Mirror[] => {
    const level = field.mirror?.[name];
    if (level === undefined || axis === normal || isFlatAlong(result, axis)) return [];
    if (result.domain.revolvedAbout === 1 - axis && level !== 0)
      throw new InputError(`a body of revolution has its mirror on its axis, at ${name}: 0`, place);
    const slack = 1e-6 * (max[axis] - min[axis]);
    if (level <= min[axis] + slack || level >= max[axis] - slack) return [{ axis, level }];
    const extent = `${name} runs from ${brief(min[axis])} to ${brief(max[axis])}`;
    throw new InputError(`the mirror cuts through the mesh, where ${extent}`, place);
  });
  const isAxis = ({ axis }: Mirror): boolean => result.domain.revolvedAbout === 1 - axis;
  const unknown = (what: string, hint: string): never => {
    throw new InputError(`the file does not say whether ${what} in a mirror`, place, hint);
  };
  const isOwn = view.configuration === undefined;
  if (field.arrows && !mirrors.every(isAxis)) {
    const { name } = findQuantity(result.vectors, field.vector, place, 'vector');
    if (!isOwn || !isPolar(name))
      unknown(
        `the arrows of ${quote(name)} turn round`,
        'Draw field lines, which have no direction.',
      );
  }
  const signOf = (name: string, mirror: Mirror): number =>
    name === 'region' || isAxis(mirror)
      ? 1
      : ((isOwn ? signAcross(result, name, mirror.axis) : undefined) ??
        unknown(`${quote(name)} changes sign`, 'Draw a magnitude, or leave "mirror" out.'));
  return { mirrors, place, signsOf: (name) => mirrors.map((mirror) => signOf(name, mirror)) };
}

/** The box round the mesh and its copies. */
export function mirroredBounds(result: Result, mirror: FieldView['mirror']): Interval[] {
  const { min, max } = meshBounds(result);
  return AXIS_NAMES.map((name, axis) => {
    const level = isFlatAlong(result, axis) ? undefined : mirror?.[name];
    if (level === undefined) return [min[axis], max[axis]];
    return [Math.min(min[axis], 2 * level - max[axis]), Math.max(max[axis], 2 * level - min[axis])];
  });
}

/** The part of the mesh that shows in a box, by itself or in a copy. */
export function folded(
  result: Result,
  box: readonly Interval[],
  mirrors: readonly Mirror[],
): Interval[] {
  const { min, max } = meshBounds(result);
  return box.map(([from, to], axis) => {
    const level = mirrors.find((mirror) => mirror.axis === axis)?.level;
    if (level === undefined) return [from, to];
    const [near, far] = [Math.max(0, from - level, level - to), Math.max(to - level, level - from)];
    const isAbove = min[axis] + max[axis] > 2 * level;
    return isAbove ? [level + near, level + far] : [level - far, level - near];
  });
}

/** `values` holds x, y and z of each point in turn. */
export function mirroredPoints(
  values: readonly number[],
  mirrors: readonly Mirror[],
): readonly number[] {
  return mirrors.reduce(
    (all, { axis, level }) =>
      all.concat(all.map((part, at) => (at % 3 === axis ? 2 * level - part : part))),
    values,
  );
}

/** `signs` multiply the values across each plane. */
export function mirroredSheet(
  sheet: Sheet,
  mirrors: readonly Mirror[],
  signs: readonly number[] = [],
): Sheet {
  return mirrors.reduce(({ corners, ends, outlines }, mirror, plane): Sheet => {
    const copy = corners.map((part, at) => {
      if (at % 4 === 3) return (signs[plane] ?? 1) * part;
      return at % 4 === mirror.axis ? 2 * mirror.level - part : part;
    });
    return {
      corners: corners.concat(copy),
      ends: ends.concat(ends.map((end) => end + corners.length)),
      outlines: [...mirroredPoints(outlines, [mirror])],
    };
  }, sheet);
}

export function mirroredFlow({ arrows, lines }: Flow, mirrors: readonly Mirror[]): Flow {
  const copied = (paths: readonly Path[]): readonly Path[] =>
    mirrors.reduce(
      (all, { axis, level }) =>
        all.concat(
          all.map((path) =>
            path.map((point) => point.with(axis, 2 * level - point[axis]) as Vector3),
          ),
        ),
      paths,
    );
  return { arrows: copied(arrows), lines: copied(lines) };
}

/** For a title. */
export function describeMirrors(result: Result, mirrors: readonly Mirror[]): string {
  const names = axisNamesOf(result);
  const planes = mirrors.map(({ axis, level }) => `${names[axis]} = ${brief(level)}`);
  return planes.length > 0 ? `, mirrored in ${planes.join(' and ')}` : '';
}
