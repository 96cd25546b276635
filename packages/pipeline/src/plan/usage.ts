import { InputError, locate, parseNumber, quote, suggest, type Place } from '@fieldline/script';
import type { Pipeline, StepDefinition } from '../file/pipeline.ts';
import { sameName, sweptNames, valueOf, type Case, type Values } from './cases.ts';

/**
 * Refuses a parameter that is set or swept to no effect, since the results would look like an answer
 * to a question that was never put. Returns warnings for idle defaults.
 */
export function checkUsage(
  pipeline: Pipeline,
  set: Values,
  cases: readonly Case[],
  direct: ReadonlySet<string>,
): string[] {
  checkStudy(pipeline, cases);
  if (direct.has('*')) return [];
  const used = withIngredients(pipeline, direct);
  const isIdle = (name: string): boolean => !used.has(name.toLowerCase());
  const inUse = [...used].map(
    (name) => [...pipeline.params.keys()].find((key) => sameName(key, name)) ?? name,
  );
  const refuse = (name: string, role: string, place?: Place): never => {
    throw new InputError(
      `no step uses the parameter ${quote(name)}, ${role}.${suggest(name, inUse)}`,
      place,
    );
  };
  const isDeclared = (name: string): boolean =>
    [...pipeline.params.keys()].some((key) => sameName(key, name));
  const warnings: string[] = [];
  const report = (name: string, role: string, place?: Place): void => {
    if (isIdle(name) && !isDeclared(name)) refuse(name, role, place);
  };
  for (const { name, place } of pipeline.sweep) report(name, 'which is swept', place);
  for (const { values } of pipeline.cases) {
    for (const [name, { place }] of values) report(name, 'which this case sets', place);
  }
  for (const name of Object.keys(set)) report(name, 'given with --set');
  for (const [name, { place }] of pipeline.params) {
    if (isIdle(name)) warnings.push(locate(`no step uses the parameter ${quote(name)}`, place));
  }
  return warnings;
}

/** Refuses a name in a step's `set` that is not among those that the step reads. */
export function checkOwnSettings(
  { id, set, program }: StepDefinition,
  read: readonly string[],
): void {
  // Another program may name a parameter only once it has run.
  if (program?.contract) return;
  for (const [name, { place }] of set) {
    if (read.some((other) => sameName(other, name))) continue;
    const reason = `the step ${quote(id)} does not use the parameter ${quote(name)}.${suggest(name, read)}`;
    throw new InputError(reason, place);
  }
}

/** Adds the parameters that the used ones are computed from. */
function withIngredients({ params, cases }: Pipeline, direct: ReadonlySet<string>): Set<string> {
  const formulas = [...params, ...cases.flatMap(({ values }) => [...values])].filter(
    ([, { text }]) => text.includes('${'),
  );
  const used = new Set(direct);
  for (const name of used) {
    for (const [, { text }] of formulas.filter(([key]) => sameName(key, name))) {
      const inside = [...text.matchAll(/\$\{([^}]*)\}/g)].map((match) => match[1]).join(' ');
      for (const word of inside.match(/\b[a-z_]\w*\b(?!\s*\()/gi) ?? [])
        used.add(word.toLowerCase());
    }
  }
  return used;
}

function checkStudy(pipeline: Pipeline, cases: readonly Case[]): void {
  if (!pipeline.convergence) return;
  const { text: name, place } = pipeline.convergence.parameter;
  const axis = pipeline.sweep.find((candidate) => sameName(candidate.name, name));
  if (!axis) {
    const hint = `Sweep it over three or more sizes, as in "sweep: { ${name}: [0.4, 0.2, 0.1] }".`;
    throw new InputError(
      `${quote(name)} is not in the sweep.${suggest(name, sweptNames(pipeline))}`,
      place,
      hint,
    );
  }
  const sizes = [...axis.values, ...cases.map(({ values }) => valueOf(values, name) ?? '')].map(
    parseNumber,
  );
  if (new Set(axis.values.map(parseNumber)).size < axis.values.length && !sizes.includes(undefined))
    throw new InputError('two of these cell sizes are the same number', axis.place);
  if (axis.values.length >= 3 && sizes.every((size) => size !== undefined && size > 0)) return;
  throw new InputError(
    'a convergence study needs three or more cell sizes, all positive',
    axis.place,
  );
}
