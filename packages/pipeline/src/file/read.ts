import { basename, dirname, extname } from 'node:path';
import { counted, InputError, quote, spellingIn, suggest, type Token } from '@fieldline/script';
import { validateYaml, YamlFile, type YamlPath } from '@fieldline/script/yaml';
import { readScript } from '@fieldline/toolkit';
import { RESERVED_ON_WINDOWS } from '../plan/names.ts';
import { PLACEHOLDERS } from '../plan/words.ts';
import { readDuration, readMemory } from './measures.ts';
import { orderSteps } from './order.ts';
import {
  type ConvergenceStudy,
  type Pipeline,
  type SlurmSettings,
  type StepDefinition,
  type ToolDefinition,
} from './pipeline.ts';
import { PIPELINE_SCHEMA } from './schema.ts';
import { readSweepAxis, type RawRange } from './sweep.ts';

type Table<Value = unknown> = Readonly<Record<string, Value>>;

/** The file's content, once the schema has vouched for its shape. */
interface RawPipeline {
  readonly title?: string;
  readonly steps: Table<RawStep>;
  readonly sweep?: Table<unknown[] | RawRange>;
  readonly cases?: Table<Table | null>;
  readonly convergence?: { readonly metric: unknown };
  readonly tools?: Table<Table>;
  readonly slurm?: SlurmSettings;
}

interface RawStep extends Table {
  readonly set?: Table;
  readonly expect?: Table<Table>;
  readonly resources?: {
    readonly cores?: number;
    readonly memory?: unknown;
    readonly time?: unknown;
  };
}

const MAX_STEPS = 1000;

export function pipelineName(path: string): string {
  return basename(path, extname(path));
}

/** Reads and validates a pipeline file. `builtins` are the names of the built-in tools. */
export function readPipeline(path: string, builtins: readonly string[]): Pipeline {
  const file = new YamlFile(readScript(path));
  const raw = validateYaml<RawPipeline>(file, PIPELINE_SCHEMA);
  const programs = new Map(
    Object.entries(raw.tools ?? {}).map(([name, tool]) => [name, readTool(file, name, tool)]),
  );
  const ids = Object.keys(raw.steps);
  checkStepNames(file, ids);
  const tools = [...new Set([...builtins, ...programs.keys()])];
  const steps = Object.entries(raw.steps).map(([id, step]) => {
    file.respellValue(['steps', id, 'tool'], tools);
    const own = readStep(file, id, step, programs);
    return {
      ...own,
      needs: own.needs.map((need) => ({ ...need, text: spellingIn(ids, need.text) })),
    };
  });
  for (const { tool, program } of steps) {
    if (program || builtins.includes(tool.text)) continue;
    const guess = suggest(tool.text, [...builtins, ...programs.keys()]);
    throw new InputError(
      `unknown tool ${quote(tool.text)}.${guess}`,
      tool.place,
      'Define other programs under "tools".',
    );
  }
  const sweep = Object.entries(raw.sweep ?? {});
  checkNames(file, ['params'], [...file.parameterDefaults().keys()]);
  checkNames(
    file,
    ['sweep'],
    sweep.map(([name]) => name),
  );
  return {
    path,
    folder: dirname(path),
    name: pipelineName(path),
    title: raw.title ?? pipelineName(path),
    params: file.parameterDefaults(),
    steps: orderSteps(steps),
    sweep: sweep.map(([name, values]) => readSweepAxis(file, name, values)),
    cases: Object.entries(raw.cases ?? {}).map(([name, values]) => ({
      name,
      values: readValues(file, ['cases', name], values),
      place: file.place(['cases', name], 'key'),
    })),
    convergence: raw.convergence && readStudy(file, raw.convergence.metric, steps),
    slurm: raw.slurm ?? {},
  };
}

/** The items of a list, or the one value that stands for a list of one. */
function readList(file: YamlFile, path: YamlPath, value: unknown): Token[] {
  if (value === undefined) return [];
  return Array.isArray(value)
    ? value.map((_, at) => file.textAt([...path, at]))
    : [file.textAt(path)];
}

function readValues(file: YamlFile, path: YamlPath, values?: Table | null): Map<string, Token> {
  const names = Object.keys(values ?? {});
  checkNames(file, path, names);
  return new Map(names.map((name) => [name, file.textAt([...path, name])]));
}

/** A step's name is that of its folder, which must do on Windows too. */
function checkStepNames(file: YamlFile, ids: readonly string[]): void {
  if (ids.length > MAX_STEPS)
    throw new InputError(
      `a pipeline has at most ${counted(MAX_STEPS, 'step')}`,
      file.place(['steps']),
    );
  const id = ids.find((name) => RESERVED_ON_WINDOWS.test(name));
  if (id === undefined) return;
  const reason = `${quote(id)} cannot name a step: Windows keeps it for a device`;
  throw new InputError(reason, file.place(['steps', id], 'key'));
}

function checkNames(file: YamlFile, path: YamlPath, names: readonly string[]): void {
  const seen = new Set<string>();
  for (const name of names) {
    const lower = name.toLowerCase();
    const refuse = (reason: string): never => {
      throw new InputError(`${quote(name)} ${reason}`, file.place([...path, name], 'key'));
    };
    if (PLACEHOLDERS.includes(lower))
      refuse('has a meaning of its own in commands, so it cannot name a parameter');
    if (seen.has(lower)) refuse('is here twice: the names of parameters are blind to case');
    seen.add(lower);
  }
}

function readTool(file: YamlFile, name: string, tool: Table): ToolDefinition {
  const list = (key: string): Token[] => readList(file, ['tools', name, key], tool[key]);
  return {
    command: list('command'),
    contract: tool.contract === true,
    inputs: list('inputs'),
    outputs: list('outputs'),
  };
}

function readStep(
  file: YamlFile,
  id: string,
  step: RawStep,
  programs: ReadonlyMap<string, ToolDefinition>,
): StepDefinition {
  const at = (...path: string[]): Token => file.textAt(['steps', id, ...path]);
  const list = (key: string): Token[] => readList(file, ['steps', id, key], step[key]);
  const tool = at('tool');
  const { cores, memory, time } = step.resources ?? {};
  return {
    id,
    place: file.place(['steps', id], 'key'),
    tool,
    program: programs.get(tool.text),
    script: list('script')[0],
    args: list('args'),
    needs: list('needs'),
    set: readValues(file, ['steps', id, 'set'], step.set),
    expect: Object.entries(step.expect ?? {}).map(([metric, limits]) => ({
      metric,
      limits: Object.fromEntries(
        Object.keys(limits).map((limit) => [limit, at('expect', metric, limit)]),
      ),
    })),
    inputs: list('inputs'),
    outputs: list('outputs'),
    timeout: list('timeout').map(readDuration)[0],
    resources: {
      cores,
      megabytes: memory === undefined ? undefined : readMemory(at('resources', 'memory')),
      time: time === undefined ? undefined : readDuration(at('resources', 'time')),
    },
  };
}

function readStudy(
  file: YamlFile,
  metric: unknown,
  steps: readonly StepDefinition[],
): ConvergenceStudy {
  const metrics = readList(file, ['convergence', 'metric'], metric);
  const ids = steps.map(({ id }) => id);
  for (const { text, place } of metrics) {
    const [id, name] = text.split('.');
    if (!name) throw new InputError(`name the step too, as in ${ids.at(-1)}.${text}`, place);
    if (!ids.includes(spellingIn(ids, id)))
      throw new InputError(`unknown step ${quote(id)}.${suggest(id, ids)}`, place);
  }
  return { parameter: file.textAt(['convergence', 'parameter']), metrics };
}
