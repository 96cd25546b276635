// Validates a step before anything runs, and learns which files and parameters it uses.
import { isAbsolute, resolve } from 'node:path';
import { parseSummary, type Summary } from '@fieldline/formats';
import { InputError, quote } from '@fieldline/script';
import { describeError, isFile, isInside } from '@fieldline/toolkit';
import type { Pipeline, StepDefinition } from '../file/pipeline.ts';
import type { BuiltinTool, Installation } from '../installation.ts';
import type { Values } from './cases.ts';
import { findProgram } from './programs.ts';
import { findSource, missingSource, type Recipe } from './recipe.ts';
import type { Inspection } from './task.ts';
import { fillWords, plainText } from './words.ts';

const CHECK_SECONDS = 60;

export interface Inspector {
  readonly pipeline: Pipeline;
  readonly outDir: string;
  readonly installation: Installation;
  /** Hears of every path that was read or looked for, also when the inspection then fails. */
  consulted(path: string): void;
}

export function setFlags(values: Values): string[] {
  return Object.entries(values).flatMap(([name, value]) => ['--set', `${name}=${value}`]);
}

export async function inspect(
  inspector: Inspector,
  step: StepDefinition,
  recipe: Recipe,
  values: Values,
): Promise<Inspection> {
  const { installation } = inspector;
  const builtin = step.program ? undefined : installation.tools.get(step.tool.text);
  const toolFiles = step.program ? findToolFiles(inspector, step, recipe) : [];
  const script = await findScript(inspector, step, recipe, builtin);
  const sources = [
    ...(script && isAbsolute(script) && isFile(script) ? [script] : []),
    ...findInputs(inspector, step, recipe),
  ];
  const launcher = builtin ? [...installation.command, step.tool.text] : toolFiles.slice(0, 1);
  const threaded = builtin ? (await builtin.load()).threaded : true;
  const found = {
    launcher,
    threaded,
    fingerprint: builtin?.fingerprint ?? '',
    script,
    toolFiles,
    sources,
  };
  if (!recipe.contract) return { ...found, used: [] };
  // A script that an earlier step writes is not there to be checked.
  if (recipe.script && script === undefined) return { ...found, used: undefined };
  const slots = (slot: string): string =>
    slot === 'script' ? (script ?? '') : slot === 'threads' ? '1' : inspector.outDir;
  const operands = [...(script ? [script] : []), ...fillWords(recipe.args, slots, [])];
  const flags = [...operands, ...setFlags(values), '--out-dir', inspector.outDir];
  const summary = builtin
    ? await checkBuiltin(inspector, step, builtin, flags)
    : await checkProgram(inspector, step, [
        ...launcher,
        ...fillWords(recipe.command.slice(1), slots, []),
        ...flags,
      ]);
  const reads = (summary?.reads ?? []).map((path) => resolve(inspector.outDir, path));
  const own = reads.filter((path) => isSource(inspector, path));
  return {
    ...found,
    sources: [...new Set([...sources, ...own])],
    used: summary && Object.keys(summary.params),
  };
}

/** What lies in the output folder is a result, unless the pipeline itself lies there too. */
function isSource({ outDir, pipeline }: Inspector, path: string): boolean {
  return !isInside(outDir, path) || isInside(outDir, pipeline.folder);
}

function noteFiles({ outDir, consulted }: Inspector, summary: Summary | undefined): void {
  for (const path of [...(summary?.reads ?? []), ...(summary?.absent ?? [])])
    consulted(resolve(outDir, path));
}

async function checkBuiltin(
  inspector: Inspector,
  step: StepDefinition,
  tool: BuiltinTool,
  argv: readonly string[],
): Promise<Summary> {
  const refuse = (error: unknown): never => {
    if (!(error instanceof InputError)) throw error;
    if (error.place?.line !== undefined) throw error;
    // A fault with no line of its own is shown at the step that has it.
    const reason = error.message
      .split('\n')[0]
      .replace('SCRIPT is missing', 'the step needs a script');
    throw new InputError(reason, step.script?.place ?? step.place, error.hint);
  };
  const { summary, error } = await (
    await tool.load()
  )
    .check(argv, inspector.pipeline.folder)
    .catch(refuse);
  noteFiles(inspector, summary);
  return error ? refuse(error) : summary;
}

async function checkProgram(
  inspector: Inspector,
  step: StepDefinition,
  [program, ...args]: readonly string[],
): Promise<Summary | undefined> {
  const { execa } = await import('execa');
  const result = await execa(program, [...args, '--check', '--json'], {
    cwd: inspector.pipeline.folder,
    env: { FIELDLINE_STEP: step.id },
    stdin: 'ignore',
    timeout: 1000 * CHECK_SECONDS,
    reject: false,
  });
  const refuse = (cause: string): never => {
    throw new InputError(
      `the check of step ${quote(step.id)} failed: ${cause}`,
      step.script?.place ?? step.place,
    );
  };
  let summary: Summary | undefined;
  try {
    summary = parseSummary(result.stdout);
  } catch (error) {
    refuse(`in its summary, ${(error as Error).message}`);
  }
  noteFiles(inspector, summary);
  if (!result.failed) return summary;
  const said = result.stderr.trim().split('\n').slice(-5).join(' ');
  return refuse(
    result.timedOut
      ? `it took over ${CHECK_SECONDS} s`
      : said || describeError(result.shortMessage),
  );
}

async function findScript(
  { pipeline, consulted }: Inspector,
  step: StepDefinition,
  { script }: Recipe,
  builtin: BuiltinTool | undefined,
): Promise<string | undefined> {
  const name = script && plainText(script);
  if (name === undefined || !step.script) return undefined;
  const path = resolve(pipeline.folder, name.replaceAll('\\', '/'));
  const found = findSource(pipeline, name);
  consulted(found ?? path);
  const mayBeResult = builtin && step.needs.length > 0 && !/[\\/]|^[^.]*$|\.ya?ml$/i.test(name);
  // The tool looks for a bare name in the folders of the needed steps first, and then here.
  if (mayBeResult && (await builtin.load()).takesResult) return name;
  // A built-in tool completes a missing extension itself, and says so if it cannot.
  if (found || builtin) return found ?? path;
  throw missingSource('script', path, step.script);
}

function findInputs(
  { pipeline, consulted }: Inspector,
  step: StepDefinition,
  recipe: Recipe,
): string[] {
  const tokens = [...(step.program?.inputs ?? []), ...step.inputs];
  return recipe.inputs.flatMap((word, at) => {
    const name = plainText(word);
    if (name === undefined) return [];
    const found = findSource(pipeline, name);
    consulted(found ?? resolve(pipeline.folder, name));
    // What is not a source may yet be among the outputs of the needed steps.
    if (found || step.needs.length > 0) return found ? [found] : [];
    throw missingSource('input', resolve(pipeline.folder, name), tokens[at]);
  });
}

/** The executable, then each argument that names an existing file, such as an interpreter's script. */
function findToolFiles(inspector: Inspector, step: StepDefinition, recipe: Recipe): string[] {
  const { pipeline, consulted } = inspector;
  const place = step.program?.command[0].place ?? step.place;
  const program = findProgram(plainText(recipe.command[0]), pipeline.folder, place, consulted);
  const named = [...recipe.command.slice(1), ...recipe.args]
    .flatMap((word) => plainText(word) ?? [])
    .map((text) => resolve(pipeline.folder, text))
    .filter((path) => isFile(path) && isSource(inspector, path));
  return [program, ...named];
}
