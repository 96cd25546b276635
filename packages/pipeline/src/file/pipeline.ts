// A pipeline file as typed data. Values are tokens: spelt as typed, with `${}` not yet filled in.
import type { Place, Token } from '@fieldline/script';

export type Limit = 'near' | 'within' | 'min' | 'max';

export interface ExpectDefinition {
  readonly metric: string;
  readonly limits: Partial<Record<Limit, Token>>;
}

/** A program from the `tools` map. */
export interface ToolDefinition {
  readonly command: readonly Token[];
  readonly contract: boolean;
  readonly inputs: readonly Token[];
  readonly outputs: readonly Token[];
}

export interface Resources {
  readonly cores?: number;
  readonly megabytes?: number;
  /** Seconds. */
  readonly time?: number;
}

export interface StepDefinition {
  readonly id: string;
  readonly place: Place;
  readonly tool: Token;
  /** Undefined for a built-in tool. */
  readonly program: ToolDefinition | undefined;
  readonly script: Token | undefined;
  readonly args: readonly Token[];
  readonly needs: readonly Token[];
  readonly set: ReadonlyMap<string, Token>;
  readonly expect: readonly ExpectDefinition[];
  readonly inputs: readonly Token[];
  readonly outputs: readonly Token[];
  /** Seconds. */
  readonly timeout: number | undefined;
  readonly resources: Resources;
}

export interface SweepAxis {
  readonly name: string;
  readonly values: readonly string[];
  readonly place: Place;
}

export interface NamedCase {
  readonly name: string;
  readonly values: ReadonlyMap<string, Token>;
  readonly place: Place;
}

export interface ConvergenceStudy {
  readonly parameter: Token;
  readonly metrics: readonly Token[];
}

export interface SlurmSettings {
  readonly partition?: string;
  readonly account?: string;
}

export interface Pipeline {
  /** Absolute. Other paths are relative to `folder`. */
  readonly path: string;
  readonly folder: string;
  readonly name: string;
  readonly title: string;
  readonly params: ReadonlyMap<string, Token>;
  /** Each comes after those that it needs. */
  readonly steps: readonly StepDefinition[];
  readonly sweep: readonly SweepAxis[];
  readonly cases: readonly NamedCase[];
  readonly convergence: ConvergenceStudy | undefined;
  readonly slurm: SlurmSettings;
}
