import { isAbsolute, join, resolve } from 'node:path';
import type { Launch } from '../executors/executor.ts';
import { setFlags } from '../plan/inspect.ts';
import { logFile, workFolder, type Task } from '../plan/task.ts';
import { fillWord, fillWords, plainText, type Slots } from '../plan/words.ts';

/** The values of a task's placeholders. `cwd` is the pipeline's folder. */
function slotsOf(task: Task, cwd: string, threads: number): Slots {
  const slots: Slots = (slot) => {
    if (slot === 'out') return workFolder(task);
    if (slot === 'threads') return String(threads);
    if (slot === 'script')
      return task.inspection.script ?? resolve(cwd, fillWord(task.recipe.script ?? [], slots));
    return task.needs.find(({ step }) => `needs.${step.id}` === slot)?.folder ?? '';
  };
  return slots;
}

/** Where a tool's standard output goes if that is its summary. */
export function printedSummary(task: Task): string {
  return `${workFolder(task)}.json`;
}

export function launchOf(task: Task, cwd: string, threads: number): Launch {
  const { step, recipe, inspection, values } = task;
  const slots = slotsOf(task, cwd, threads);
  const needs = task.needs.map(({ folder }) => folder);
  const standard = [
    '--out-dir',
    workFolder(task),
    ...needs.flatMap((folder) => ['--search', folder]),
    ...setFlags(values),
    '--threads',
    String(threads),
    '--json',
  ];
  return {
    step: step.id,
    argv: [
      ...inspection.launcher,
      ...fillWords(recipe.command.slice(1), slots, needs),
      ...(recipe.contract && recipe.script ? [slots('script')] : []),
      ...fillWords(recipe.args, slots, needs),
      ...(recipe.contract ? standard : []),
    ],
    cwd,
    env: {
      FIELDLINE_STEP: step.id,
      FIELDLINE_OUT: workFolder(task),
      FIELDLINE_THREADS: String(threads),
    },
    log: logFile(task),
    stdout: recipe.contract ? printedSummary(task) : undefined,
    resources: step.resources,
    timeout: step.timeout,
  };
}

/** The script and the `inputs` that lie in the folders of needed steps, each with its candidates. */
export function inputsFromNeeds(task: Task, cwd: string): { name: string; paths: string[] }[] {
  const slots = slotsOf(task, cwd, 1);
  const { script, inputs } = task.recipe;
  return [...(script && plainText(script) === undefined ? [script] : []), ...inputs].map((word) => {
    const name = fillWord(word, slots);
    const beside = task.needs.map(({ folder }) => join(folder, name));
    return { name, paths: isAbsolute(name) ? [name] : [resolve(cwd, name), ...beside] };
  });
}
