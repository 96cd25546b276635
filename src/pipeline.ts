import { runPipelineWith, type PipelineOptions, type RunResult } from '@fieldline/pipeline';
import { installation } from './commands.ts';

export type { PipelineOptions, RunResult } from '@fieldline/pipeline';
export { InputError } from '@fieldline/script';

/** Runs a pipeline as `fieldline run` does. Rejects on bad input; a failed step shows in `status`. */
export function runPipeline(file: string, options: PipelineOptions = {}): Promise<RunResult> {
  return runPipelineWith(installation(), file, options);
}
