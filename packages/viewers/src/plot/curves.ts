import { basename } from 'node:path';
import type { CsvColumn } from '@fieldline/formats';
import { InputError } from '@fieldline/script';
import { findQuantity } from '../results.ts';
import type { Point2 } from './drawing.ts';
import { chartIn, type Chart } from './chart.ts';
import type { PlacedView } from './view.ts';

const COORDINATES = ['distance', 'x', 'y', 'z'];

/** `tables` holds the columns of the file of each of the view's curves. */
export function curveChart(tables: readonly (readonly CsvColumn[])[], view: PlacedView): Chart {
  const curves = (view.curves ?? []).map((curve, at) => {
    const columns = tables[at].map((column) => ({ ...column, name: column.heading }));
    const find = (name: string | undefined, key: string): (typeof columns)[0] =>
      findQuantity(columns, name, view.place('curves', at, key), 'column');
    const first =
      columns.slice(1).find(({ name }) => !COORDINATES.includes(name)) ?? columns.at(-1);
    const [x, y] = [find(curve.x, 'x'), find(curve.y ?? view.quantity ?? first?.name, 'y')];
    const heights = y.numbers();
    const points = x.numbers().map((along, row): Point2 => [along, heights[row]]);
    if (points.every(([u, v]) => Number.isNaN(u + v)))
      throw new InputError('these columns have no numbers', view.place('curves', at));
    const label = String(
      curve.label ?? (tables.length > 1 ? `${y.name}, ${basename(curve.file)}` : ''),
    );
    return { x: x.name, y: y.name, label, points, isDotted: curve.style === 'points' };
  });
  const names = (axis: 'x' | 'y'): string =>
    [...new Set(curves.map((curve) => curve[axis]))]
      .map((heading) => (axis === 'y' && spelling(heading, view)) || heading)
      .join(', ');
  return chartIn(view, {
    title: `${names('y')} against ${names('x')}`,
    horizontalLabel: names('x'),
    verticalLabel: names('y'),
    series: curves,
  });
}

/** The label of a curve that spells out a heading, as `Velocity (m/s)` does `velocityX`. Others name a case, not an axis. */
function spelling(heading: string, { curves = [], quantity }: PlacedView): string | undefined {
  const stem = (text: string): string =>
    text
      .replace(/\s*\(.*\)$/, '')
      .replaceAll(' ', '')
      .toLowerCase();
  const spellings = [stem(heading), stem(heading.replace(/(?<=[a-z]{2})[XYZ]$/, ''))];
  return curves
    .filter(({ y = quantity ?? heading }) => y.toLowerCase() === heading.toLowerCase())
    .map(({ label = '' }) => String(label))
    .find(
      (label) => spellings.includes(stem(label)) && (label.includes('(') || !heading.includes('(')),
    );
}
