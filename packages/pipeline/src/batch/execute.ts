import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname, join } from 'node:path';
import { parseSummary, type StepRecord } from '@fieldline/formats';
import { describeError, isFile, kindOf } from '@fieldline/toolkit';
import type { Executor } from '../executors/executor.ts';
import { openExecutor } from '../executors/open.ts';
import { pipelineName } from '../file/read.ts';
import type { Installation } from '../installation.ts';
import { setFlags } from '../plan/inspect.ts';
import { logTail } from '../run/log.ts';
import { activeMarker, takeFolder } from '../run/workspace.ts';
import type { RunSettings } from '../settings.ts';
import { runFileCommand } from './files.ts';
import type { Action, Instruction } from './parse.ts';
import { batchStateFolder, TaskTree } from './paths.ts';

export interface BatchContext {
  readonly path: string;
  readonly settings: RunSettings;
  readonly installation: Installation;
  echo(text: string): void;
}

type Result = Pick<StepRecord, 'status' | 'reason'> & Partial<StepRecord>;

/** The record of one line that starts a program or handles files. */
export function lineRecord(
  { action, place }: Instruction,
  dir: string,
  result: Result,
): StepRecord {
  const tool = action.kind === 'program' ? action.tool : action.kind;
  return {
    id: `line${place.line}`,
    case: null,
    tool,
    dir,
    metrics: {},
    outputs: [],
    expectations: [],
    warnings: [],
    ...result,
  };
}

export function lineLabel({ place }: Instruction): string {
  return `line ${place.line} (${place.text?.trim()})`;
}

/** Runs the lines in order, each to its end, and stops at the first that fails. */
export async function executeBatch(
  context: BatchContext,
  instructions: readonly Instruction[],
): Promise<StepRecord[]> {
  const { path, settings } = context;
  const state = batchStateFolder(path);
  const lock = await takeFolder(state, dirname(path), settings);
  const marker = activeMarker(dirname(path), pipelineName(path));
  const executor = await openExecutor(settings.executor, lock.token, state, {});
  const tree = new TaskTree(dirname(path));
  const records: StepRecord[] = [];
  try {
    writeFileSync(marker, `${process.pid}\n`);
    for (const instruction of instructions) {
      const hasFailed = records.some(({ status }) => status === 'failed') && !settings.keepGoing;
      const halt = settings.signal?.aborted
        ? 'the run was interrupted'
        : hasFailed && 'an earlier line failed';
      const started = performance.now();
      const result = halt
        ? { status: 'skipped' as const, reason: halt }
        : await runLine(context, instruction, tree, executor).catch((error: unknown) => ({
            status: 'failed' as const,
            reason: describeError(error),
          }));
      if (!result || ['echo', 'bell'].includes(instruction.action.kind)) continue;
      const record = lineRecord(instruction, tree.folder, result);
      records.push(record);
      settings.observer.finished(
        lineLabel(instruction),
        record,
        record.outputs.length > 0 ? (performance.now() - started) / 1000 : undefined,
      );
    }
  } finally {
    await executor.close();
    rmSync(marker, { force: true });
    lock.release();
  }
  return records;
}

async function runLine(
  context: BatchContext,
  instruction: Instruction,
  tree: TaskTree,
  executor: Executor,
): Promise<Result | undefined> {
  const { action, conditions } = instruction;
  if (!conditions.every(({ path, exists }) => tree.matches(path).length > 0 === exists)) {
    return { status: 'skipped', reason: 'its IF does not hold' };
  }
  if ('paths' in action)
    return { status: 'ran', reason: runFileCommand(action.kind, action.paths, tree) };
  if (action.kind === 'program') return runProgram(context, instruction, action, tree, executor);
  if (action.kind === 'echo') context.echo(action.text);
  else if (action.kind === 'bell') process.stderr.write('\u0007');
  else if (kindOf(tree.confined(action.path)) === 'folder')
    tree.folder = tree.confined(action.path);
  else return { status: 'failed', reason: 'there is no such folder' };
  return undefined;
}

async function runProgram(
  { path, settings, installation }: BatchContext,
  instruction: Instruction,
  { tool, script: token }: Extract<Action, { kind: 'program' }>,
  tree: TaskTree,
  executor: Executor,
): Promise<Result> {
  const script = tree.script(token);
  const step = `line${instruction.place.line}`;
  const [log, stdout] = ['log', 'json'].map((ending) =>
    join(batchStateFolder(path), `${step}.${ending}`),
  );
  for (const file of [log, stdout]) writeFileSync(file, '');
  const threads = Math.min(executor.threadsFor(1), availableParallelism());
  const argv = [
    ...installation.command,
    tool,
    script,
    ...setFlags(settings.set),
    '--threads',
    String(threads),
    '--json',
  ];
  const label = lineLabel(instruction);
  settings.observer.started(label, 'a task runs every line');
  const timer = setInterval(
    () => settings.observer.progress(0, 1, [[label, logTail(log, 1)[0] ?? '']]),
    500,
  );
  const launch = {
    step,
    argv,
    cwd: tree.folder,
    env: { FIELDLINE_STEP: step },
    log,
    stdout,
    resources: {},
    timeout: undefined,
  };
  const { failure } = await executor
    .run(launch, settings.signal ?? new AbortController().signal)
    .finally(() => clearInterval(timer));
  const summary = isFile(stdout) ? parseSummary(readFileSync(stdout, 'utf8')) : undefined;
  if (settings.signal?.aborted) return { status: 'skipped', reason: 'the run was interrupted' };
  if (failure)
    return {
      status: 'failed',
      reason: `${tool} ${failure}`,
      error: summary?.error ?? logTail(log, 12).join('\n'),
    };
  const { metrics = {}, writes = [], warnings = [] } = summary ?? {};
  return {
    status: 'ran',
    reason: `wrote ${writes.join(', ')}`,
    dir: dirname(script),
    metrics,
    outputs: writes,
    warnings,
  };
}
