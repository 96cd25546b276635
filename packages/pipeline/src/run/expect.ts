import type { Verdict } from '@fieldline/formats';
import {
  brief,
  InputError,
  parseNumber,
  quote,
  spellingIn,
  suggest,
  type Parameters,
} from '@fieldline/script';
import type { ExpectDefinition, Limit } from '../file/pipeline.ts';

export interface Expectation {
  readonly metric: string;
  readonly low: number;
  readonly high: number;
  readonly wanted: string;
}

export function readExpectation(
  { metric, limits }: ExpectDefinition,
  parameters: Parameters,
): Expectation {
  const read = (limit: Limit): { value: number; text: string } | undefined => {
    const token = limits[limit];
    if (!token) return undefined;
    const text = parameters.expand(token.text, token.place).trim();
    const value = parseNumber(limit === 'within' ? text.replace(/\s*%$/, '') : text);
    if (value !== undefined && (limit !== 'within' || value >= 0)) return { value, text };
    const form = limit === 'within' ? 'a positive number, or a share such as 1%' : 'a number';
    throw new InputError(`${limit} must be ${form}, not ${quote(text)}`, token.place);
  };
  const [near, within, min, max] = (['near', 'within', 'min', 'max'] as const).map(read);
  const centre = near?.value ?? 0;
  const slack = within?.text.endsWith('%')
    ? (Math.abs(centre) * within.value) / 100
    : (within?.value ?? Infinity);
  const phrases = [
    near && `${brief(near.value, 9)} within ${within?.text}`,
    min && `at least ${brief(min.value, 9)}`,
    max && `at most ${brief(max.value, 9)}`,
  ];
  const low = Math.max(centre - slack, min?.value ?? -Number.MAX_VALUE);
  const high = Math.min(centre + slack, max?.value ?? Number.MAX_VALUE);
  const wanted = phrases.filter(Boolean).join(' and ');
  if (low <= high) return { metric, low, high, wanted };
  throw new InputError(`no value can be ${wanted}`, (limits.min ?? limits.max)?.place);
}

export function judge(
  expectations: readonly Expectation[],
  metrics: Readonly<Record<string, number>>,
): Verdict[] {
  return expectations.map(({ metric: typed, low, high, wanted }) => {
    const metric = spellingIn(Object.keys(metrics), typed);
    const value = Object.hasOwn(metrics, metric) ? metrics[metric] : null;
    return { metric, wanted, value, passed: value !== null && value >= low && value <= high };
  });
}

/** What is wrong, if anything is. */
export function describeFailures(
  verdicts: readonly Verdict[],
  metrics: Readonly<Record<string, number>>,
): string {
  return verdicts
    .filter(({ passed }) => !passed)
    .map(({ metric, wanted, value }) =>
      value === null
        ? `expect names the metric ${quote(metric)}, which the step does not report.${suggest(metric, Object.keys(metrics))}`
        : `${metric} is ${brief(value, 9)}, but expect wants ${wanted}`,
    )
    .join('; ');
}
