import { basename, dirname, extname, resolve } from 'node:path';
import { readText, type Summary } from '@fieldline/formats';
import { InputError, nearestWord, quote, type Source } from '@fieldline/script';
import { ComputationError, describeError, Interrupted } from './errors.ts';
import { MAX_SCRIPT_BYTES } from './files.ts';
import { Job } from './job.ts';
import { kindOf, listFolder, lookUp, type Lookup } from './lookup.ts';
import type { JobOptions, ToolOptions } from './options.ts';

export interface Tool {
  readonly name: string;
  /** The extensions that the input may leave out, in lower case. */
  readonly extensions: readonly string[];
  /** Whether the input may be a result that an earlier step makes, and so is searched for too. */
  readonly takesResult?: boolean;
  /** The extensions that such a result may leave out. */
  readonly resultExtensions?: readonly string[];
  /** Whether the tool only answers a question, and so leaves no summary unless given --out-dir. */
  readonly isQuery?: boolean | ((input: string) => boolean);
  /** The file that the operand stands for, if it is not that file's own name. */
  inputFor?(operand: string): string;
  /** What the names of the outputs start with; by default the input's name without its extension. */
  prefixOf?(input: string, options: ToolOptions): string;
  /** Does the work. It stops once the script is validated if `job.options.check` is set. */
  run(job: Job): Promise<void>;
}

export interface Outcome {
  readonly summary: Summary;
  /** The folder that the summary's paths start from. */
  readonly folder: string;
  /** What stopped the run, if the status is not `ok`. */
  readonly error?: unknown;
}

/** The text of the job's script. */
export function scriptOf(job: Job): Source {
  return job.read(job.input, (file) => readText(file, MAX_SCRIPT_BYTES));
}

/** Runs a tool under the contract. Only a run that ends `ok` or `failed`, or saves its state, changes any file. */
export async function execute(tool: Tool, operand: string, options: JobOptions): Promise<Outcome> {
  const input = tool.inputFor?.(operand) ?? operand;
  let job = new Job(tool.name, resolve(options.cwd ?? '.', input), options);
  try {
    const { found, absent } = findInput(tool, input, options);
    if (found) job = new Job(tool.name, found, options, tool.prefixOf?.(found, options));
    job.missed(absent);
    const isQuery = typeof tool.isQuery === 'function' ? tool.isQuery(job.input) : tool.isQuery;
    const keeps = !options.check && !(isQuery && options.outDir === undefined);
    if (!found && !(tool.takesResult && options.check && !isScriptName(tool, input))) {
      throw missingInput(tool, input);
    }
    if (keeps) job.outputs.verify();
    const failure = await attempt(tool, job);
    const stopped = failure instanceof Interrupted ? 'interrupted' : 'failed';
    const summary = job.summary(failure ? stopped : 'ok', failure?.message);
    if (keeps) job.commit(summary);
    return { summary, folder: job.outputs.folder, error: failure };
  } catch (error) {
    job.outputs.discard();
    const stopped = error instanceof Interrupted ? 'interrupted' : 'failed';
    const status = error instanceof InputError ? 'invalid' : stopped;
    return {
      summary: job.summary(status, describeError(error)),
      folder: job.outputs.folder,
      error,
    };
  }
}

/** Runs a tool for a program that imports it: any status but `ok` rejects. */
export async function runTool(tool: Tool, input: string, options: ToolOptions): Promise<Summary> {
  const { summary, error } = await execute(tool, input, options);
  if (error) throw error;
  return summary;
}

/** Returns what stopped a computation whose outputs are still worth keeping. */
async function attempt(tool: Tool, job: Job): Promise<Error | undefined> {
  try {
    await tool.run(job);
    await job.progress('finishing');
  } catch (error) {
    if (error instanceof ComputationError) return error;
    if (error instanceof Interrupted && error.hasSaved) return error;
    throw error;
  }
  for (const name of job.options.isStep ? [] : job.parameters.unused()) {
    job.warn(`the value set for ${quote(name)} is not used by the script`);
  }
  const [name] = Object.entries(job.metrics).find(([, value]) => !Number.isFinite(value)) ?? [];
  if (name === undefined) return undefined;
  const advice = 'Check the script for values that are far too large or too small.';
  return new ComputationError(`${name} came out as ${job.metrics[name]}`, advice);
}

function isScriptName(tool: Tool, input: string): boolean {
  return tool.extensions.includes(extname(input).toLowerCase());
}

function findInput(tool: Tool, input: string, options: JobOptions): Lookup {
  const folders = [...(tool.takesResult ? (options.search ?? []) : []), options.cwd ?? '.'];
  const endings = [...tool.extensions, ...(extname(input) ? [] : (tool.resultExtensions ?? []))];
  const completed = endings.flatMap((end) => [input + end, input + end.toUpperCase()]);
  const first = lookUp(isScriptName(tool, input) ? [input] : completed, folders);
  if (first.found || isScriptName(tool, input)) return first;
  // A result on an unstructured mesh, such as heat.001 or coil.pou, has an extension after its own.
  const suffixes = /\.(?:\d+|[pn]ou)$/i.test(input) ? (tool.resultExtensions ?? []) : [];
  const second = lookUp([input, ...suffixes.map((end) => input + end)], folders);
  return { found: second.found, absent: [...first.absent, ...second.absent] };
}

function missingInput(tool: Tool, input: string): InputError {
  if (kindOf(input) === 'folder') {
    return new InputError(`this is a folder; ${tool.name} takes a file`, { file: input });
  }
  const name = basename(input) + (extname(input) ? '' : (tool.extensions[0] ?? ''));
  const guess = nearestWord(name, listFolder(dirname(input)));
  const reason = `there is no such file.${guess ? ` Did you mean "${guess}"?` : ''}`;
  return new InputError(reason, { file: input });
}
