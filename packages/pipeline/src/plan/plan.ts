import { join } from 'node:path';
import type { StepDefinition } from '../file/pipeline.ts';
import type { Expectation } from '../run/expect.ts';
import {
  distinctNames,
  expandCases,
  sweptNames,
  valueOf,
  type Case,
  type Values,
} from './cases.ts';
import { inspect, type Inspector } from './inspect.ts';
import { folderNames } from './names.ts';
import { prepare, type Preparation } from './recipe.ts';
import type { Inspection, Plan, Task } from './task.ts';
import { checkOwnSettings, checkUsage } from './usage.ts';

/** The cases in which a step would run alike. */
interface Group {
  readonly preparation: Preparation;
  readonly inspection: Inspection;
  readonly used: readonly string[];
  readonly needs: readonly Task[];
  /** In lower case: the parameters of the case that this run and those before it depend on. */
  readonly dependsOn: ReadonlySet<string>;
  readonly cases: Case[];
  readonly expectations: Map<string, Expectation>;
}

/** Turns steps and cases into tasks, validating every script on the way. */
export async function makePlan(inspector: Inspector, set: Values): Promise<Plan> {
  const { pipeline, outDir } = inspector;
  const cases = expandCases(pipeline, set);
  const planner = new Planner(inspector, cases);
  const tasks: Task[] = [];
  for (const step of pipeline.steps)
    for (const task of await planner.tasksOf(step)) tasks.push(task);
  return {
    pipeline,
    outDir,
    cases,
    tasks,
    warnings: checkUsage(pipeline, set, cases, planner.usage),
  };
}

class Planner {
  /** In lower case, every parameter that something reads, and `*` if a script could not be checked. */
  readonly usage = new Set<string>();
  private readonly inspector: Inspector;
  private readonly cases: readonly Case[];
  /** The parameters whose values set cases apart. */
  private readonly varying: readonly string[];
  private readonly byStep = new Map<string, Map<Case, Task>>();
  private readonly dependsOn = new Map<Task, ReadonlySet<string>>();

  constructor(inspector: Inspector, cases: readonly Case[]) {
    this.inspector = inspector;
    this.cases = cases;
    const derived = Object.keys(cases[0].values).filter((name) =>
      cases.some(({ values }) => values[name] !== cases[0].values[name]),
    );
    this.varying = distinctNames([...sweptNames(inspector.pipeline), ...derived]);
  }

  async tasksOf(step: StepDefinition): Promise<Task[]> {
    const groups = new Map<string, Group>();
    const inspect = this.inspections(step);
    const read = new Set<string>();
    for (const one of this.cases) {
      const preparation = prepare(step, one.values);
      const { recipe, values, sources, expectations } = preparation;
      const inspection = await inspect(preparation);
      const used = distinctNames([
        ...preparation.used,
        ...(inspection.used ?? Object.keys(values)),
      ]);
      const needs = [
        ...new Set(step.needs.map(({ text }) => this.byStep.get(text)?.get(one) as Task)),
      ];
      const key = JSON.stringify([recipe, needs.map((need) => need.key), settingsOf(values, used)]);
      const fromCase = (name: string): string[] =>
        (sources.get(name.toLowerCase()) ?? [name]).map((source) => source.toLowerCase());
      const dependsOn = new Set([
        ...used.flatMap(fromCase),
        ...needs.flatMap((need) => [...(this.dependsOn.get(need) ?? [])]),
      ]);
      const group: Group = groups.get(key) ?? {
        preparation,
        inspection,
        used,
        needs,
        dependsOn,
        cases: [],
        expectations: new Map(),
      };
      groups.set(key, group);
      group.cases.push(one);
      for (const expectation of expectations)
        group.expectations.set(JSON.stringify(expectation), expectation);
      for (const name of [...dependsOn, ...preparation.usedByExpectations.flatMap(fromCase)])
        this.usage.add(name);
      if (!inspection.used) this.usage.add('*');
      for (const name of [...used, ...preparation.usedByExpectations]) read.add(name);
    }
    checkOwnSettings(step, [...read]);
    return this.name(step, [...groups.values()]);
  }

  /** Gives a function that checks a step once for each setting of the parameters that it uses. */
  private inspections(step: StepDefinition): (preparation: Preparation) => Promise<Inspection> {
    const known = new Map<string, Inspection>();
    const nameLists = new Map<string, readonly string[]>();
    return async ({ recipe, values }) => {
      const keyFor = (names: readonly string[]): string =>
        JSON.stringify([recipe, settingsOf(values, names)]);
      for (const names of nameLists.values()) {
        const match = known.get(keyFor(names));
        if (match) return match;
      }
      const inspection = await inspect(this.inspector, step, recipe, values);
      const names = inspection.used ?? [];
      nameLists.set(names.join(), names);
      known.set(keyFor(names), inspection);
      return inspection;
    };
  }

  /** A task of one case takes that case's folder. One of several is named by what they share. */
  private name(step: StepDefinition, groups: readonly Group[]): Task[] {
    const relevant = (group: Group): string[] =>
      this.varying.filter((name) => group.dependsOn.has(name.toLowerCase()));
    const isCommon =
      groups.length === 1 && (relevant(groups[0]).length === 0 || groups[0].cases.length > 1);
    const shared = isCommon ? [] : groups.filter((group) => group.cases.length > 1);
    const labels = shared.map((group) => ({
      values: settingsOf(group.cases[0].values, relevant(group)).map(
        ([name, value]) => [name, value ?? 'default'] as const,
      ),
    }));
    const taken = shared.length > 0 ? this.cases.map(({ name }) => name ?? '') : [];
    const sharedNames = new Map(folderNames(labels, taken).map((name, at) => [shared[at], name]));
    const byCase = new Map<Case, Task>();
    this.byStep.set(step.id, byCase);
    const keys = new Set<string>();
    return groups.map((group) => {
      const {
        preparation: { recipe, values },
        inspection,
        used,
        needs,
        cases,
      } = group;
      const preferred = isCommon ? null : (sharedNames.get(group) ?? cases[0].name);
      const caseName = keys.has(`${preferred}/${step.id}`) ? cases[0].name : preferred;
      const key = caseName === null ? step.id : `${caseName}/${step.id}`;
      keys.add(key);
      const folder = join(this.inspector.outDir, key);
      const expectations = [...group.expectations.values()];
      const task = {
        step,
        recipe,
        inspection,
        values,
        used,
        needs,
        cases,
        caseName,
        key,
        folder,
        expectations,
      };
      this.dependsOn.set(task, group.dependsOn);
      for (const one of cases) byCase.set(one, task);
      return task;
    });
  }
}

function settingsOf(values: Values, names: readonly string[]): [string, string | undefined][] {
  return names.map((name) => [name, valueOf(values, name)]);
}
