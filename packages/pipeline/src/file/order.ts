import { InputError, quote, suggest } from '@fieldline/script';
import type { StepDefinition } from './pipeline.ts';

/** The steps in the file's order, except that each comes after those it needs. */
export function orderSteps(steps: readonly StepDefinition[]): StepDefinition[] {
  const byId = new Map(steps.map((step) => [step.id, step]));
  requireDistinctFolders(steps);
  const ordered = new Set<StepDefinition>();
  // A stack of its own, because a long chain would overflow the call stack.
  const trail: StepDefinition[] = [];
  for (const root of steps) {
    if (!ordered.has(root)) trail.push(root);
    for (let step = trail.at(-1); step; step = trail.at(-1)) {
      const need = step.needs.find(({ text }) => !ordered.has(byId.get(text) as StepDefinition));
      if (!need) {
        ordered.add(step);
        trail.pop();
        continue;
      }
      const next = byId.get(need.text);
      if (!next) {
        const others = [...byId.keys()].filter((id) => id !== step.id);
        throw new InputError(
          `unknown step ${quote(need.text)}.${suggest(need.text, others)}`,
          need.place,
        );
      }
      if (trail.includes(next)) {
        const cycle = [...trail.slice(trail.indexOf(next)), next].map(({ id }) => id).join(' → ');
        throw new InputError(`the steps need each other in a cycle: ${cycle}`, need.place);
      }
      trail.push(next);
    }
  }
  return [...ordered];
}

function requireDistinctFolders(steps: readonly StepDefinition[]): void {
  const seen = new Map<string, string>();
  for (const { id, place } of steps) {
    const twin = seen.get(id.toLowerCase());
    if (twin)
      throw new InputError(
        `${quote(id)} and ${quote(twin)} would share a folder on some disks`,
        place,
      );
    seen.set(id.toLowerCase(), id);
  }
}
