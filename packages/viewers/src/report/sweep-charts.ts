import type { CaseRecord, RunRecord } from '@fieldline/formats';
import { parseNumber } from '@fieldline/script';
import type { Point2 } from '../plot/drawing.ts';
import type { Chart } from '../plot/chart.ts';

const MAX_CHARTS = 24;
const MAX_SERIES = 10;

/** The metrics that differ between cases, those that are checked or studied first. */
export function varyingMetrics({ cases, steps, convergence }: RunRecord): string[] {
  const all = [...new Set(cases.flatMap(({ metrics }) => Object.keys(metrics)))];
  const checked = steps.flatMap(({ id, expectations }) =>
    expectations.map(({ metric }) => `${id}.${metric}`),
  );
  const ofNote = [...convergence.map(({ metric }) => metric), ...checked];
  // Later steps give the answers; earlier ones only prepare for them.
  const ids = [...new Set(steps.map(({ id }) => id))].reverse();
  const byStep = ids.flatMap((id) => all.filter((name) => name.startsWith(`${id}.`)));
  return [...new Set([...ofNote, ...byStep])].filter(
    (name) => new Set(cases.flatMap(({ metrics }) => metrics[name] ?? [])).size > 1,
  );
}

/** Each metric against the numeric parameter that has most values, with a line for each of the others. */
export function sweepCharts(record: RunRecord): Chart[] {
  const { cases, swept } = record;
  const distinct = (name: string): number => new Set(cases.map(({ params }) => params[name])).size;
  const isNumeric = (name: string): boolean =>
    cases.every(({ params }) => parseNumber(String(params[name])) !== undefined);
  const [parameter] = swept
    .filter((name) => isNumeric(name) && distinct(name) > 1)
    .sort((a, b) => distinct(b) - distinct(a));
  const others = swept.filter((name) => name !== parameter && distinct(name) > 1);
  const lineOf = ({ params }: CaseRecord): string =>
    others.map((name) => `${name} = ${params[name] ?? 'default'}`).join(', ');
  const lines = new Set(cases.map(lineOf)).size;
  // Named cases that differ in several things at once are better seen side by side.
  const byName = parameter === undefined || lines === cases.length;
  const positions = cases.map(({ params }, at) =>
    byName ? at : (parseNumber(params[parameter]) ?? 0),
  );
  const joined = !byName && lines <= MAX_SERIES;
  return varyingMetrics(record)
    .slice(0, MAX_CHARTS)
    .map((metric) => {
      const series = new Map<string, Point2[]>();
      cases.forEach((one, at) => {
        if (typeof one.metrics[metric] !== 'number') return;
        const label = joined ? lineOf(one) : '';
        if (!series.has(label)) series.set(label, []);
        series.get(label)?.push([positions[at], one.metrics[metric]]);
      });
      return {
        title: metric,
        horizontalLabel: byName ? 'case' : parameter,
        verticalLabel: metric.replace(/^[^.]*\./, ''),
        series: [...series].map(([label, points]) => ({
          label,
          points: points.sort((a, b) => a[0] - b[0]),
        })),
        style: joined ? 'both' : 'dots',
        scale: byName
          ? cases.map(({ name }) => String(name))
          : isGeometric(positions)
            ? 'log'
            : undefined,
        size: [960, 600],
      };
    });
}

/** Whether values span a decade or more, and crowd at the small end of a linear axis. */
function isGeometric(values: readonly number[]): boolean {
  const sorted = [...new Set(values)].sort((a, b) => a - b);
  const [least, middle, greatest] = [
    sorted[0],
    sorted[(sorted.length - 1) >> 1],
    sorted[sorted.length - 1],
  ];
  return (
    sorted.length > 2 &&
    least > 0 &&
    greatest >= 10 * least &&
    middle - least < 0.3 * (greatest - least)
  );
}
