// Writes regions as a .MIN script.
import {
  curveAt,
  curveBreaks,
  gap2,
  gapToSegment,
  isCircular,
  principalForm,
  splineThrough,
  type EllipseCurve,
  type PlaneCurve,
  type Point2,
} from '@fieldline/mesh';
import { printable } from '@fieldline/script';
import { cellOf, type PlaneScript, type Region } from '../model.ts';

const DEGREES = 180 / Math.PI;
/** A line of a script holds this many points with room to spare. */
const MOST_POINTS = 256;

export function scriptText(
  { zones, engine, tolerance = 0 }: PlaneScript,
  regions: readonly Region[],
  source: string,
): string {
  // Digits far below the tolerance are only round-off.
  const digits = Math.min(100, Math.max(0, 6 - Math.floor(Math.log10(tolerance))));
  const text = (values: readonly number[]): string =>
    values.map((value) => Number(Number(value.toFixed(digits)).toPrecision(13)) + 0).join(' ');
  const axes = zones.flatMap(([{ from, to }], axis) => [
    `  ${'XY'[axis]}Mesh`,
    `    ${text([from, to])} \${cell}`,
    '  End',
  ]);
  const sections = regions.flatMap(({ filled, number, name, vectors }) => [
    '',
    ['Region', filled && 'Fill', number, /^[\d.+-]|^fill(ed)?$/i.test(name) ? `_${name}` : name]
      .filter(Boolean)
      .join(' '),
    ...vectors
      .flatMap(({ curve }) => linesOf(curve, tolerance))
      .map(([command, values]) => `  ${command} ${text(values)}`),
    'End',
  ]);
  const cell = Number(cellOf(zones[0][0]).toPrecision(2));
  return [
    `* From ${printable(source)}`,
    `Param cell = ${cell}`,
    '',
    'Global',
    ...axes,
    `  Engine ${engine}`,
    `  Tolerance ${tolerance}`,
    'End',
    ...sections,
    '',
    'EndFile',
    '',
  ].join('\n');
}

type Line = readonly [string, readonly number[]];

function linesOf(curve: PlaneCurve, tolerance: number): Line[] {
  if (curve.kind === 'line')
    return [
      gap2(curve.start, curve.end) === 0
        ? ['P', curve.start]
        : ['L', [...curve.start, ...curve.end]],
    ];
  if (curve.kind === 'ellipse')
    return isCircular(curve) ? arcsOf(curve) : [ellipseOf(principalForm(curve))];
  const breaks = curveBreaks(curve);
  const isKink = (t: number): boolean => {
    const [before, at, after] = [t - 1e-6, t, t + 1e-6].map((near) => curveAt(curve, near));
    return gapToSegment(before, after, at) > 0.01 * gap2(before, after);
  };
  const cuts = [0, ...breaks.slice(1, -1).filter(isKink), 1];
  return cuts.slice(1).flatMap((to, at) => splinesOf(curve, cuts[at], to, tolerance));
}

/** None of over 120°. */
function arcsOf(curve: EllipseCurve): Line[] {
  const sweep = Math.abs(curve.to - curve.from) * DEGREES;
  const count = sweep <= 120 ? 1 : Math.ceil(sweep / 90 - 1e-6);
  return Array.from({ length: count }, (_, n) => [
    'A',
    [...curveAt(curve, n / count), ...curveAt(curve, (n + 1) / count), ...curve.centre],
  ]);
}

function ellipseOf({ centre, u, v, from, to }: EllipseCurve): Line {
  const part = to - from > 2 * Math.PI - 1e-9 ? [] : [from * DEGREES, to * DEGREES];
  return [
    'Ellipse',
    [...centre, Math.hypot(...u), Math.hypot(...v), Math.atan2(u[1], u[0]) * DEGREES, ...part],
  ];
}

/** Splines through enough points of a curve to stay well within the tolerance of it. */
function splinesOf(curve: PlaneCurve, from: number, to: number, tolerance: number): Line[] {
  const at = (share: number): Point2 => curveAt(curve, from + share * (to - from));
  for (let count = 4; count <= MOST_POINTS; count *= 2) {
    const points = Array.from({ length: count + 1 }, (_, n) => at(n / count));
    if (points.some((point, n) => n > 0 && gap2(point, points[n - 1]) === 0)) return [];
    const fitted = splineThrough(points);
    const ts = curveBreaks(fitted);
    const misses = ts.slice(1).some((t, n) => {
      const middle = curveAt(fitted, (ts[n] + t) / 2);
      const near = Array.from({ length: 65 }, (_, step) => at((n + step / 64) / count));
      return near
        .slice(1)
        .every((end, step) => gapToSegment(near[step], end, middle) > tolerance / 10);
    });
    if (!misses) return [['Spline', points.flat()]];
  }
  return [
    ...splinesOf(curve, from, (from + to) / 2, tolerance),
    ...splinesOf(curve, (from + to) / 2, to, tolerance),
  ];
}
