import type { Installation } from './installation.ts';
import { findPipeline, runOnce, type RunResult } from './run/runner.ts';
import { settingsFrom, type PipelineOptions } from './settings.ts';

export type { BuiltinTool, Installation } from './installation.ts';
export type { RunResult } from './run/runner.ts';
export type { PipelineOptions } from './settings.ts';

/** Runs a pipeline file. Rejects if the file or a script is invalid; a failed step is in the result. */
export async function runPipelineWith(
  installation: Installation,
  file: string,
  options: PipelineOptions,
): Promise<RunResult> {
  return runOnce(findPipeline(file), settingsFrom(options), installation);
}
