import { resolve } from 'node:path';
import { InputError, nearestWord, Parameters, quote, type Token } from '@fieldline/script';
import { isInside, kindOf, listFolder, lookUp } from '@fieldline/toolkit';
import type { Pipeline, StepDefinition } from '../file/pipeline.ts';
import { readExpectation, type Expectation } from '../run/expect.ts';
import { sameName, type Values } from './cases.ts';
import { plainText, readWord, type Word } from './words.ts';

/** How to run one step for one case, short of the folders that it will read and write. */
export interface Recipe {
  /** Whether the tool takes the standard flags. Built-in tools do. */
  readonly contract: boolean;
  /** The program and its arguments; empty for a built-in tool. */
  readonly command: readonly Word[];
  readonly script: Word | undefined;
  readonly args: readonly Word[];
  readonly inputs: readonly Word[];
  readonly outputs: readonly string[];
}

export interface Preparation {
  readonly recipe: Recipe;
  /** The case's values with the step's own `set` on top. */
  readonly values: Values;
  /** The names in `values` that the recipe reads. */
  readonly used: readonly string[];
  /** For each name that the step sets, the case's parameters that it is made from. */
  readonly sources: ReadonlyMap<string, readonly string[]>;
  readonly expectations: readonly Expectation[];
  readonly usedByExpectations: readonly string[];
}

/** The flags that `args` may not give a tool that follows the contract, each with the way out. */
const RUNNER_FLAGS = new Map([
  ['--out-dir', 'Give --out-dir to fieldline run.'],
  ['--threads', 'Write "resources: { cores: N }".'],
  ['--set', 'Write "set: { NAME: VALUE }".'],
  ['--check', 'Every script is checked before a run; fieldline run --dry-run does only that.'],
]);

function refuseRunnerFlags(args: readonly Token[]): void {
  for (const { text, place } of args) {
    const [flag] = text.split('=');
    if (!RUNNER_FLAGS.has(flag)) continue;
    throw new InputError(`${flag} is the runner's to give`, place, RUNNER_FLAGS.get(flag));
  }
}

export function prepare(step: StepDefinition, caseValues: Values): Preparation {
  const { values, sources } = applySet(step, caseValues);
  const parameters = new Parameters(values);
  const folders = step.needs.map(({ text }) => `needs.${text}`);
  const inArguments = [...folders, 'needs', 'out', 'threads', ...(step.script ? ['script'] : [])];
  const words = (tokens: readonly Token[], allowed: readonly string[]): Word[] =>
    tokens.map((token) => readWord(token, parameters, allowed));
  const { command = [], inputs = [], outputs = [], contract = true } = step.program ?? {};
  if (contract) refuseRunnerFlags(step.args);
  const recipe = {
    contract,
    command: words(command, inArguments),
    script: step.script && readWord(step.script, parameters, folders),
    args: words(step.args, inArguments),
    inputs: words([...inputs, ...step.inputs], [...folders, ...(step.script ? ['script'] : [])]),
    outputs: [...outputs, ...step.outputs].map((token) => readOutput(token, parameters)),
  };
  const forExpectations = new Parameters(values);
  const expectations = step.expect.map((definition) =>
    readExpectation(definition, forExpectations),
  );
  const used = Object.keys(parameters.used());
  return {
    recipe,
    values,
    used,
    sources,
    expectations,
    usedByExpectations: Object.keys(forExpectations.used()),
  };
}

function applySet(
  { set }: StepDefinition,
  caseValues: Values,
): Pick<Preparation, 'values' | 'sources'> {
  const sources = new Map<string, string[]>();
  if (set.size === 0) return { values: caseValues, sources };
  const own = [...set].map(([name, { text, place }]) => {
    const parameters = new Parameters(caseValues);
    const value = parameters.expand(text, place);
    sources.set(name.toLowerCase(), Object.keys(parameters.used()));
    return [name, value];
  });
  const kept = Object.entries(caseValues).filter(
    ([name]) => !own.some(([key]) => sameName(key, name)),
  );
  return { values: Object.fromEntries([...kept, ...own]), sources };
}

function readOutput(token: Token, parameters: Parameters): string {
  const word = readWord({ ...token, text: token.text.replace(/^\$\{out\}\//, '') }, parameters, []);
  const name = plainText(word) ?? '';
  if (name !== '' && isInside(resolve('out'), resolve('out', name))) return name;
  throw new InputError(`the output ${quote(name)} is not inside the step's folder`, token.place);
}

/** The file or folder that a path in the pipeline file names, if it exists now. */
export function findSource({ folder }: Pipeline, name: string): string | undefined {
  const path = resolve(folder, name.replaceAll('\\', '/'));
  return kindOf(path) ? path : lookUp([name], [folder]).found;
}

export function missingSource(what: string, path: string, token: Token): InputError {
  const guess = nearestWord(path.replace(/.*[\\/]/, ''), listFolder(resolve(path, '..')));
  return new InputError(
    `cannot find the ${what} ${quote(token.text, 200)}.${guess ? ` Did you mean "${guess}"?` : ''}`,
    token.place,
    'Paths are relative to the pipeline file. For a file that a step makes, write ${needs.STEP}/NAME.',
  );
}
