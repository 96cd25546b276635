import { mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseSummary, type Summary } from '@fieldline/formats';
import { quote } from '@fieldline/script';
import {
  describeError,
  displayPath,
  isFile,
  isInside,
  kindOf,
  matchIgnoringCase,
  portablePath,
} from '@fieldline/toolkit';
import { changeTime, signatureOf, treeOf, type FileHashes } from '../cache/hashes.ts';
import { declaredInputs, identityOf } from '../cache/staleness.ts';
import { UNSETTLED, type Receipt, type Receipts } from '../cache/state.ts';
import type { Executor } from '../executors/executor.ts';
import { distinctNames, valueOf } from '../plan/cases.ts';
import { logFile, workFolder, type Task } from '../plan/task.ts';
import { clearFailed, clearWork, filesUnder, install, keepFailed } from './folders.ts';
import { inputsFromNeeds, launchOf, printedSummary } from './launch.ts';
import { logTail } from './log.ts';
import { whyNoSpace } from './space.ts';

const MAX_SUMMARY_BYTES = 10_000_000;

/** What an attempt needs from the runner. */
export interface Workshop {
  readonly hashes: FileHashes;
  readonly receipts: Receipts;
  /** Hears of the paths that a tool read or looked for, and whether each changed under it. */
  consulted(path: string, unsettled?: boolean): void;
}

export type AttemptResult =
  | { readonly kind: 'done'; readonly receipt: Receipt }
  | { readonly kind: 'failed'; readonly reason: string; readonly said: string }
  | { readonly kind: 'cancelled' };

/** The tool's doing, not the runner's. The message completes "the tool ...". */
class ToolFault extends Error {}

/** One run of a task's tool, from an empty work folder to installed outputs and a receipt. */
export class Attempt {
  readonly task: Task;
  readonly reason: string;
  readonly result: Promise<AttemptResult>;
  private readonly workshop: Workshop;
  private readonly cwd: string;
  private readonly controller = new AbortController();
  /** The signature of each file that the tool might read, from just before it started. */
  private readonly before = new Map<string, string>();
  private startTime = 0n;

  constructor(
    workshop: Workshop,
    task: Task,
    reason: string,
    cwd: string,
    executor: Executor,
    threads: number,
  ) {
    this.workshop = workshop;
    this.task = task;
    this.reason = reason;
    this.cwd = cwd;
    this.result = this.run(executor, threads);
  }

  cancel(): void {
    this.controller.abort();
  }

  /** Whether a file that the tool is known to read has been written since it started. */
  isOvertaken(): boolean {
    return [...this.before.keys()].some((path) => this.hasChanged(path));
  }

  private async run(executor: Executor, threads: number): Promise<AttemptResult> {
    const { task, controller } = this;
    let summary: Summary | undefined;
    try {
      this.prepare();
      const { failure } = await executor.run(launchOf(task, this.cwd, threads), controller.signal);
      if (controller.signal.aborted) {
        clearWork(task);
        return { kind: 'cancelled' };
      }
      const noSpace = whyNoSpace(dirname(task.folder));
      if (noSpace) {
        clearWork(task);
        const reason = `${noSpace}, so the outputs of ${task.step.tool.text} were dropped`;
        return { kind: 'failed', reason, said: '' };
      }
      summary = this.readSummary(failure === undefined);
      const read = this.noteFiles(summary);
      if (failure) throw new ToolFault(failure);
      return { kind: 'done', receipt: this.finish(summary, read) };
    } catch (error) {
      const reason =
        error instanceof ToolFault
          ? `${task.step.tool.text} ${error.message}`
          : describeError(error);
      try {
        keepFailed(task);
      } catch {
        // The reason above is the one to report; a full disk would only repeat it here.
      }
      return {
        kind: 'failed',
        reason,
        said: summary?.error ?? logTail(logFile(task), 12).join('\n'),
      };
    }
  }

  private prepare(): void {
    const { task, workshop } = this;
    clearWork(task);
    mkdirSync(workFolder(task), { recursive: true });
    writeFileSync(logFile(task), '');
    const earlier = Object.keys(workshop.receipts.get(task.key)?.inputs ?? {}).map((name) =>
      resolve(task.folder, name),
    );
    for (const path of [...task.inspection.toolFiles, ...declaredInputs(task, true), ...earlier]) {
      this.before.set(path, signatureOf(path));
    }
    this.startTime = changeTime(logFile(task));
    const lacking = inputsFromNeeds(task, this.cwd).find(({ paths }) => !paths.some(kindOf));
    if (lacking)
      throw new ToolFault(`was not started: its input ${quote(lacking.name, 200)} does not exist`);
  }

  private hasChanged(path: string): boolean {
    const signature = this.before.get(path);
    return signature === undefined
      ? changeTime(path) >= this.startTime
      : signature !== signatureOf(path);
  }

