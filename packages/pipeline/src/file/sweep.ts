import { counted, InputError, quote } from '@fieldline/script';
import type { YamlFile } from '@fieldline/script/yaml';
import type { SweepAxis } from './pipeline.ts';

export const MAX_CASES = 100_000;

export interface RawRange {
  readonly from: number;
  readonly to: number;
  readonly count?: number;
  readonly step?: number;
  readonly scale?: 'linear' | 'log';
}

/** A list keeps the spelling of each value. A range is rounded to twelve digits. */
export function readSweepAxis(file: YamlFile, name: string, raw: unknown[] | RawRange): SweepAxis {
  const place = file.place(['sweep', name], 'key');
  const refuse = (reason: string, ...path: (string | number)[]): never => {
    throw new InputError(reason, file.place(['sweep', name, ...path]));
  };
  const values = Array.isArray(raw)
    ? raw.map((_, at) => file.textAt(['sweep', name, at]).text)
    : rangeValues(raw, refuse);
  const seen = new Set<string>();
  values.forEach((value, at) => {
    if (seen.has(value)) refuse(`${quote(value)} comes twice in this sweep`, at);
    seen.add(value);
  });
  return { name, values, place };
}

function rangeValues(
  range: RawRange,
  refuse: (reason: string, ...key: string[]) => never,
): string[] {
  const { from, to, step, scale = 'linear' } = range;
  if ((range.count === undefined) === (step === undefined))
    refuse('a range has either count or step');
  if (scale === 'log' && step !== undefined) refuse('a log range takes count, not step', 'step');
  if (scale === 'log' && !(from * to > 0)) refuse('a log range cannot reach or cross zero', 'from');
  if (step !== undefined && !((to - from) / step >= 0 && step !== 0)) {
    refuse('this step never leads from "from" to "to"', 'step');
  }
  const count = range.count ?? Math.floor((to - from) / (step as number) + 1e-9) + 1;
  if (count > MAX_CASES) refuse(`the limit for a sweep is ${counted(MAX_CASES, 'case')}`);
  return Array.from({ length: count }, (_, n) => {
    if (n === 0 || (n === count - 1 && step === undefined)) return String(n === 0 ? from : to);
    if (scale === 'log')
      return String(Number((from * (to / from) ** (n / (count - 1))).toPrecision(12)));
    const stride = step ?? (to - from) / (count - 1);
    const value = from + n * stride;
    return Math.abs(value) < 1e-9 * Math.abs(stride) ? '0' : String(Number(value.toPrecision(12)));
  });
}
