import { dirname, resolve } from 'node:path';
import { InputError, quote, suggest } from '@fieldline/script';
import { kindOf } from '@fieldline/toolkit';
import type { Installation } from '../installation.ts';
import { sameName, type Values } from '../plan/cases.ts';
import { setFlags } from '../plan/inspect.ts';
import type { Instruction } from './parse.ts';
import { TaskTree } from './paths.ts';

/**
 * Walks through a task without doing anything, to refuse a path that leaves the tree or a script
 * that is invalid. Returns the script of each program line.
 */
export async function validateBatch(
  path: string,
  instructions: readonly Instruction[],
  set: Values,
  installation: Installation,
): Promise<Map<Instruction, string>> {
  const tree = new TaskTree(dirname(path));
  const scripts = new Map<Instruction, string>();
  // Once a file has been copied or renamed, a script may not yet be what it will be when its turn comes.
  let isForeseeable = true;
  // The parameters of the scripts, for as long as every script could be checked.
  let used: string[] | undefined = [];
  for (const instruction of instructions) {
    const { action, conditions, place } = instruction;
    for (const condition of conditions) tree.confined(condition.path);
    if (action.kind === 'chdir') {
      const folder = tree.confined(action.path);
      if (kindOf(folder) === 'folder') tree.folder = folder;
      else if (conditions.length === 0)
        throw new InputError(`there is no folder ${quote(action.path.text)}`, action.path.place);
    } else if ('paths' in action) {
      for (const token of action.kind === 'rename' ? action.paths.slice(0, 1) : action.paths)
        tree.confined(token);
      isForeseeable &&= action.kind === 'erase';
    } else if (action.kind === 'program') {
      const script = tree.script(action.script);
      scripts.set(instruction, script);
      if (!isForeseeable || conditions.length > 0) {
        used = undefined;
        continue;
      }
      const tool = await installation.tools.get(action.tool)?.load();
      const { error, summary, folder } = (await tool?.check([script, ...setFlags(set)])) ?? {};
      if (error instanceof InputError && error.place?.line === undefined)
        throw new InputError(error.message.split('\n')[0], place);
      if (error) throw error;
      used?.push(...Object.keys(summary?.params ?? {}));
      if (folder && summary?.reads[0]) scripts.set(instruction, resolve(folder, summary.reads[0]));
    }
  }
  if (used) requireUsed(set, used);
  return scripts;
}

function requireUsed(set: Values, used: readonly string[]): void {
  const idle = Object.keys(set).find((name) => !used.some((other) => sameName(other, name)));
  if (idle === undefined) return;
  throw new InputError(
    `no script uses the parameter ${quote(idle)}, given with --set.${suggest(idle, new Set(used))}`,
  );
}
