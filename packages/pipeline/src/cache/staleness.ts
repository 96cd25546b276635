import { join, resolve } from 'node:path';
import { quote } from '@fieldline/script';
import { displayPath, matchIgnoringCase, portablePath } from '@fieldline/toolkit';
import { valueOf } from '../plan/cases.ts';
import type { Task } from '../plan/task.ts';
import { MISSING, treeOf, type FileHashes } from './hashes.ts';
import { UNSETTLED, type Receipt } from './state.ts';

/** Everything about a task's command that is not a parameter, a file's content or the tool. */
export function identityOf({ step, recipe, needs, inspection, folder }: Task): string {
  const named = inspection.sources.map((path) => portablePath(folder, path));
  return JSON.stringify([step.tool.text, recipe, needs.map(({ key }) => key), named]);
}

/** The files that a task depends on whatever its summary says. */
export function declaredInputs(task: Task, withNeeds: boolean): string[] {
  const folders = withNeeds ? task.needs.map(({ folder }) => folder) : [];
  return [...task.inspection.sources, ...folders].flatMap((path) => treeOf(path));
}

/** Why a task has to run; undefined if its folder is up to date. */
export function whyStale(
  task: Task,
  receipt: Receipt | undefined,
  hashes: FileHashes,
): string | undefined {
  if (!receipt) return 'it has not run before';
  if (receipt.identity === null) return 'its last run did not finish';
  return (
    changedParameter(task, receipt) ??
    (receipt.identity === identityOf(task) ? undefined : 'its entry in the pipeline changed') ??
    changedTool(task, receipt, hashes) ??
    changedInput(task, receipt, hashes) ??
    changedOutput(task, receipt, hashes)
  );
}

function changedParameter({ values }: Task, { params }: Receipt): string | undefined {
  const show = (value: string | null): string =>
    value === null ? "the script's default" : /^[\w.+-]+$/.test(value) ? value : quote(value);
  for (const [name, before] of Object.entries(params)) {
    const now = valueOf(values, name) ?? null;
    if (now !== before) return `the parameter ${name} changed from ${show(before)} to ${show(now)}`;
  }
  return undefined;
}

function changedTool(task: Task, receipt: Receipt, hashes: FileHashes): string | undefined {
  const { fingerprint, toolFiles } = task.inspection;
  const tool = `the tool ${task.step.tool.text} changed`;
  // By content and not by path, so that a project can be moved.
  const before = Object.values(receipt.toolFiles);
  if (fingerprint !== receipt.fingerprint || toolFiles.length !== before.length) return tool;
  const altered = toolFiles.findIndex((path, at) => hashes.of(path) !== before[at]);
  if (altered < 0) return undefined;
  return altered === 0 ? tool : `${displayPath(toolFiles[altered])} changed`;
}

function changedInput({ folder }: Task, receipt: Receipt, hashes: FileHashes): string | undefined {
  const read = new Set<string>();
  for (const [name, before] of Object.entries(receipt.inputs)) {
    const path = resolve(folder, name);
    read.add(path);
    if (before === UNSETTLED) return `${displayPath(path)} changed during the last run`;
    const now = hashes.of(path);
    if (now !== before) return `${displayPath(path)} ${now === MISSING ? 'is missing' : 'changed'}`;
  }
  const appeared = receipt.absent
    .flatMap((name) => matchIgnoringCase(resolve(folder, name)))
    .find((path) => !read.has(path));
  return appeared && `${displayPath(appeared)} has appeared`;
}

function changedOutput({ folder }: Task, receipt: Receipt, hashes: FileHashes): string | undefined {
  for (const [name, before] of Object.entries(receipt.outputs)) {
    const now = hashes.of(join(folder, name));
    if (now !== before)
      return `the output ${name} ${now === MISSING ? 'is missing' : 'was altered'}`;
  }
  return undefined;
}
