import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fieldline, project, readText } from '../../../test/support/index.ts';

export const STUB = { command: [process.execPath, 'tool.mjs'], contract: true };

/** JSON is YAML too, so a pipeline can be given as an object. */
export function pipelineText(steps, rest = {}) {
  return JSON.stringify(
    { version: 1, ...rest, tools: { stub: STUB, ...rest.tools }, steps },
    undefined,
    1,
  );
}

export function stubProject(steps, files, rest) {
  const tool = readFileSync(join(import.meta.dirname, 'tool.mjs'));
  return project({ 'p.yaml': pipelineText(steps, rest), 'tool.mjs': tool, ...files });
}

/** A stub step whose script is NAME.txt. */
export function stub(name, ...needs) {
  return { tool: 'stub', script: `${name}.txt`, needs };
}

export function shell(line, ...args) {
  return { command: ['sh', '-c', line, 'sh', ...args] };
}

/** Each step's `key` (`CASE/STEP`) leads to its record. */
export function byKey(steps) {
  return Object.fromEntries(
    steps.map((step) => [step.case ? `${step.case}/${step.id}` : step.id, step]),
  );
}

export function statuses(steps) {
  return Object.fromEntries(Object.entries(byKey(steps)).map(([key, step]) => [key, step.status]));
}

export async function run(folder, ...flags) {
  const result = await fieldline(folder, ['run', 'p.yaml', '--json', ...flags]);
  return { ...result, steps: byKey(result.json.steps), statuses: statuses(result.json.steps) };
}

/** The stub's starts so far, as [step, pid]. */
export function starts(folder) {
  if (!existsSync(join(folder, 'starts.log'))) return [];
  return readText(folder, 'starts.log')
    .trim()
    .split('\n')
    .filter(Boolean)
    .map((line) => [line.split(' ')[0], Number(line.split(' ')[1])]);
}

/** A process that has ended but was never reaped does not count. */
export function isRunning(pid) {
  try {
    process.kill(pid, 0);
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