  /** The summary that the tool printed, or else the one that it left among its outputs. */
  private readSummary(mustBeValid: boolean): Summary | undefined {
    const work = workFolder(this.task);
    const left = kindOf(work) ? filesUnder(work).filter((name) => /^[^/]*\.json$/.test(name)) : [];
    for (const path of [printedSummary(this.task), ...left.map((name) => join(work, name))]) {
      if (!isFile(path) || statSync(path).size > MAX_SUMMARY_BYTES) continue;
      try {
        const summary = parseSummary(readFileSync(path, 'utf8'));
        if (summary) return summary;
      } catch (error) {
        if (mustBeValid)
          throw new ToolFault(`wrote a summary that cannot be used: ${(error as Error).message}`);
      }
    }
    return undefined;
  }

  /** The files that the result depends on, each with whether it changed while the tool ran. */
  private noteFiles(summary: Summary | undefined): Map<string, boolean> {
    const { task, workshop } = this;
    const work = workFolder(task);
    const isExact = task.recipe.contract && summary !== undefined;
    const paths = [
      ...declaredInputs(task, !isExact),
      ...inputsFromNeeds(task, this.cwd).flatMap(({ paths: all }) =>
        all.filter(kindOf).flatMap((path) => treeOf(path)),
      ),
      ...(summary?.reads ?? []).map((name) => resolve(work, name)),
    ];
    const read = new Map(
      paths.filter((path) => !isInside(work, path)).map((path) => [path, this.hasChanged(path)]),
    );
    for (const [path, unsettled] of read) workshop.consulted(path, unsettled);
    for (const path of (summary?.absent ?? []).map((name) => resolve(work, name))) {
      workshop.consulted(
        path,
        matchIgnoringCase(path).some((match) => !read.has(match) && this.hasChanged(match)),
      );
    }
    return read;
  }

  private finish(summary: Summary | undefined, read: ReadonlyMap<string, boolean>): Receipt {
    const { task } = this;
    const { hashes, receipts } = this.workshop;
    const outputs = filesUnder(workFolder(task));
    const used = distinctNames([...task.used, ...Object.keys(summary?.params ?? {})]);
    this.requireSound(summary, outputs, used, read);
    // The check comes after the hash, so that an edit between the two is caught as well.
    const hashOf = (path: string): string => {
      const hash = hashes.of(path);
      return this.hasChanged(path) ? UNSETTLED : hash;
    };
    const inputs = [...read.keys()].map((path) => [portablePath(task.folder, path), hashOf(path)]);
    const unsettled = inputs
      .filter(([, hash]) => hash === UNSETTLED)
      .map(([name]) => displayPath(resolve(task.folder, name)));
    const previous = Object.keys(receipts.get(task.key)?.outputs ?? {});
    const receipt: Receipt = {
      formatVersion: 1,
      key: task.key,
      identity: identityOf(task),
      fingerprint: task.inspection.fingerprint,
      toolFiles: Object.fromEntries(
        task.inspection.toolFiles.map((path, at) => [at, hashOf(path)]),
      ),
      params: Object.fromEntries(used.map((name) => [name, valueOf(task.values, name) ?? null])),
      inputs: Object.fromEntries(inputs),
      absent: (summary?.absent ?? []).filter(
        (name) => !isInside(workFolder(task), resolve(workFolder(task), name)),
      ),
      outputs: Object.fromEntries(
        outputs.map((name) => [name, hashes.of(join(workFolder(task), name))]),
      ),
      metrics: summary?.metrics ?? {},
      warnings: [
        ...(summary?.warnings ?? []),
        ...unsettled.map((path) => `${path} changed during the run, so the step will run again`),
      ],
    };
    // If the runner dies among the renames, the next one finds out which files here are its own.
    const claimed = Object.fromEntries([...previous, ...outputs].map((name) => [name, UNSETTLED]));
    if (kindOf(task.folder)) receipts.put({ ...receipt, identity: null, outputs: claimed });
    install(task, outputs, previous);
    receipts.put(receipt);
    clearWork(task);
    clearFailed(task);
    return receipt;
  }

  /** Refuses a result that exited 0 and still cannot stand. */
  private requireSound(
    summary: Summary | undefined,
    outputs: readonly string[],
    used: readonly string[],
    read: ReadonlyMap<string, boolean>,
  ): void {
    const { recipe, folder, cases, step } = this.task;
    if (summary && summary.status !== 'ok')
      throw new ToolFault(`reported the status ${quote(String(summary.status))}`);
    const missing = recipe.outputs.find((name) => !kindOf(join(workFolder(this.task), name)));
    if (missing) throw new ToolFault(`did not write the output ${quote(missing)} into \${out}`);
    const source = outputs.find((name) => read.has(join(folder, name)));
    if (source)
      throw new ToolFault(`would overwrite its own input, ${displayPath(join(folder, source))}`);
    const unforeseen = used.filter((name) => !this.task.used.includes(name) && !step.set.has(name));
    const differing = unforeseen.find((name) =>
      cases.some(({ values }) => valueOf(values, name) !== valueOf(cases[0].values, name)),
    );
    if (differing && recipe.contract) {
      throw new ToolFault(
        `used the swept parameter ${quote(differing)}, which its --check did not report`,
      );
    }
  }
}
