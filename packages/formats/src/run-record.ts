// run.json, which the runner writes and `report` reads: docs/formats/run-record.md.
import { InputError } from '@fieldline/script';
import { readText, type ByteSource } from './bytes.ts';
import { describeVersion, parseJsonObject } from './summary.ts';

export const RUN_RECORD_NAME = 'run.json';
export const REPORT_NAME = 'report.html';

export type StepStatus = 'ran' | 'cached' | 'failed' | 'skipped';

/** One `expect` entry, judged. */
export interface Verdict {
  readonly metric: string;
  /** In words: `45.18 within 1%`. */
  readonly wanted: string;
  /** Null if the step has no such metric. */
  readonly value: number | null;
  readonly passed: boolean;
}

export interface StepRecord {
  readonly id: string;
  /** Null for a step that all cases share. */
  readonly case: string | null;
  readonly tool: string;
  readonly status: StepStatus;
  readonly reason: string;
  readonly dir: string;
  readonly metrics: Readonly<Record<string, number>>;
  /** Relative to `dir`. */
  readonly outputs: readonly string[];
  readonly expectations: readonly Verdict[];
  readonly warnings: readonly string[];
  /** What a failed tool said. */
  readonly error?: string;
}

export interface CaseRecord {
  readonly name: string | null;
  readonly status: 'ok' | 'failed' | 'incomplete';
  /** Spelt as in the pipeline file. */
  readonly params: Readonly<Record<string, string>>;
  /** By `STEP.METRIC`. */
  readonly metrics: Readonly<Record<string, number>>;
}

/** The outcome of a convergence study, for one metric and one setting of the other parameters. */
export interface ConvergenceRecord {
  readonly metric: string;
  readonly parameter: string;
  /** The other swept parameters, as a case name; null if there are none. */
  readonly group: string | null;
  readonly converging: boolean;
  readonly order: number | null;
  readonly estimate: number | null;
  /** The value on the finest mesh is thought to be within this of the limit. */
  readonly errorBar: number | null;
  readonly statement: string;
}

export interface RunRecord {
  readonly formatVersion: 1;
  readonly version: string;
  readonly name: string;
  readonly title: string;
  readonly status: 'ok' | 'failed' | 'interrupted';
  /** The parameters that the sweep or the cases set. */
  readonly swept: readonly string[];
  readonly steps: readonly StepRecord[];
  readonly cases: readonly CaseRecord[];
  readonly convergence: readonly ConvergenceRecord[];
}

export function readRunRecord(file: ByteSource): RunRecord {
  const json = parseJsonObject(readText(file).lines.join('\n'));
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file: file.name }, 'Run the pipeline again to rewrite it.');
  };
  if (json?.formatVersion === undefined) return refuse('this is not the record of a run');
  if (json.formatVersion !== 1) refuse(describeVersion(json.formatVersion));
  const listOf = (key: string, maps: string[], lists: string[] = []): boolean => {
    const items = json[key];
    const hasShape = (item: Record<string, unknown> | null): boolean =>
      item instanceof Object &&
      maps.every((name) => item[name] instanceof Object) &&
      lists.every((name) => Array.isArray(item[name]));
    return Array.isArray(items) && items.every(hasShape);
  };
  const isWhole =
    Array.isArray(json.swept) &&
    listOf('steps', ['metrics'], ['outputs', 'expectations', 'warnings']) &&
    listOf('cases', ['params', 'metrics']) &&
    listOf('convergence', []);
  return isWhole ? (json as unknown as RunRecord) : refuse('the record of the run is damaged');
}
