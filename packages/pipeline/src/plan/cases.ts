import { counted, InputError, Parameters, quote } from '@fieldline/script';
import type { NamedCase, Pipeline, SweepAxis } from '../file/pipeline.ts';
import { MAX_CASES } from '../file/sweep.ts';
import { folderNames, type Label } from './names.ts';

/** Parameter values by name, spelt as the user spelt them. */
export type Values = Readonly<Record<string, string>>;

export interface Case {
  /** Also the name of its folder. Null for the one case of a pipeline that sweeps nothing. */
  readonly name: string | null;
  readonly label: Label;
  readonly values: Values;
}

/** The value of a parameter, whose name is blind to case. */
export function valueOf(values: Values, name: string): string | undefined {
  if (Object.hasOwn(values, name)) return values[name];
  return Object.entries(values).find(([key]) => sameName(key, name))?.[1];
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

/** The names in a list, each once whatever its case. */
export function distinctNames(names: readonly string[]): string[] {
  return names.filter((name, at) => names.findIndex((other) => sameName(name, other)) === at);
}

/** The parameters that the sweep or the named cases set. */
export function sweptNames({ sweep, cases }: Pipeline): string[] {
  const named = new Set(cases.flatMap(({ values }) => [...values.keys()]));
  return distinctNames([...named, ...sweep.map(({ name }) => name)]);
}

/** Every named case with every combination of the sweep. A value from --set overrides them all. */
export function expandCases(pipeline: Pipeline, set: Values): Case[] {
  const axes = pipeline.sweep.map((axis) => {
    const pinned = valueOf(set, axis.name);
    return pinned === undefined ? axis : { ...axis, values: [pinned] };
  });
  checkSweep(pipeline.cases, axes);
  const combinations = axes.reduce<[string, string][][]>(
    (partial, { name, values }) =>
      partial.flatMap((start) =>
        values.map((value): [string, string][] => [...start, [name, value]]),
      ),
    [[]],
  );
  const drafts = (pipeline.cases.length > 0 ? pipeline.cases : [undefined]).flatMap((named) =>
    combinations.map((values) => ({ named, label: { name: named?.name, values } })),
  );
  const isSweep = axes.length + pipeline.cases.length > 0;
  const ids = pipeline.steps.map(({ id }) => id);
  const names = folderNames(
    drafts.map(({ label }) => label),
    ids,
  );
  return drafts.map(({ named, label }, at) => ({
    name: isSweep ? names[at] : null,
    label,
    values: resolveValues(pipeline, named, { ...Object.fromEntries(label.values), ...set }),
  }));
}

function checkSweep(cases: readonly NamedCase[], axes: readonly SweepAxis[]): void {
  let count = Math.max(1, cases.length);
  for (const { name, values, place } of axes) {
    count *= values.length;
    if (count > MAX_CASES) {
      throw new InputError(
        `the sweep has more than the limit of ${counted(MAX_CASES, 'case')}`,
        place,
      );
    }
    const rival = cases.find((named) =>
      [...named.values.keys()].some((key) => sameName(key, name)),
    );
    if (rival)
      throw new InputError(
        `${quote(name)} is swept, and also set by the case ${quote(rival.name)}`,
        place,
      );
  }
}

/** Defaults and a case's own values may be written in terms of other parameters. */
function resolveValues(
  { params, path }: Pipeline,
  named: NamedCase | undefined,
  given: Values,
): Values {
  const parameters = new Parameters(given);
  const written = [...(named?.values ?? []), ...params];
  const declared = distinctNames(written.map(([name]) => name));
  for (const name of declared) {
    const [, { text, place }] = written.find(([key]) => key === name) ?? written[0];
    parameters.declare(name, text, place);
  }
  const names = distinctNames([...params.keys(), ...declared, ...Object.keys(given)]);
  return Object.fromEntries(names.map((name) => [name, parameters.textOf(name, { file: path })]));
}
